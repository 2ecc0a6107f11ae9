using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Retrograde analysis from the last layer to the first. Successors are generated again, so a state costs one byte a game.</summary>
internal sealed class LayeredGame(LayeredSpace space, Game game) : GameSolution(game, space.Compiled, space.Search.Store, space.Search.InitialCount)
{
    private const int ChunkSize = 256;

    /// <summary>For each state of each layer its distance plus one, or 0 if it is not won.</summary>
    private readonly byte[][] values = new byte[space.Layers][];

    /// <summary>Solves the games in one pass.</summary>
    public static LayeredGame[] Solve(LayeredSpace space, IEnumerable<Game> games)
    {
        LayeredGame[] solutions = [.. games.Select(game => new LayeredGame(space, game))];
        var solvers = new Solver?[space.Threads];
        for (int layer = space.Layers - 1; layer >= 0; layer--)
        {
            long start = space.StartOf(layer), end = space.StartOf(layer + 1);
            RangeIndex? next = layer + 1 < space.Layers ? space.IndexOf(layer + 1, kept: 1) : null;
            Array.ForEach(solutions, solution => solution.values[layer] = space.Budget.NewArray<byte>(end - start));
            try
            {
                Workers.Share(Workers.For(end - start, space.Threads), start, end, ChunkSize, (worker, from, to) =>
                    (solvers[worker] ??= new Solver(space, solutions)).Solve(layer, from, (int)(to - from), next));
            }
            catch (StateFaultException met)
            {
                throw met.Fault.ReachedBy(() => space.Search.RunTo(met.State));
            }
        }

        return solutions;
    }

    public override int? Distance(ReadOnlySpan<ulong> state)
    {
        int layer = space.LayerOf(state);
        return values[layer][space.IndexOf(layer).Find(space.Search.Store.Tree.Find(state)!.Value)] is > 0 and byte value ? value - 1 : null;
    }

    /// <summary>One thread's buffers.</summary>
    private sealed class Solver(LayeredSpace space, LayeredGame[] games)
    {
        private readonly Successors successors = new(space.Compiled, recordsEvents: false, space.Budget);
        private readonly TreeCursor cursor = new(space.Search.Store.Tree);
        private readonly int[] ends = new int[ChunkSize];
        private readonly Position[] positions = new Position[ChunkSize * games.Length];
        private ulong[] keys = [];
        private int[] places = [];

        public void Solve(int layer, long from, int count, RangeIndex? next)
        {
            space.Budget.Poll(16L * count);
            int state = 0;
            try
            {
                Gather(from, count, ref state);
            }
            catch (FaultException fault)
            {
                throw new StateFaultException(from + state, fault);
            }

            next?.Find(cursor.Words == 1 ? successors.Words : keys.AsSpan(0, successors.Count), places);
            for (int game = 0; game < games.Length; game++)
            {
                Span<byte> own = games[game].values[layer].AsSpan((int)(from - space.StartOf(layer)), count);
                Combine(positions.AsSpan(game * ChunkSize, count), next is null ? [] : games[game].values[layer + 1], own);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Gather(long from, int count, ref int i)
        {
            successors.Clear();
            for (; i < count; i++)
            {
                ReadOnlySpan<ulong> state = cursor.MoveTo(space.Search.Store.KeyAt(from + i));
                int first = successors.Count;
                successors.Append(state);
                ends[i] = successors.Count;
                for (int game = 0; game < games.Length; game++)
                {
                    positions[(game * ChunkSize) + i] = games[game].PositionOf(state, first == successors.Count);
                }

                if (places.Length < successors.Count)
                {
                    places = new int[2 * successors.Count];
                    Array.Resize(ref keys, places.Length);
                }

                for (int successor = first; state.Length > 1 && successor < successors.Count; successor++)
                {
                    keys[successor] = cursor.KeyOf(successors[successor]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Combine(ReadOnlySpan<Position> kinds, byte[] next, Span<byte> own)
        {
            for (int i = 0, first = 0; i < own.Length; first = ends[i++])
            {
                // One less than a value is the distance, and the greatest byte for "never".
                int least = byte.MaxValue, greatest = 0;
                foreach (int place in places.AsSpan(first..ends[i]))
                {
                    int distance = (byte)(next[place] - 1);
                    (least, greatest) = (Math.Min(least, distance), Math.Max(greatest, distance));
                }

                int decisive = kinds[i] switch
                {
                    Position.Won => -1,
                    Position.Attacked => least,
                    Position.Defended => greatest,
                    Position.Lost => byte.MaxValue,
                    _ => throw InternalErrorException.Unhandled(kinds[i]),
                };
                own[i] = (byte)(decisive == byte.MaxValue ? 0 : decisive + 2);
            }
        }
    }
}
