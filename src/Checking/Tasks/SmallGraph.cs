namespace ExplicitCheck.Checking;

/// <summary>The whole state graph of a model that is small enough to draw, and the part of it that a reduction keeps.</summary>
internal sealed class SmallGraph
{
    private const int MostStates = 150;
    private const int MostSteps = 600;

    private readonly Job job;
    private readonly Dictionary<ValueList<long>, int> numbers = [];

    /// <summary>On the interpreter, which can stop at any state and has nothing to compile.</summary>
    public SmallGraph(Job job)
    {
        this.job = job;
        foreach (long[] state in InitialStates.Of(job.Model, job.Budget))
        {
            InitialCount = NumberOf(state) + 1;
        }

        for (int source = 0; source < States.Count; source++)
        {
            job.Budget.Poll();
            foreach ((Step step, long[] target) in Interpreter.Successors(job.Model, States[source]))
            {
                Moves.Add(Moves.Count < MostSteps ? new Move(source, step, NumberOf(target)) : throw TooLarge());
            }
        }
    }

    public List<long[]> States { get; } = [];

    public List<Move> Moves { get; } = [];

    public int InitialCount { get; }

    private int NumberOf(long[] state)
    {
        if (numbers.TryAdd([.. state], States.Count))
        {
            States.Add(States.Count < MostStates ? [.. state] : throw TooLarge());
        }

        return numbers[[.. state]];
    }

    private static LimitException TooLarge() => new($"it has more than {MostStates} states or {MostSteps} transitions");

    public Kept Reduce(Spec spec, Reduction reduction)
    {
        ReductionPlan plan = new ReductionPlanner(job.Compiled, job.Budget, job.Options.WaivedRules)
            .Plan(SpecProfile.Of(spec), reduction == Reduction.Goal ? Reduction.Auto : reduction, explain: true);
        using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget);
        plan.Start(graph).Run();
        var kept = new Kept(spec.Name, plan.Kind, [], []);
        for (int state = 0; state < graph.Count; state++)
        {
            int number = NumberOf(graph.Values(state));
            int[] events = graph.Events(state).ToArray(), own = [.. Enumerable.Range(0, Moves.Count).Where(move => Moves[move].Source == number)];
            kept.Moves.AddRange(own.Where(move => events.Contains(Moves[move].Step.Event.Index)));
            ulong[] words = job.Compiled.Layout.Pack(States[number]);
            bool isReduced = events.Length < own.Length;
            string reason = isReduced ? $"Reduced: {plan.Explain(words)}."
                : plan.NeedsGraph && own.Length > 1 && WouldReduce(plan, words, own.Select(move => Moves[move].Step.Event))
                    ? "Not reduced: C2: a cycle of reduced states would put off the other steps for ever."
                : $"Not reduced: {plan.Explain(words)}.";
            kept.States.Add(new KeptState(number, isReduced, reason));
        }

        return kept;
    }

    /// <summary>Whether the selector alone leaves a step out, so that only the proviso can have brought it back.</summary>
    private bool WouldReduce(ReductionPlan plan, ulong[] state, IEnumerable<Event> enabled)
    {
        ulong[] events = new ulong[(job.Model.Events.Count + 63) / 64];
        Bits.Fill(events, [.. enabled.Select(@event => @event.Index)]);
        int before = Bits.Count(events);
        plan.NewSelector().Select(state, events);
        return Bits.Count(events) < before;
    }

    public sealed record Move(int Source, Step Step, int Target);

    public sealed record Kept(string Spec, Reduction Reduction, List<KeptState> States, List<int> Moves);

    public sealed record KeptState(int Number, bool IsReduced, string Reason);
}
