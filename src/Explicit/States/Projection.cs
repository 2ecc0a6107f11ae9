using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Cuts a packed state down to some variables, such as an agent's local state.</summary>
internal sealed class Projection
{
    private readonly int[] words;
    private readonly ulong[] masks;

    public Projection(StateLayout layout, IEnumerable<Variable> variables)
    {
        ulong[] mask = layout.MaskOf(variables);
        words = new int[mask.Length - mask.AsSpan().Count(0UL)];
        masks = new ulong[words.Length];
        for (int word = 0, kept = 0; word < mask.Length; word++)
        {
            if (mask[word] != 0)
            {
                (words[kept], masks[kept++]) = (word, mask[word]);
            }
        }
    }

    public int Words => words.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ReadOnlySpan<ulong> state, Span<ulong> view)
    {
        for (int i = 0; i < words.Length; i++)
        {
            view[i] = state[words[i]] & masks[i];
        }
    }
}
