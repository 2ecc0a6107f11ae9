using System.Collections;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Models;

/// <summary>A new value for the variable with this index.</summary>
internal readonly record struct Change(int Variable, long Value) : IComparable<Change>
{
    public int CompareTo(Change other) => Variable.CompareTo(other.Variable);
}

/// <summary>The states of a run, kept as the first and what changes. Once it no longer grows, any thread may read it.</summary>
internal sealed class StateSequence(long[] first) : IReadOnlyList<long[]>
{
    /// <summary>A whole state is kept once as many changes have come as it has values, but no sooner than this.</summary>
    private const int LeastChangesPerSnapshot = 256;

    private readonly List<Change> changes = [];

    /// <summary>For each state, how many changes lead to it.</summary>
    private readonly List<int> ends = [0];

    private readonly List<long[]> snapshots = [[.. first]];
    private readonly List<int> snapshotPlaces = [0];
    private readonly long[] last = [.. first];

    public int Count => ends.Count;

    /// <summary>A copy of a state. To read many, <see cref="Scan"/> is cheaper.</summary>
    public long[] this[int index]
    {
        get
        {
            int found = snapshotPlaces.BinarySearch(index), nearest = found >= 0 ? found : ~found - 1;
            long[] state = [.. snapshots[nearest]];
            Apply(Between(snapshotPlaces[nearest], index), state);
            return state;
        }
    }

    /// <summary>It takes one state at a time, so the states need never be in memory together.</summary>
    public static StateSequence Of(IEnumerable<long[]> states)
    {
        StateSequence? sequence = null;
        foreach (long[] state in states)
        {
            sequence?.Add(state);
            sequence ??= new StateSequence(state);
        }

        return sequence ?? throw new InternalErrorException("A run has no state.");
    }

    public static void Apply(ReadOnlySpan<Change> changes, long[] state)
    {
        foreach (Change change in changes)
        {
            state[change.Variable] = change.Value;
        }
    }

    /// <summary>What differs from the state at this place to the next, in the order of the variables.</summary>
    public ReadOnlySpan<Change> ChangesAfter(int place) => Between(place, place + 1);

    public void Add(ReadOnlySpan<long> state)
    {
        for (int i = state.CommonPrefixLength(last); i < last.Length; i += 1 + state[(i + 1)..].CommonPrefixLength(last.AsSpan(i + 1)))
        {
            changes.Add(new Change(i, last[i] = state[i]));
        }

        EndState();
    }

    /// <param name="differences">From the last state, as <see cref="ChangesAfter"/> gives them.</param>
    public void Add(ReadOnlySpan<Change> differences)
    {
        changes.AddRange(differences);
        Apply(differences, last);
        EndState();
    }

    public StateSequence Slice(int start, int count)
    {
        var part = new StateSequence(this[start]);
        for (int place = start; part.Count < count; place++)
        {
            part.Add(ChangesAfter(place));
        }

        return part;
    }

    /// <summary>The states from a place on, at the cost of what changes: each is the same array, which must not be kept.</summary>
    public IEnumerable<long[]> Scan(int start = 0)
    {
        long[] state = this[start];
        yield return state;
        for (int place = start; place + 1 < Count; place++)
        {
            Apply(ChangesAfter(place), state);
            yield return state;
        }
    }

    public IEnumerator<long[]> GetEnumerator() => Scan().Select(long[] (state) => [.. state]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ReadOnlySpan<Change> Between(int from, int to) => CollectionsMarshal.AsSpan(changes)[ends[from]..ends[to]];

    private void EndState()
    {
        ends.Add(changes.Count);
        if (changes.Count - ends[snapshotPlaces[^1]] >= Math.Max(last.Length, LeastChangesPerSnapshot))
        {
            snapshots.Add([.. last]);
            snapshotPlaces.Add(Count - 1);
        }
    }
}
