namespace ExplicitCheck.Formats.Puma;

/// <summary>A type. A value of it is a run of consecutive variables.</summary>
/// <param name="Size">The number of those variables.</param>
internal abstract record Shape(int Size, int Depth);

internal sealed record ScalarShape(Domain Domain) : Shape(1, 0);

internal sealed record ArrayShape(Shape Item, int Length) : Shape(Item.Size * Length, Item.Depth + 1);

internal sealed record StructShape(OrderedDictionary<string, Place> Fields)
    : Shape(Fields.Values.Sum(member => member.Shape.Size), Fields.Values.Max(member => member.Shape.Depth) + 1);

/// <param name="First">The index of its first variable; for a field, counted from the start of the struct.</param>
internal sealed record Place(Shape Shape, int First)
{
    /// <summary>Whether an index on the way to it left its array. It then stands for a cell of the same type.</summary>
    public bool IsOutside { get; init; }

    public IEnumerable<int> Cells => Enumerable.Range(First, Shape.Size);
}

/// <summary>The types and variables that <c>Init</c> declares, laid out as scalars.</summary>
internal sealed class Storage
{
    /// <summary>A name repeats those of all the structs around it, in each of their cells.</summary>
    private const int LongestName = 1_000;

    private readonly Dictionary<string, StructShape> structs = [];
    private readonly List<(string Name, ValueList<Interval> Dimensions, Place Place)> arrays = [];
    private long bits;

    public Dictionary<string, Place> Places { get; } = [];

    /// <summary>As declared, without their initial values.</summary>
    public List<Variable> Variables { get; } = [];

    public void Define(StructSyntax type)
    {
        OrderedDictionary<string, Place> fields = [];
        int size = 0;
        foreach (DeclarationSyntax member in type.Fields)
        {
            Shape shape = ShapeOf(member);
            size += fields.TryAdd(member.Name.Text, new Place(shape, size)) ? shape.Size : throw member.Name.Refusal($"there is already a field {member.Name}");
            InputLimits.Require(size, InputLimits.Variables, "variables", member.Name.Position);
        }

        if (size == 0 || !structs.TryAdd(type.Name.Text, new StructShape(fields)))
        {
            throw type.Name.Refusal(size == 0 ? "a struct needs a field" : $"there is already a struct {type.Name}");
        }
    }

    public void Declare(DeclarationSyntax declaration)
    {
        (Lexeme name, Shape shape) = (declaration.Name, ShapeOf(declaration));
        if (!Places.TryAdd(name.Text, new Place(shape, Variables.Count)))
        {
            throw name.Refusal($"there is already a variable {name}");
        }

        InputLimits.Require(Variables.Count + shape.Size, InputLimits.Variables, "variables", name.Position);
        Lay(name.Text, shape, name.Position);
        InputLimits.Require(bits, InputLimits.StateBits, "bits in a state", name.Position);
    }

    public ValueList<VariableArray> ArraysOver(ValueList<Variable> variables) =>
        [.. arrays.Select(array => new VariableArray(array.Name, array.Dimensions, [.. array.Place.Cells.Select(cell => variables[cell])]))];

    private Shape ShapeOf(DeclarationSyntax declaration)
    {
        Lexeme type = declaration.Type;
        Shape shape = type.Is("boolean") ? new ScalarShape(Domain.Boolean)
            : type.Is("int") ? new ScalarShape(Domain.Range(0, (1L << declaration.Bits) - 1))
            : structs.GetValueOrDefault(type.Text)
                ?? throw type.Refusal($"unknown type {type}{NearNames.Hint(type.Text, structs.Keys.Concat(["boolean", "int"]))}");
        InputLimits.Require(shape.Depth + declaration.Sizes.Count, InputLimits.Nesting, "levels of nesting", type.Position);
        foreach (int length in Enumerable.Reverse(declaration.Sizes))
        {
            InputLimits.Require((long)shape.Size * length, InputLimits.Variables, "variables", declaration.Name.Position);
            shape = new ArrayShape(shape, length);
        }

        return shape;
    }

    private void Lay(string name, Shape shape, SourcePosition position)
    {
        InputLimits.Require(name.Length, LongestName, "characters in the full name of a variable", position);
        if (shape is ScalarShape scalar)
        {
            Variables.Add(new Variable(Variables.Count, name, scalar.Domain) { Position = position });
            bits += scalar.Domain.Bits;
        }
        else if (shape is StructShape type)
        {
            foreach ((string member, Place place) in type.Fields)
            {
                Lay($"{name}.{member}", place.Shape, position);
            }
        }
        else
        {
            LayArray(name, shape, position);
        }
    }

    private void LayArray(string name, Shape whole, SourcePosition position)
    {
        List<Interval> dimensions = [];
        IEnumerable<string> prefixes = [name + "["];
        Shape item = whole;
        while (item is ArrayShape array)
        {
            string end = array.Item is ArrayShape ? "," : "]";
            prefixes = prefixes.SelectMany(prefix => Enumerable.Range(0, array.Length).Select(index => $"{prefix}{index}{end}"));
            dimensions.Add(new Interval(0, array.Length - 1));
            item = array.Item;
        }

        if (item is ScalarShape)
        {
            arrays.Add((name, [.. dimensions], new Place(whole, Variables.Count)));
        }

        foreach (string cell in prefixes)
        {
            Lay(cell, item, position);
        }
    }
}
