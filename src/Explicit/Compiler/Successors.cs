using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>A buffer of successor states, for one thread. They come in no fixed order of events.</summary>
internal sealed class Successors
{
    /// <summary>A graph counts a state's edges in 29 bits.</summary>
    private const int MostStates = 1 << 28;

    private readonly CompiledModel compiled;
    private readonly SuccessorCode code;
    private readonly Orbits? orbits;
    private readonly CompiledValue[] watched;
    private readonly Budget? budget;
    private readonly bool recordsEvents;
    private readonly int width;
    private readonly int scratch;
    private readonly int margin;
    private ulong[] targets = [];
    private int[] events = [];
    private int capacity;
    private int untilCheck;
    private int gap;
    private long expanded;

    /// <param name="recordsEvents">Whether <see cref="EventAt"/> and <see cref="Events"/> are needed.</param>
    /// <param name="budget">Limits the room for a synchronous step with very many outcomes.</param>
    public Successors(CompiledModel compiled, bool recordsEvents = true, Budget? budget = null)
    {
        (this.compiled, this.recordsEvents, this.budget, orbits) = (compiled, recordsEvents, budget, compiled.Orbits);
        code = compiled.Code(recordsEvents, budget);
        watched = compiled.Watched;
        width = compiled.Layout.Words;
        scratch = EventEmitter.ScratchStates * width;
        margin = compiled.Model.Events.Count + 1;
        Grow();
    }

    public int Count { get; private set; }

    /// <summary>The words of all the states, one after the other.</summary>
    public ReadOnlySpan<ulong> Words => targets.AsSpan(scratch, Count * width);

    public ReadOnlySpan<int> Events => events.AsSpan(0, Count);

    public ReadOnlySpan<ulong> this[int index] => Words.Slice(index * width, width);

    public int EventAt(int index) => Events[index];

    public void Clear(int from = 0) => Count = from;

    /// <summary>Replaces the contents. The state may not lie in this buffer.</summary>
    public void Generate(ReadOnlySpan<ulong> state)
    {
        Count = 0;
        try
        {
            Append(state);
        }
        catch (ArithmeticException)
        {
            throw FaultIn(state);
        }
    }

    /// <summary>For a loop that catches <see cref="ArithmeticException"/> itself, and then asks <see cref="FaultIn"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<ulong> state)
    {
        foreach (CompiledValue value in watched)
        {
            value.In(state);
        }

        int count;
        while (Count > capacity
            || (count = code(ref MemoryMarshal.GetReference(state[..width]), ref targets[scratch], ref events[0], Count, capacity)) < 0)
        {
            Grow();
        }

        if (--untilCheck < 0)
        {
            OfferForCheck(state, count);
        }

        orbits?.Reduce(targets.AsSpan(scratch + (Count * width), (count - Count) * width));
        Count = count;
    }

    /// <summary>Of the states from <paramref name="start"/> on, keeps those whose event has its bit set.</summary>
    public void Keep(int start, ReadOnlySpan<ulong> chosen)
    {
        int kept = start;
        for (int i = start; i < Count; i++)
        {
            if ((chosen[events[i] >> 6] >> events[i] & 1) != 0)
            {
                for (int word = 0; word < width; word++)
                {
                    targets[scratch + (kept * width) + word] = targets[scratch + (i * width) + word];
                }

                events[kept++] = events[i];
            }
        }

        Count = kept;
    }

    /// <summary>Lets the interpreter name the fault that the compiled code met.</summary>
    public FaultException FaultIn(ReadOnlySpan<ulong> state)
    {
        (long[] values, int steps) = (compiled.Layout.Unpack(state), 0);
        return FaultException.In(() => steps = Interpreter.Successors(compiled.Model, values).Count())
            ?? throw new InternalErrorException($"Compiled code met a fault in a state where the interpreter takes {steps} steps.");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OfferForCheck(ReadOnlySpan<ulong> state, int count)
    {
        ReadOnlySpan<ulong> found = targets.AsSpan(scratch + (Count * width), (count - Count) * width);
        compiled.SpotCheck.Offer(state[..width], found, recordsEvents ? events.AsSpan(Count..count) : [], passed: gap + 1L);
        expanded += gap + 1L;
        untilCheck = gap = SpotCheck.GapAfter(expanded);
    }

    private void Grow()
    {
        long wanted = Math.Max(64, 2L * Math.Max(capacity, Count)), words = scratch + ((wanted + margin) * width);
        if (words > Array.MaxLength || wanted > MostStates)
        {
            throw new LimitException("a state has more successors than fit in a buffer");
        }

        budget?.Poll();
        budget?.Require((words * sizeof(ulong)) + ((wanted + margin) * sizeof(int)));
        Array.Resize(ref targets, (int)words);
        Array.Resize(ref events, (int)wanted + margin);
        capacity = (int)wanted;
    }
}
