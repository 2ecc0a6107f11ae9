using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Por;

/// <summary>Gives single states of a graph their edges, for a search of one thread.</summary>
internal sealed class StateExpander(StateGraph graph)
{
    private const int StatesPerPoll = 1024;

    private readonly Successors successors = new(graph.Compiled, recordsEvents: true, graph.Budget);
    private readonly ulong[] words = new ulong[graph.Compiled.Layout.Words];
    private readonly ulong[] chosen = new ulong[(graph.Model.Events.Count + 63) / 64];
    private readonly int[] targets = new int[graph.Model.Events.Count];
    private int expanded;

    /// <param name="selector">Null to expand the state fully.</param>
    public void Expand(int state, IEventSelector? selector)
    {
        if (++expanded % StatesPerPoll == 0)
        {
            graph.Budget.Poll();
        }

        graph.Read(state, words);
        try
        {
            successors.Generate(words);
        }
        catch (FaultException fault)
        {
            throw graph.WithRun(new StateFaultException(state, fault));
        }

        int enabled = successors.Count;
        if (selector is not null && enabled > 1)
        {
            Bits.Fill(chosen, successors.Events);
            selector.Select(words, chosen);
            successors.Keep(0, chosen);
        }

        for (int i = 0; i < successors.Count; i++)
        {
            targets[i] = graph.Add(successors[i], out _);
        }

        graph.SetEdges(state, targets.AsSpan(0, successors.Count), successors.Events, successors.Count == enabled ? Expansion.Full : Expansion.Reduced);
    }
}
