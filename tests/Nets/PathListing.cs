using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Nets;

/// <summary>The slow twin of check-point extraction: it lists every branch of the unfolded state graph, as the method describes.</summary>
internal sealed class PathListing
{
    private readonly SignalGraph graph;
    private readonly StateSpace space;
    private readonly List<int> states = [0];
    private readonly List<SignalEdge?> edges = [];
    private readonly Dictionary<(SignalEdge First, SignalEdge Second), bool> isAlwaysAdjacent = [];

    public PathListing(LoadedModel model, int limit = 20_000)
    {
        graph = ((StgFile)model.File).Graph;
        space = new ReferenceChecker(Bounding.Widest(model.WithSpecs([]).Model)).Space;
        Unfold(limit);
        IsComplete = Branches < limit;
    }

    public int Branches { get; private set; }

    public bool IsComplete { get; }

    public IEnumerable<string> Relations => isAlwaysAdjacent.Keys.Select(pair => $"({pair.First}, {pair.Second})").Order();

    public IEnumerable<string> Kept =>
        isAlwaysAdjacent.Where(pair => IsKept(pair.Key.First, pair.Key.Second))
            .Select(pair => $"{(pair.Value ? 'X' : 'F')}({pair.Key.First}, {pair.Key.Second})").Order();

    private static bool IsKept(SignalEdge first, SignalEdge second) => first.Signal.Kind == SignalKind.Input && second.Signal.Kind == SignalKind.Output;

    private void Unfold(int limit)
    {
        foreach (Move move in space.Outgoing[states[^1]].TakeWhile(_ => Branches < limit))
        {
            edges.Add(move.Event != Move.Repetition && graph.Edges[move.Event] is { Signal.Kind: not SignalKind.Internal } edge ? edge : null);
            for (int i = 0; i < edges.Count - 1; i++)
            {
                bool isAdjacent = i == edges.Count - 2;
                if (edges[i] is SignalEdge first && edges[^1] is SignalEdge second && (isAdjacent || IsKept(first, second)))
                {
                    isAlwaysAdjacent[(first, second)] = isAdjacent && isAlwaysAdjacent.GetValueOrDefault((first, second), true);
                }
            }

            if (states.Contains(move.State))
            {
                Branches++;
            }
            else
            {
                states.Add(move.State);
                Unfold(limit);
                states.RemoveAt(states.Count - 1);
            }

            edges.RemoveAt(edges.Count - 1);
        }
    }
}
