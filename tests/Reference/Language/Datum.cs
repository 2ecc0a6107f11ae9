namespace ExplicitCheck.Tests.Reference;

internal enum Shape
{
    Number,
    Literal,
    Set,
    Sequence,
}

/// <summary>A value as users write it, with no encoding. A Boolean is the number 0 or 1.</summary>
/// <param name="Number">An integer, or a literal's place among all literals of the file.</param>
/// <param name="Parts">A literal's fields, a set's members in order, or the messages of a channel.</param>
internal readonly record struct Datum(Shape Shape, long Number, Datum[] Parts) : IComparable<Datum>
{
    public bool IsTrue => Number != 0;

    public static implicit operator Datum(long number) => new(Shape.Number, number, []);

    public static implicit operator Datum(bool truth) => truth ? 1 : 0;

    public static Datum Set(IEnumerable<Datum> members) => new(Shape.Set, 0, [.. members.Distinct().Order()]);

    public static Datum Sequence(IEnumerable<Datum> items) => new(Shape.Sequence, 0, [.. items]);

    public int CompareTo(Datum other) => Number != other.Number ? Number.CompareTo(other.Number) : Parts.AsSpan().SequenceCompareTo(other.Parts);

    public bool Equals(Datum other) => Number == other.Number && (Parts == other.Parts || Parts.AsSpan().SequenceEqual(other.Parts));

    public override int GetHashCode()
    {
        int hash = Number.GetHashCode();
        foreach (Datum part in Parts)
        {
            hash = HashCode.Combine(hash, part.GetHashCode());
        }

        return hash;
    }

    public override string ToString() => $"{Number}({string.Join(", ", Parts)})";
}

/// <summary>A type.</summary>
/// <param name="Values">In their order, and listed only when asked for, since there may be too many.</param>
/// <param name="Element">Of a type of sets.</param>
internal sealed record DataType(IEnumerable<Datum> Values, Func<Datum, bool> Admits, DataType? Element = null)
{
    public static DataType Range(long low, long high) => new(Between(low, high), value => low <= value.Number && value.Number <= high);

    public static DataType SetOf(DataType element) => new(Subsets(element), set => set.Parts.All(element.Admits), element);

    public static DataType Union(IReadOnlyList<(Datum Literal, DataType[] Fields)> literals) => new(
        literals.SelectMany(one => Product(one.Fields.Select(field => field.Values)).Select(fields => one.Literal with { Parts = fields })),
        value => literals.Any(one => one.Literal.Number == value.Number && one.Fields.Zip(value.Parts).All(field => field.First.Admits(field.Second))));

    /// <summary>The last factor changes fastest.</summary>
    public static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> factors) =>
        factors.Aggregate<IEnumerable<T>, IEnumerable<T[]>>(
            [[]], (prefixes, factor) => prefixes.SelectMany(prefix => factor.Select(T[] (item) => [.. prefix, item])));

    public Datum Checked(Datum value) => Admits(value) ? value : throw new UndefinedException("a value outside its type");

    private static IEnumerable<Datum> Between(long low, long high)
    {
        for (long value = low; value <= high; value++)
        {
            yield return value;
        }
    }

    private static IEnumerable<Datum> Subsets(DataType element)
    {
        Datum[] members = [.. element.Values];
        foreach (bool[] isIn in Product(members.Select(bool[] (_) => [false, true])))
        {
            yield return Datum.Set(members.Where((_, i) => isIn[^(i + 1)]));
        }
    }
}
