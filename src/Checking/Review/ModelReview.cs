using System.Numerics;

namespace ExplicitCheck.Checking;

/// <summary>
/// Looks for signs that a model does not mean what its author thinks. "Never" is said only after a search of every reachable
/// state, and that search is made only if it is small, or no larger than one that the check has made already.
/// </summary>
internal sealed class ModelReview
{
    private const long SmallSpace = 50_000;

    /// <summary>A model with many events has fewer states in a small search.</summary>
    private const long SmallWork = 4_000_000;

    private const long FewestGuardsWalked = 20_000;
    private const long MostGuardsWalked = 2_000_000;
    private const int MostValuesShown = 12;

    /// <summary>Even on a small space a premise can have a huge automaton.</summary>
    private const long PremiseWork = Budget.WorkPerSecond / 4;

    /// <summary>The two checks of the fairness may take so many times the work of the check itself.</summary>
    private const int FairnessWork = 3;

    private readonly Job job;
    private readonly Action<Diagnostic> warn;
    private readonly Dictionary<Suspicion, Clause> actions = [];
    private readonly Dictionary<Premise, Suspicion> premises = [];
    private readonly bool hasActions;
    private bool isSmall;

    private ModelReview(Job job, Action<Diagnostic> warn, bool hasActions) => (this.job, this.warn, this.hasActions) = (job, warn, hasActions);

    private Model Model => job.Model;

    /// <summary>Call it before the check, whose searches then look out for deadlocks. Null if the options ask for no review.</summary>
    public static ModelReview? Begin(Job job, ModelFile file)
    {
        // An author who asks about deadlocks in a spec gets the answer there.
        job.Deadlocks.IsOn = job.Options.Review is not null && file.IsWrittenAsActions
            && !job.Model.Specs.Concat(file.Model.Specs).Any(spec => SpecProfile.Of(spec).ReadsDeadlock);
        return job.Options.Review is { } warn ? new ModelReview(job, warn, file.IsWrittenAsActions) : null;
    }

    public static string Abridge(IReadOnlyList<VariableValue> state) =>
        string.Join(", ", state.Take(MostValuesShown).Select(value => $"{value.Variable} = {value.Value}")) + (state.Count > MostValuesShown ? ", ..." : "");

    /// <summary>The results of the check, with their warnings.</summary>
    public IReadOnlyList<RunResult> Run(IReadOnlyList<RunResult> runs)
    {
        List<RunResult> reviewed = [.. runs];
        List<Premise> relevant = [.. Model.Specs.Where((_, i) => runs[i].Verdict == Verdict.Holds).SelectMany(spec => spec.Premises)];
        foreach (Premise premise in relevant.Where(IsPlain))
        {
            premises[premise] = new Suspicion([.. premise.Cases.Select(formula => ((Atom)formula).Condition)], []);
        }

        if (hasActions)
        {
            SuspectActions();
        }

        try
        {
            job.Budget.Phase = "reviewing the model";
            if (hasActions)
            {
                job.Budget.TryWithin(Budget.WorkPerSecond + (FairnessWork * job.Budget.Work), () => FairnessReview.Run(job, reviewed, warn));
            }

            if ((hasActions || relevant.Count > 0) && SeeAll(runs, needsAll: !relevant.TrueForAll(IsPlain)))
            {
                WarnOfActions();
                for (int i = 0; i < runs.Count; i++)
                {
                    IEnumerable<string> vacuous = (runs[i].Verdict == Verdict.Holds ? Model.Specs[i].Premises : []).Where(IsNeverTrue)
                        .Select(premise => $"the premise '{premise.Text}' is never true, so what follows it is never tested");
                    reviewed[i] = runs[i] with { Warnings = [.. reviewed[i].Warnings, .. vacuous] };
                }
            }
        }
        catch (Exception limit) when (limit is LimitException or FaultException { Overflowing.Bound: BoundKind.Guessed })
        {
            // The verdicts stand; a limit only leaves warnings unfound.
        }
        catch (FaultException fault)
        {
            SourcePosition position = fault.Position.Source is null ? Model.Position : fault.Position;
            warn(position.Warning($"a model fault lies beyond the states that the check needed: {fault.Message}"));
        }

        WarnOfDeadlock();
        return reviewed;
    }

