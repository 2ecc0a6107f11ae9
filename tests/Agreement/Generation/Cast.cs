using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>A type, and the values of it that are used.</summary>
/// <param name="Literals">The names of the values; empty for an integer.</param>
internal sealed record Sort(string Text, int Low, int High, params string[] Literals)
{
    public static Sort Boolean { get; } = new("bool", 0, 1, "false", "true");

    public bool IsBoolean => this == Boolean;

    public bool IsInteger => Literals.Length == 0;

    /// <summary>Of a set.</summary>
    public Sort? Element { get; init; }

    /// <summary>Of a type whose literals may have fields.</summary>
    public Variant[] Variants { get; init; } = [];

    public bool IsStructured => Element is not null || Variants.Length > 0;

    public int Count => High - Low + 1;

    public IEnumerable<string> Values => Enumerable.Range(Low, Count).Select(value => Value(value).Text);

    public static Sort SetOf(Sort element) =>
        Enumeration([.. Enumerable.Range(0, 1 << element.Count)
            .Select(bits => $"{{{string.Join(", ", element.Values.Where((_, i) => (bits >> i) % 2 == 1))}}}")])
            with
        { Text = $"set of {element.Text}", Element = element };

    public static Sort Union(string name, Variant[] variants) =>
        Enumeration([.. variants.SelectMany(variant => DataType.Product(variant.Fields.Select(field => field.Sort.Values)).Select(variant.Applied))])
            with
        { Text = name, Variants = variants };

    public static Sort Range(int low, int high) => new($"{low}..{high}", low, high);

    public static Sort Enumeration(params string[] literals) => new($"{{{string.Join(", ", literals)}}}", 0, literals.Length - 1, literals);

    public bool Matches(Sort other) => Literals.Order().SequenceEqual(other.Literals.Order());

    public Code Value(int value) => IsInteger ? Code.Number(value) : new Code(Literals[value]);
}

internal sealed record Variant(string Name, Slot[] Fields)
{
    public string Applied(IEnumerable<string> fields) => Fields.Length == 0 ? Name : $"{Name}({string.Join(", ", fields)})";

    public Code Test(Code value) => Code.Infix(value, "is", new Code(Name));
}

/// <summary>A variable or an array, or another name that can be read.</summary>
/// <param name="Owner">Null if it is shared.</param>
internal sealed record Slot(string Name, Sort Sort, Role? Owner, params Sort[] Dimensions)
{
    public bool IsOpen { get; init; }

    /// <summary>Of a channel.</summary>
    public bool IsUnordered { get; init; }
}

/// <summary>An agent, or a family with the indices 1 to N.</summary>
internal sealed class Role(string name, bool isFamily)
{
    public string Name { get; } = name;

    public bool IsFamily { get; } = isFamily;

    /// <summary>The control variable comes first.</summary>
    public List<Slot> Slots { get; } = [];

    public List<Slot> Observed { get; } = [];

    /// <summary>The names of its actions, some of them also with indices.</summary>
    public List<string> Actions { get; } = [];

    /// <summary>The text of its declarations.</summary>
    public List<string> Members { get; } = [];

    public Slot Control => Slots[0];

    public string Everyone => IsFamily ? $"{Name}[*]" : Name;
}

/// <summary>The names that a random model has declared so far.</summary>
internal sealed class Cast(Family family, Dice dice)
{
    /// <summary>The value of the constant N.</summary>
    public const int FamilySize = 2;

    private int names;

    public Family Family { get; } = family;

    public Dice Dice { get; } = dice;

    public List<Role> Roles { get; } = [];

    public List<Slot> Shared { get; } = [];

    /// <summary>The sort of each is that of its messages.</summary>
    public List<Slot> Channels { get; } = [];

    public List<Sort> Unions { get; } = [];

    public List<Sort> Sets { get; } = [];

    /// <summary>The conditions that agents define.</summary>
    public List<Slot> Defined { get; } = [];

    /// <summary>What indexes the family Keeper, if there is one.</summary>
    public Sort? Keepers { get; set; }

    /// <summary>Whether the constants and definitions of <see cref="ModelWriter"/>'s prelude may be used.</summary>
    public bool HasPrelude { get; set; }

    public IReadOnlyList<Slot> Slots => [.. Shared, .. Roles.SelectMany(role => role.Slots)];

    /// <summary>The roles with an action that can be named.</summary>
    public IReadOnlyList<Role> Actors => Roles.FindAll(role => role.Actions.Count > 0);

    public string FreshName() => $"n{++names}";
}
