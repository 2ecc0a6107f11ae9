namespace ExplicitCheck.Explicit;

/// <summary>
/// The edges of a synchronous model by what a coalition chose. A graph does not keep that, so they are generated again, from a copy
/// of the model whose steps write the members' choices into variables of their own.
/// </summary>
internal sealed class JointActions
{
    private readonly int[] starts;
    private readonly Pile<int> targets;
    private readonly Pile<int> moves;

    /// <param name="addMove">Numbers a new joint action, given the name of each member's part in it.</param>
    public JointActions(StateGraph graph, ValueList<Agent> members, Func<string?[], int> addMove)
    {
        Model model = graph.Model;
        Choice[] owned =
            [.. model.Events.SelectMany(@event => @event.Choices).Where(choice => choice.Owner is not null && members.Contains(choice.Owner)).Distinct()];
        Variable[] records =
            [.. owned.Select((choice, i) => new Variable(model.Variables.Count + i, choice.Name, choice.Domain) { Initial = choice.Domain.Low })];
        Model copy = model with
        {
            Variables = [.. model.Variables, .. records],
            Events = [.. model.Events.Select(@event => Recording(@event, owned, records))],
        };
        var recording = new CompiledModel(copy, budget: graph.Budget);
        var successors = new Successors(recording, recordsEvents: false, graph.Budget);
        StateLayout plain = graph.Compiled.Layout, wide = recording.Layout;
        long[] lowest = Array.ConvertAll(records, record => record.Domain.Low);
        Dictionary<ValueList<long>, int> numbers = [];
        HashSet<long> seen = [];
        (starts, targets, moves) = (graph.Budget.NewArray<int>(graph.Count + 1L), new(graph.Budget), new(graph.Budget));
        for (int state = 0; state < graph.Count; starts[++state] = targets.Count)
        {
            successors.Generate(wide.Pack([.. graph.Values(state), .. lowest]));
            graph.Budget.Poll();
            seen.Clear();
            for (int i = 0; i < successors.Count; i++)
            {
                graph.Budget.PollAt(i);
                long[] values = wide.Unpack(successors[i]), chosen = values[model.Variables.Count..];
                int move = numbers.Remember(new ValueList<long>(chosen), () => addMove([.. members.Select(member => NameOf(member, owned, chosen))]));
                int target = graph.Find(plain.Pack(values.AsSpan(0, model.Variables.Count)));
                if (seen.Add(((long)move << 32) | (uint)target))
                {
                    targets.Push(target >= 0 ? target : throw new InternalErrorException("A joint action leads out of the graph."));
                    moves.Push(move);
                }
            }
        }
    }

    public ReadOnlySpan<int> Targets(int state) => targets.Slice(starts[state], starts[state + 1]);

    public ReadOnlySpan<int> Moves(int state) => moves.Slice(starts[state], starts[state + 1]);

    private static Event Recording(Event @event, Choice[] owned, Variable[] records)
    {
        ValueList<Statement> writes =
            [.. @event.Choices.Where(owned.Contains).Select(choice => new Assign(new Read(records[Array.IndexOf(owned, choice)]), new Chosen(choice)))];
        return @event.With(new Clause(null, [], writes));
    }

    private static string? NameOf(Agent member, Choice[] owned, long[] chosen) =>
        string.Join(", ", owned.Index().Where(own => own.Item.Owner == member).Select(own => own.Item.Domain.Format(chosen[own.Index])))
            is { Length: > 0 } name ? name : null;
}
