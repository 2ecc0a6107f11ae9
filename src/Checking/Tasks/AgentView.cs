namespace ExplicitCheck.Checking;

/// <summary>What an agent considers possible in a state.</summary>
/// <param name="States">How many reachable states look the same to it, this one included.</param>
/// <param name="Values">For each variable that it does not see, the values in those states.</param>
internal sealed record AgentView(long States, Dictionary<Variable, SortedSet<long>> Values)
{
    /// <summary>Knowledge ranges over every reachable state, so this searches them all.</summary>
    public static AgentView Of(Job job, Agent agent, long[] state)
    {
        CompiledModel compiled = job.Compiled;
        var projection = new Projection(compiled, agent.Seen());
        ulong[] here = new ulong[projection.Words];
        projection.Apply(compiled.Layout.Pack(state), here);
        var observer = new Observer(compiled.Layout, projection, here)
        {
            Values = compiled.Model.Variables.Except(agent.Seen().Variables).ToDictionary(variable => variable, _ => new SortedSet<long>()),
        };
        using var search = new ReachabilitySearch(compiled, job.Budget, threads: 1, keepsRuns: false, observers: () => observer);
        search.Finish();
        return new AgentView(observer.States, observer.Values);
    }

    private sealed class Observer(StateLayout layout, Projection projection, ulong[] here) : IStateObserver
    {
        private readonly ulong[] there = new ulong[here.Length];

        public long States { get; private set; }

        public required Dictionary<Variable, SortedSet<long>> Values { get; init; }

        public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
        {
            projection.Apply(state, there);
            if (!there.AsSpan().SequenceEqual(here))
            {
                return;
            }

            States++;
            foreach ((Variable variable, SortedSet<long> values) in Values)
            {
                values.Add(layout.Get(state, variable));
            }
        }
    }
}
