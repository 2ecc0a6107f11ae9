namespace ExplicitCheck.Cli;

/// <summary>Evidence in MCMAS's form: numbered states, and paths through them. Every name in ISPL is safe inside DOT's quotes.</summary>
internal sealed class McmasRuns
{
    private const string Rule = "----------------------------------------";
    private const int StatesAlwaysKept = 200;

    private readonly List<IReadOnlyList<VariableValue>> states = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<List<int>> paths = [];
    private readonly List<string> edges = [];
    private string? cut;

    public McmasRuns(Trace run) => Add(run);

    public McmasRuns(Evidence evidence)
    {
        Number(evidence.State);
        var pending = new Stack<Evidence>([evidence]);
        while (pending.TryPop(out Evidence? node))
        {
            if (node.Run is { Steps.Count: > 0 } run)
            {
                Add(run);
            }

            int from = Number(node.State);
            foreach (LookAlike alike in node.LookAlikes)
            {
                int to = Number(LastState(alike.Run));
                paths.Add([from, to]);
                edges.Add($"  {from} -> {to} [label=\"{string.Join(", ", alike.Agents)}\", style=dashed];");
                from = to;
            }

            node.Children.Reverse().ToList().ForEach(pending.Push);
        }

        paths.AddRange(paths.Count == 0 ? [[0]] : []);
    }

    /// <summary>A repeated number closes a loop.</summary>
    public IEnumerable<string> Paths => paths.Select(path => $"   < {string.Join(' ', path)} >").Distinct();

    public IEnumerable<string> Descriptions =>
        states.TakeWhile((_, number) => Keeps(number))
            .SelectMany((state, number) => Describe(state).Prepend($"------------- State: {number} -----------------"))
            .Concat(CutNote());

    public IEnumerable<string> Dot(string name) => [$"digraph {name} {{", .. states.Select((_, number) => $"  {number};"), .. edges.Distinct(), "}"];

    public static IReadOnlyList<VariableValue> LastState(Trace run) => Traces.StateAfter(run, run.Steps.Count);

    public static IEnumerable<string> Describe(IEnumerable<VariableValue> state) => state
        .GroupBy(value => value.Variable.Split('.')[0], value => $"  {value.Variable.Split('.')[1]} = {value.Value}")
        .SelectMany(agent => agent.Prepend($"Agent {agent.Key}"))
        .Append(Rule);

    private static IReadOnlyList<VariableValue> After(IReadOnlyList<VariableValue> state, TraceStep step) =>
        [.. state.Select(value => step.Changes.FirstOrDefault(change => change.Variable == value.Variable, value))];

    private bool Keeps(int index) => index < StatesAlwaysKept || (cut ??= Invocation.Current.Overdue) is null;

    private IEnumerable<string> CutNote()
    {
        if (cut is not null)
        {
            yield return $"The rest of the execution is left out: {cut}.";
        }
    }

    private void Add(Trace run)
    {
        IReadOnlyList<VariableValue> state = run.Start;
        List<int> path = [Number(state)];

        // In ISPL a run ends at a deadlock.
        foreach (TraceStep step in run.Steps.TakeWhile((step, index) => step.Action is not null && Keeps(index)))
        {
            path.Add(Number(state = After(state, step)));
            edges.Add($"  {path[^2]} -> {path[^1]} [label=\"{step.Action}\"];");
        }

        paths.Add(path);
    }

    private int Number(IReadOnlyList<VariableValue> state)
    {
        string key = string.Join(' ', state.Select(value => value.Value));
        states.AddRange(numbers.TryAdd(key, states.Count) ? [state] : []);
        return numbers[key];
    }
}
