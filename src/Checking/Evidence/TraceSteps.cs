using System.Collections;

namespace ExplicitCheck.Checking;

/// <summary>The steps of a run, each put into words when it is read: of a long run, most never are.</summary>
internal sealed class TraceSteps(Model model, Run run) : IReadOnlyList<TraceStep>
{
    /// <summary>Every send and every receive changes its channel's length.</summary>
    private readonly Dictionary<int, Channel> byLength = model.Channels.ToDictionary(channel => channel.Length.Index);

    public int Count => run.Steps.Count;

    public TraceStep this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            List<VariableValue> values = [], sent = [], received = [], added = [], removed = [];
            Collection? shown = null;
            List<ChannelContents> channels = [];
            long[]? before = null, after = null;
            foreach (Change change in run.States.ChangesAfter(index))
            {
                Variable variable = model.Variables[change.Variable];
                if (variable.Collection is not { } whole)
                {
                    values.Add(Traces.Value(variable, change.Value));
                }
                else
                {
                    // The cells of one set are neighbours.
                    values.AddRange(whole == shown ? [] : Traces.Values(whole.Cells, after ??= run.States[index + 1]));
                    bool grows = change.Value > (before ??= run.States[index])[variable.Index];
                    (whole.Capacity is null ? grows ? added : removed : grows ? sent : received).Add(Member(variable));
                    shown = whole;
                }

                if (byLength.TryGetValue(change.Variable, out Channel? channel))
                {
                    ValueList<string> old = ChannelContents.Of(channel, before ??= run.States[index]).Messages;
                    channels.Add(ChannelContents.Of(channel, after ??= run.States[index + 1]));
                    bool isSend = change.Value > old.Count;
                    (isSend ? sent : received).Add(new VariableValue(channel.Name, isSend ? channels[^1].Messages[^1] : old[0]));
                }
            }

            Step? step = run.Steps[index];
            ValueList<string> agents = [.. (step?.Event.Agents ?? []).Select(agent => agent.Name)];
            return new TraceStep(step?.Label, agents, new Valuation(model, values, channels))
            {
                Caption = step is null ? null : step.Event.Remark is [_, ..] remark ? step.Label + remark : model.Captions.GetValueOrDefault(step.Event.Label),
                Added = Listed(added),
                Removed = Listed(removed),
                Named = Listed([.. (step?.Event.Clauses ?? []).SelectMany(clause => clause.NamedMembers).Select(Member).Distinct()]),
                Sent = Listed(sent),
                Received = Listed(received),
            };
        }
    }

    /// <summary>Every variable after so many steps.</summary>
    public Valuation StateAfter(int steps) => Traces.State(model, run.States[steps]);

    public IEnumerator<TraceStep> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static VariableValue Member(Variable cell) => new(cell.Collection!.Name, cell.Collection.MemberOf(cell));

    private static IReadOnlyList<VariableValue> Listed(List<VariableValue> messages) =>
        messages.Count == 0 ? Array.Empty<VariableValue>() : new ValueList<VariableValue>([.. messages]);
}