    private static bool IsPlain(Premise premise) =>
        premise.Cases.All(formula => formula is Atom atom && !new Bounds().MayFault(atom.Condition) && !atom.Condition.HasPast());

    /// <summary>One suspicion for each action as it is written: that some of its index values never fire is common, and no mistake.</summary>
    private void SuspectActions()
    {
        var shares = Model.Events.SelectMany(@event => @event.Clauses, (@event, clause) => new { Event = @event, Clause = clause });
        foreach (var alike in shares.Where(share => share.Clause.Position.Source is not null)
            .GroupBy(share => $"{share.Clause.Position.Source!.Name}:{share.Clause.Position.Offset}"))
        {
            actions[new Suspicion([], [.. alike.Select(share => share.Event)])] = alike.First().Clause;
        }
    }

    /// <summary>True if every reachable state was seen. The search for that is made only where it could lead to a warning.</summary>
    /// <param name="needsAll">Whether some premise is no plain condition, and needs a check of its own on a small space.</param>
    private bool SeeAll(IReadOnlyList<RunResult> runs, bool needsAll)
    {
        List<RunResult> searches = [.. runs.Where(run => run is { Engine: Engine.Explicit, Verdict: not Verdict.Unknown })];
        long stored = (long)searches.Aggregate(BigInteger.Zero, (most, run) => BigInteger.Max(most, run.States));
        long small = Math.Min(SmallSpace, SmallWork / (Model.Events.Count + Model.Variables.Count + 1));

        List<Suspicion> suspicions = [.. premises.Values, .. actions.Keys];
        var survey = new Survey(job, suspicions);
        survey.Walk(Math.Clamp(stored / 4, FewestGuardsWalked, MostGuardsWalked));
        bool isSuspect = suspicions.Exists(suspicion => !suspicion.IsCleared);
        bool wantsDeadlocks = job.Deadlocks.IsWatching && !searches.Exists(run => run is { Reduction: Reduction.None, StoppedEarly: false });
        isSmall = stored <= small;
        if (needsAll && isSmall)
        {
            // A suspicion that nothing clears keeps the search going to its end.
            suspicions.Add(new Suspicion([], []));
        }
        else if (!isSuspect && !wantsDeadlocks)
        {
            return false;
        }

        return (searches.Count > 0 || !survey.HasManyStarts) && survey.Search(isSuspect ? Math.Max(small, stored) : small, wantsDeadlocks);
    }

    private bool IsNeverTrue(Premise premise)
    {
        if (premises.TryGetValue(premise, out Suspicion? suspicion))
        {
            return !suspicion.IsCleared;
        }

        // Out of its place, a premise may fault where the spec does not.
        Formula some = Formulas.Or(premise.Cases);
        Formula never = Formulas.ForAll(Formulas.Always(Formulas.Not(some)));
        bool isNever = false;
        return isSmall && !some.Descendants().Any(part => part is FixpointVariable || (part is Atom atom && new Bounds().MayFault(atom.Condition)))
            && job.Budget.TryWithin(PremiseWork, () => isNever = Checks.Aside(job, [never])[0].Verdict == Verdict.Holds) && isNever;
    }

    private void WarnOfActions()
    {
        // The partners of a shared action are stuck together, and one warning does for all.
        HashSet<Event> reported = [];
        foreach (Suspicion action in actions.Keys.Where(action => !action.IsCleared && !reported.IsSupersetOf(action.Events)))
        {
            reported.UnionWith(action.Events);
            warn(actions[action].Position.Warning($"the action '{action.Events[0].Label.Split('[')[0]}' never fires"));
        }
    }

    private void WarnOfDeadlock()
    {
        if (job.Deadlocks.Undeclared is { } state)
        {
            string formula = Model.Final is null ? "G !deadlock" : "G (deadlock -> ...)";
            string message = $"the model can deadlock in a state that is not declared final: {Abridge(Traces.Values(Model.Variables, state))}\n"
                + $"The formula '{formula}' shows a run that leads there; 'final CONDITION;' declares an intended end.";
            warn(Model.Position.Warning(message) with { LineText = "" });
        }
    }
}
