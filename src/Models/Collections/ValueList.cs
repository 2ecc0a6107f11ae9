using System.Collections;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Models;

/// <summary>An immutable list that compares by its items, so that records holding one do too.</summary>
[CollectionBuilder(typeof(ValueList), nameof(ValueList.Create))]
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>, IEquatable<ValueList<T>>
    where T : notnull
{
    private readonly T[] items = items;
    private int hash;

    public int Count => items.Length;

    public T this[int index] => items[index];

    public ImmutableArray<T>.Enumerator GetEnumerator() =>
        System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(items).GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => items.GetEnumerator();

    public bool Equals(ValueList<T>? other) =>
        ReferenceEquals(this, other) || (other is not null && GetHashCode() == other.GetHashCode() && items.SequenceEqual(other.items));

    public override bool Equals(object? obj) => Equals(obj as ValueList<T>);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            var combined = default(HashCode);
            foreach (T item in items)
            {
                combined.Add(item);
            }

            hash = combined.ToHashCode() | 1;
        }

        return hash;
    }
}

internal static class ValueList
{
    public static ValueList<T> Create<T>(ReadOnlySpan<T> items)
        where T : notnull => new(items.ToArray());
}
