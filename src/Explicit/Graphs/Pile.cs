using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>A stack that can be indexed, and that grows within a budget. A push may move its items.</summary>
internal sealed class Pile<T>(Budget budget)
    where T : struct
{
    private T[] items = new T[16];

    public int Count { get; set; }

    public ref T Top => ref items[Count - 1];

    public ref T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(T item)
    {
        if (Count == items.Length)
        {
            Grow();
        }

        items[Count++] = item;
    }

    public ReadOnlySpan<T> Slice(int start, int end) => items.AsSpan(start..end);

    public T Pop() => items[--Count];

    private void Grow()
    {
        T[] larger = budget.NewArray<T>(Math.Max(Count + 1L, Math.Min(2L * Count, Array.MaxLength)));
        items.CopyTo(larger, 0);
        items = larger;
    }
}
