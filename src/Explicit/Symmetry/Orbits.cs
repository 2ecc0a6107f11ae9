using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Lets the least state of each orbit of a group stand for all of it, and turns paths of such states back into real runs.</summary>
internal sealed class Orbits(Model model, StateLayout layout, IReadOnlyList<Permutation> group)
{
    /// <summary>For each element but the identity, its fields merged by the words and the distance that they move over.</summary>
    private readonly Move[][] elements =
    [
        .. group.Where(element => element != Permutation.Identity(model.Variables.Count)).Select(element => model.Variables
            .Select(variable => (From: layout[variable], To: layout[model.Variables[element.Images[variable.Index]]]))
            .GroupBy(pair => new Move(pair.From.Word, pair.To.Word, (pair.To.Shift - pair.From.Shift) & 63, Mask: 0), pair => pair.From.Mask)
            .Select(fields => fields.Key with { Mask = fields.Aggregate((all, mask) => all | mask) })
            .ToArray()),
    ];

    /// <summary>Replaces each of the states, which lie one after the other, by the least of its orbit.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(Span<ulong> states)
    {
        int width = layout.Words;
        Span<ulong> original = stackalloc ulong[width], image = stackalloc ulong[width];
        for (; !states.IsEmpty; states = states[width..])
        {
            if (width == 1)
            {
                states[0] = Least(states[0]);
                continue;
            }

            Span<ulong> least = states[..width];
            least.CopyTo(original);
            foreach (Move[] moves in elements)
            {
                image.Clear();
                foreach (Move move in moves)
                {
                    image[move.To] |= ulong.RotateLeft(original[move.From] & move.Mask, move.Distance);
                }

                if (image.SequenceCompareTo(least) < 0)
                {
                    image.CopyTo(least);
                }
            }
        }
    }

    /// <summary>A real run from the first state through the orbits of the others. A loop goes round until a real state repeats.</summary>
    public Run Lift(StateSequence path, int? loopStart, Budget? budget)
    {
        var states = new StateSequence(path[0]);
        Follow(path.Scan().Skip(1));
        if (loopStart is not int start)
        {
            return Run.Through(model, states, budget);
        }

        int lap = path.Count - 1 - start;
        while (true)
        {
            for (int earlier = start; earlier < states.Count - 1; earlier += lap)
            {
                if (states[earlier].AsSpan().SequenceEqual(states[^1]))
                {
                    return Run.Through(model, states, budget) with { LoopStart = earlier };
                }
            }

            Follow(path.Scan().Skip(start + 1));
        }

        void Follow(IEnumerable<long[]> orbits)
        {
            foreach (long[] next in orbits)
            {
                budget?.Poll();
                ulong[] wanted = Reduced(next);
                states.Add(Interpreter.Successors(model, states[^1]).Select(step => step.Target).FirstOrDefault(target => Reduced(target).SequenceEqual(wanted))
                    ?? states[^1]);
            }
        }
    }

    /// <summary>The image of a run in which one of its states becomes another of the same orbit.</summary>
    public Run Align(Run run, long[] state, long[] wanted, Budget? budget)
    {
        Permutation element = group.First(element => element.Apply(state).AsSpan().SequenceEqual(wanted));
        return Run.Through(model, StateSequence.Of(run.States.Scan().Select(element.Apply)), budget) with { LoopStart = run.LoopStart };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Least(ulong state)
    {
        ulong least = state;
        foreach (Move[] moves in elements)
        {
            ulong image = 0;
            foreach (Move move in moves)
            {
                image |= ulong.RotateLeft(state & move.Mask, move.Distance);
            }

            least = Math.Min(least, image);
        }

        return least;
    }

    private ulong[] Reduced(long[] state)
    {
        ulong[] packed = layout.Pack(state);
        Reduce(packed);
        return packed;
    }

    private readonly record struct Move(int From, int To, int Distance, ulong Mask);
}
