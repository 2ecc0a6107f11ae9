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
        var observer = new Observer(compiled.Layout, compiled.Layout.MaskOf(agent.Seen()), compiled.Layout.Pack(state))
        {
            Values = compiled.Model.Variables.Except(agent.Seen()).ToDictionary(variable => variable, _ => new SortedSet<long>()),
        };
        using var search = new ReachabilitySearch(compiled, job.Budget, threads: 1, keepsRuns: false, observers: () => observer);
        search.Finish();
        return new AgentView(observer.States, observer.Values);
    }

    private sealed class Observer(StateLayout layout, ulong[] seen, ulong[] here) : IStateObserver
    {
        public long States { get; private set; }

        public required Dictionary<Variable, SortedSet<long>> Values { get; init; }

        public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
        {
            for (int word = 0; word < seen.Length; word++)
            {
                if (((state[word] ^ here[word]) & seen[word]) != 0)
                {
                    return;
                }
            }

            States++;
            foreach ((Variable variable, SortedSet<long> values) in Values)
            {
                values.Add(layout.Get(state, variable));
            }
        }
    }
}
