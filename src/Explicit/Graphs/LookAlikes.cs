namespace ExplicitCheck.Explicit;

/// <summary>Which of some numbered states the agents cannot tell apart. The states are those of a graph, or signatures.</summary>
/// <param name="classify">Puts the states in classes that agree on the view.</param>
internal sealed class LookAlikes(int states, Func<View, Partition> classify, Budget budget)
{
    private readonly Dictionary<(ValueList<Agent>, bool IsChained), Partition> partitions = [];

    /// <summary>The classes of states that the agents cannot tell apart even together.</summary>
    public Partition To(ValueList<Agent> agents) => partitions.Remember((agents, false), () => classify(agents.Seen()));

    /// <summary>The operand is known where it holds throughout the state's class in each of these.</summary>
    public IEnumerable<Partition> For(Knowledge formula) => formula.IsChained()
        ? [partitions.Remember((formula.Agents, true), () => To(formula.Viewers().First()).Join(formula.Viewers().Skip(1).Select(To)))]
        : formula.Viewers().Select(To);

    /// <summary>A shortest chain of states after the start, each like the one before to its agent, that ends where the operand fails.</summary>
    public List<(Agent Agent, int State)> Chain(Knowledge formula, int start, Func<int, bool> refutes)
    {
        Partition[] views = [.. formula.Viewers().Select(To)];
        bool[][] opened = Array.ConvertAll(views, view => budget.NewArray<bool>(view.Count));
        PathTree tree = new PathTree(states, budget).From([start]);
        while (tree.TryNext(out int state))
        {
            if (refutes(state))
            {
                List<int> path = tree.PathTo(state);
                return [.. path.Zip(path.Skip(1), (from, to) => (formula.Agents[Array.FindIndex(views, view => view[from] == view[to])], to))];
            }

            for (int agent = 0; agent < views.Length; agent++)
            {
                int @class = views[agent][state];
                foreach (int other in opened[agent][@class] ? default : views[agent].Members(@class))
                {
                    tree.Add(state, other);
                }

                opened[agent][@class] = true;
            }
        }

        throw new InternalErrorException($"No chain of look-alike states shows that {formula} is false.");
    }
}
