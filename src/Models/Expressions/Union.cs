using System.Numerics;

namespace ExplicitCheck.Models;

/// <param name="Stride">What one step in this field adds to the number of the value.</param>
internal sealed record UnionField(string Name, Domain Type, long Stride);

/// <summary>A literal with its fields. Its values have consecutive numbers, in which the first field counts most.</summary>
internal sealed record Variant(string Name, ValueList<UnionField> Fields, Interval Numbers)
{
    public UnionField? Find(string field) => Fields.FirstOrDefault(own => own.Name == field);

    public long ValueOf(UnionField field, long number) => field.Type.Low + ((number - Numbers.Low) / field.Stride % field.Type.Size);
}

/// <summary>The literals of a type in which some have fields. Each value is one number, so an unused field adds no states.</summary>
internal sealed class Union
{
    private readonly Dictionary<string, Variant> byName = [];

    /// <param name="literals">They have at most <see cref="Domain.MaximumSize"/> values in all.</param>
    /// <param name="declared">The type of which this is a version with wider ranges, if it is one.</param>
    public Union(string name, IEnumerable<(string Name, (string Name, Domain Type)[] Fields)> literals, Union? declared = null)
    {
        List<Variant> variants = [];
        foreach ((string literal, (string Name, Domain Type)[] written) in literals)
        {
            var fields = new UnionField[written.Length];
            long stride = 1;
            for (int i = fields.Length - 1; i >= 0; i--)
            {
                fields[i] = new UnionField(written[i].Name, written[i].Type, stride);
                stride *= written[i].Type.Size;
            }

            variants.Add(byName[literal] = new Variant(literal, [.. fields], new Interval(Size, Size + stride - 1)));
            Size += stride;
        }

        (Name, Variants, Declared) = (name, variants, declared ?? this);
    }

    public string Name { get; }

    public IReadOnlyList<Variant> Variants { get; }

    /// <summary>The type as the model declares it.</summary>
    public Union Declared { get; }

    public long Size { get; }

    public static BigInteger CountOf(IEnumerable<(string Name, Domain Type)> fields) =>
        fields.Aggregate(BigInteger.One, (count, field) => count * field.Type.Count);

    public Variant? Find(string literal) => byName.GetValueOrDefault(literal);

    public Variant VariantOf(long number) => Variants.First(variant => number <= variant.Numbers.High);

    public string Format(long number) => VariantOf(number) is var variant && variant.Fields.Count == 0
        ? variant.Name
        : $"{variant.Name}({string.Join(", ", variant.Fields.Select(field => field.Type.Format(variant.ValueOf(field, number))))})";
}
