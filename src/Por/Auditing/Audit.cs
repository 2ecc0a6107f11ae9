namespace ExplicitCheck.Por;

/// <summary>Checks each reduced set of a finished graph against the conditions, by their definitions, on the full graph.</summary>
internal abstract class Audit
{
    protected Audit(StateGraph reduced, FullSpace space, bool skipsSelfLoops = false)
    {
        (Reduced, Space, Region) = (reduced, space, new Region(space, skipsSelfLoops));
        ulong[] words = new ulong[reduced.Compiled.Layout.Words];
        InFull = new int[reduced.Count];
        for (int state = 0; state < reduced.Count; state++)
        {
            reduced.Read(state, words);
            InFull[state] = space.Graph.Find(words);
        }
    }

    protected StateGraph Reduced { get; }

    protected FullSpace Space { get; }

    protected Region Region { get; }

    /// <summary>Each reduced graph's state by its number in the full graph.</summary>
    protected int[] InFull { get; }

    /// <summary>The first breach found, or null. A fault that the reduced graph holds is thrown, as a check would.</summary>
    /// <param name="reduced">It must have events.</param>
    /// <param name="goals">Null if the reduction claims to keep runs.</param>
    public static Breach? Of(StateGraph reduced, Demands demands, Goals? goals)
    {
        Expression[] atoms = [.. demands.Evaluated.Conditions];
        reduced.Evaluate(atoms);
        using var full = new StateGraph(reduced.Compiled, hasEvents: true, reduced.Budget, reduced.Threads);
        try
        {
            new GraphSearch(full).Run();
            full.Evaluate(atoms);
        }
        catch (FaultException fault) when (fault.Run is Run run)
        {
            return new Breach("faults", $"the reduction hides a model fault: {fault.Message}", new Run([run.States[0]], []), run);
        }

        var space = new FullSpace(full);
        return (goals is null ? (Audit)new RunAudit(reduced, space, demands) : new GoalAudit(reduced, space, goals)).Check();
    }

    /// <summary>Checks one set, whose <see cref="Region"/> has been explored from all the states that chose it.</summary>
    protected abstract Breach? CheckSet(int[] states);

    /// <summary>Checks that nothing is put off for ever, once all sets have been seen.</summary>
    protected abstract Breach? CheckProgress();

    protected string Name(int @event) => Reduced.Model.Events[@event].FullName();

    /// <param name="state">Its number in the full graph.</param>
    protected Breach BreachAt(int state, string condition, string description, IEnumerable<int> events) => new(
        condition,
        $"the set {{{string.Join(", ", Region.Chosen.Select(Name))}}} {description}",
        Space.Graph.RunTo(state),
        Space.RunFrom(state, events));

    /// <summary>A breach that shows in a step of the region.</summary>
    protected Breach BreachIn(FullSpace.Edge step, string condition, string description)
    {
        (int root, List<int> events) = Region.WayTo(step.Source);
        return BreachAt(root, condition, description, [.. events, step.Event]);
    }

    private Breach? Check()
    {
        IEnumerable<int> reducedStates = Enumerable.Range(0, Reduced.Count).Where(state => Reduced.ExpansionOf(state) == Expansion.Reduced);
        foreach (IGrouping<ValueList<int>, int> alike in reducedStates.GroupBy(ValueList<int> (state) => [.. Reduced.Events(state).ToArray().Order()]))
        {
            Region.Explore(alike.Select(state => InFull[state]), [.. alike.Key]);
            if ((CheckIndependence() ?? CheckSet([.. alike])) is Breach breach)
            {
                return breach;
            }
        }

        return CheckProgress();
    }

    /// <summary>C1: until one of the set fires, each step that can be taken commutes with all of the set.</summary>
    private Breach? CheckIndependence()
    {
        foreach (FullSpace.Edge step in Region.Edges)
        {
            int after = Space.Target(step.Source, step.Event);
            foreach (int chosen in Region.Chosen)
            {
                int late = Space.Target(after, chosen), early = Space.Target(Space.Target(step.Source, chosen), step.Event);
                if (late < 0 || late != early)
                {
                    string conflict = late < 0 ? "disables" : early < 0 ? "is disabled by" : "does not commute with";
                    return BreachIn(step, "C1", $"leaves out {Name(step.Event)}, which can fire first and {conflict} {Name(chosen)}");
                }
            }
        }

        return null;
    }
}
