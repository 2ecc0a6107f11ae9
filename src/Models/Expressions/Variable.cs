using System.Globalization;
using System.Numerics;

namespace ExplicitCheck.Models;

internal enum DomainKind
{
    Boolean,
    Integer,
    Enumeration,
    Union,
    Set,
}

/// <summary>
/// A finite type. Every value is a number: false is 0, true is 1, a literal is its place in the list, and a set has a bit for each
/// value of its element type.
/// </summary>
internal sealed record Domain(DomainKind Kind, long Low, long High, ValueList<string> Literals)
{
    /// <summary>The most values that a reader may give a type, so that a value fits a word with room to spare.</summary>
    public const long MaximumSize = 1L << 62;

    public static Domain Boolean { get; } = new(DomainKind.Boolean, 0, 1, []);

    /// <summary>The value that stands for "no value now", in a format whose variables come and go.</summary>
    public long? Absent { get; init; }

    public Union? Union { get; private init; }

    /// <summary>The type of a set's members.</summary>
    public Domain? Element { get; private init; }

    public long Size => High - Low + 1;

    /// <summary>The number of values, also where that is more than a word holds. For the sets of a large type it is only a lower bound.</summary>
    public BigInteger Count => Element is null ? BigInteger.Max((BigInteger)High - Low + 1, 0) : BigInteger.One << (int)BigInteger.Min(Element.Count, 256);

    public int Bits => 64 - BitOperations.LeadingZeroCount((ulong)(High - Low));

    public static Domain Range(long low, long high) => new(DomainKind.Integer, low, high, []);

    public static Domain Enumeration(ValueList<string> literals) => new(DomainKind.Enumeration, 0, literals.Count - 1, literals);

    public static Domain Of(Union union) => new(DomainKind.Union, 0, union.Size - 1, []) { Union = union };

    /// <summary>Past <see cref="MaximumSize"/> its values have no numbers, and can only be held member by member.</summary>
    public static Domain SetOf(Domain element) =>
        new(DomainKind.Set, 0, element.Count <= 62 ? (1L << (int)element.Count) - 1 : long.MaxValue, []) { Element = element };

    public bool Contains(long value) => Low <= value && value <= High;

    /// <summary>A set of values of this type.</summary>
    public string FormatSet(IEnumerable<long> members) => $"{{{string.Join(", ", members.Select(Format))}}}";

    public string Format(long value) => Kind switch
    {
        _ when value == Absent => "absent",
        DomainKind.Boolean when Contains(value) => value != 0 ? "true" : "false",
        DomainKind.Enumeration when Contains(value) => Literals[(int)value],
        DomainKind.Union when Contains(value) => Union!.Format(value),
        DomainKind.Set when Contains(value) =>
            Element!.FormatSet(Enumerable.Range(0, 62).Where(bit => (value >> bit & 1) != 0).Select(bit => Element.Low + bit)),
        _ => value.ToString(CultureInfo.InvariantCulture),
    };

    public override string ToString() => Kind switch
    {
        DomainKind.Boolean => "bool",
        DomainKind.Enumeration => $"{{{string.Join(", ", Literals)}}}",
        DomainKind.Union => Union!.Name,
        DomainKind.Set => $"set of {Element}",
        _ => $"{Low}..{High}",
    };
}

/// <summary>Where the upper end of a variable's domain comes from.</summary>
internal enum BoundKind
{
    /// <summary>The model states it, and passing it is a fault.</summary>
    Declared,

    /// <summary>A place of a net that no reachable step overfills. An analysis may take a step that would for unreachable.</summary>
    Proven,

    /// <summary>A place of a net that may hold more. A search must meet the overflow, and then starts again on a wider model.</summary>
    Guessed,
}

/// <summary>One scalar of the state: a plain variable, a cell of an array, or a part of a channel.</summary>
/// <param name="index">Its place in <see cref="Model.Variables"/> and in a state's values.</param>
/// <param name="name">As users write it from the top level, such as <c>Link[0].queue[2]</c>.</param>
internal sealed class Variable(int index, string name, Domain domain)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public Domain Domain { get; private set; } = domain;

    /// <summary>The index of the agent that declares it; null if it is shared.</summary>
    public int? Owner { get; init; }

    /// <summary>The set or the unordered channel of which it is a cell. Its name then says what it holds, such as <c>commit in sent</c>.</summary>
    public Collection? Collection { get; init; }

    /// <summary>Null if every value starts a run.</summary>
    public long? Initial { get; init; }

    public BoundKind Bound { get; init; }

    public SourcePosition Position { get; init; }

    /// <summary>Its twin in a model that gives it other values.</summary>
    public Variable Within(Domain other)
    {
        var twin = (Variable)MemberwiseClone();
        twin.Domain = other;
        return twin;
    }

    public override string ToString() => Name;
}

/// <summary>Variables that an index picks from. The cells are in row-major order and share one domain.</summary>
internal sealed class VariableArray(string name, ValueList<Interval> dimensions, ValueList<Variable> cells)
{
    public string Name { get; } = name;

    public ValueList<Interval> Dimensions { get; } = dimensions;

    public ValueList<Variable> Cells { get; } = cells;

    public Domain Domain => Cells[0].Domain;

    /// <summary>Whether its last index is the element of a set, or the message in an unordered channel.</summary>
    public bool HoldsCollections => Cells[0].Collection is not null;

    /// <summary>The type of each index, for showing it; empty if all are integers.</summary>
    public ValueList<Domain> IndexTypes { get; init; } = [];

    public Domain IndexType(int dimension) =>
        IndexTypes.Count > 0 ? IndexTypes[dimension] : Domain.Range(Dimensions[dimension].Low, Dimensions[dimension].High);
}

/// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
internal readonly record struct Interval(long Low, long High)
{
    public bool IsEmpty => Low > High;

    public bool IsSingle => Low == High;

    public long Size => High - Low + 1;

    /// <summary>The greatest distance from 0.</summary>
    public Int128 Magnitude => Int128.Max(Int128.Abs(Low), Int128.Abs(High));

    public bool Contains(long value) => Low <= value && value <= High;

    public bool Contains(Interval other) => Low <= other.Low && other.High <= High;

    public Interval Intersect(Interval other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    public Interval Hull(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    public override string ToString() => $"{Low}..{High}";
}
