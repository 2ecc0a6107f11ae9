namespace ExplicitCheck.Symbolic;

/// <summary>A run that grows by sets of one state each.</summary>
internal sealed class RunBuilder(SymbolicModel symbolic, long[] start)
{
    private readonly StateSequence states = new(start);
    private readonly List<Step?> steps = [];
    private int? loopStart;

    /// <summary>The set of the last state.</summary>
    public Bdd End => symbolic.Encoding.SetOf(states[^1]);

    /// <param name="among">The events that may take the step; by default all.</param>
    public void Add(Bdd point, IEnumerable<Event>? among = null)
    {
        long[] target = symbolic.Encoding.Pick(point);

        // No step is the repetition of a deadlock; the replay checks that it is one.
        steps.Add(symbolic.StepBetween(among ?? symbolic.Model.Events, states[^1], target));
        states.Add(target);
    }

    /// <param name="path">Starts where the run ends.</param>
    public void Follow(List<Bdd> path) => path[1..].ForEach(point => Add(point));

    public void StartLoop() => loopStart = steps.Count;

    public bool IsLoopEmpty => loopStart == steps.Count;

    /// <summary>Whether one of the events has fired since the loop began.</summary>
    public bool HasLoopFired(IEnumerable<Event> events) => steps.Skip(loopStart!.Value).Select(step => step?.Event).Intersect(events).Any();

    public Run Build() => new(states, steps, loopStart);
}
