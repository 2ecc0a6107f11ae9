using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Cuts a packed state down to a view: the words of its variables, masked, and after them the values that it observes, packed.</summary>
internal sealed class Projection
{
    private readonly StateLayout layout;
    private readonly int[] words;
    private readonly ulong[] masks;
    private readonly Slot[] slots;

    public Projection(CompiledModel compiled, View view)
    {
        layout = compiled.Layout;
        ulong[] mask = layout.MaskOf(view.Variables);
        words = new int[mask.Length - mask.AsSpan().Count(0UL)];
        masks = new ulong[words.Length];
        for (int word = 0; word < mask.Length; word++)
        {
            if (mask[word] != 0)
            {
                (words[Words], masks[Words++]) = (word, mask[word]);
            }
        }

        slots = new Slot[view.Observed.Count];
        for (int i = 0, used = 64; i < slots.Length; i++)
        {
            Interval range = new Bounds().Estimate(view.Observed[i]).Values;
            int bits = 1 + BitOperations.Log2(unchecked((ulong)(range.High - range.Low)));
            (Words, used) = used + bits > 64 ? (Words + 1, 0) : (Words, used);
            slots[i] = new Slot(view.Observed[i], compiled.ValueOf(view.Observed[i]), range.Low, Words - 1, used, ulong.MaxValue >> (64 - bits));
            used += bits;
        }
    }

    public int Words { get; }

    /// <exception cref="FaultException">An observed expression faults in the state.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ReadOnlySpan<ulong> state, Span<ulong> view)
    {
        for (int i = 0; i < words.Length; i++)
        {
            view[i] = state[words[i]] & masks[i];
        }

        if (slots.Length > 0)
        {
            Observe(state, view);
        }
    }

    /// <summary>The bits of a projected state that hold a part of the view. It has one word at least.</summary>
    public ulong[] MaskOf(View part)
    {
        ulong[] whole = layout.MaskOf(part.Variables), mask = new ulong[Math.Max(1, Words)];
        for (int i = 0; i < words.Length; i++)
        {
            mask[i] = whole[words[i]] & masks[i];
        }

        HashSet<Expression> observed = [.. part.Observed];
        foreach (Slot slot in slots.Where(slot => observed.Contains(slot.Expression)))
        {
            mask[slot.Word] |= slot.Ones << slot.Shift;
        }

        return mask;
    }

    private void Observe(ReadOnlySpan<ulong> state, Span<ulong> view)
    {
        view[words.Length..Words].Clear();
        foreach (Slot slot in slots)
        {
            view[slot.Word] |= unchecked((ulong)(slot.Value.In(state) - slot.Low)) << slot.Shift;
        }
    }

    private sealed record Slot(Expression Expression, CompiledValue Value, long Low, int Word, int Shift, ulong Ones);
}
