using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>A bit for each state of a graph. Only the maker of a set changes it.</summary>
internal sealed class StateSet(ulong[] words, int size, Budget budget)
{
    /// <summary>A multiple of 512, so that no two threads write one cache line.</summary>
    private const int ChunkSize = 8192;

    private readonly ulong[] words = words;

    public StateSet(int size, Budget budget)
        : this(budget.NewArray<ulong>((size + 63L) / 64), size, budget)
    {
    }

    public bool IsEmpty => !words.AsSpan().ContainsAnyExcept(0UL);

    public bool this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (words[state >> 6] >> state & 1) != 0;
    }

    public static StateSet None(StateGraph graph) => new(graph.Count, graph.Budget);

    public static StateSet All(StateGraph graph) => None(graph).Complement();

    /// <summary>Tests each state, on all the graph's threads unless told otherwise.</summary>
    public static StateSet Where(StateGraph graph, Func<int, bool> test, bool inParallel = true)
    {
        StateSet set = None(graph);
        Workers.Share(inParallel ? Workers.For(graph.Count / 64, graph.Threads) : 1, 0, graph.Count, ChunkSize, (_, from, to) =>
        {
            graph.Budget.Poll(to - from);
            for (int state = (int)from; state < to; state++)
            {
                set.words[state >> 6] |= (test(state) ? 1UL : 0) << state;
            }
        });
        return set;
    }

    /// <summary>True if it was not there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int state)
    {
        ref ulong word = ref words[state >> 6];
        ulong before = word;
        word |= 1UL << state;
        return word != before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int state) => words[state >> 6] &= ~(1UL << state);

    public StateSet Copy() => Or(this);

    public StateSet Complement()
    {
        var result = new StateSet(size, budget);
        for (int i = 0; i < words.Length; i++)
        {
            result.words[i] = ~words[i];
        }

        if (size % 64 != 0)
        {
            result.words[^1] &= (1UL << size) - 1;
        }

        return result;
    }

    public StateSet And(StateSet other)
    {
        var result = new StateSet(size, budget);
        for (int i = 0; i < words.Length; i++)
        {
            result.words[i] = words[i] & other.words[i];
        }

        return result;
    }

    public StateSet Or(StateSet other)
    {
        var result = new StateSet(size, budget);
        for (int i = 0; i < words.Length; i++)
        {
            result.words[i] = words[i] | other.words[i];
        }

        return result;
    }

    public bool SameAs(StateSet other) => words.AsSpan().SequenceEqual(other.words);

    /// <summary>The least member from this state on, or -1.</summary>
    public int Next(int from)
    {
        for (int i = from >> 6; i < words.Length; i++)
        {
            ulong word = i == from >> 6 ? words[i] & (ulong.MaxValue << from) : words[i];
            if (word != 0)
            {
                return (i << 6) + BitOperations.TrailingZeroCount(word);
            }
        }

        return -1;
    }

    /// <summary>The greatest member up to this state, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Previous(int from)
    {
        ulong mask = ulong.MaxValue >> (63 - (from & 63));
        for (int i = from >> 6; i >= 0; i--, mask = ulong.MaxValue)
        {
            if ((words[i] & mask) is not 0 and ulong word)
            {
                return (i << 6) + BitOperations.Log2(word);
            }
        }

        return -1;
    }

    public IEnumerable<int> Members()
    {
        for (int state = Next(0); state >= 0; state = Next(state + 1))
        {
            yield return state;
        }
    }
}
