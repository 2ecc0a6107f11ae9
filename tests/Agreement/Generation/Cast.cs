namespace ExplicitCheck.Tests.Agreement;

/// <summary>A type, and the values of it that are used.</summary>
/// <param name="Literals">The names of the values; empty for an integer.</param>
internal sealed record Sort(string Text, int Low, int High, params string[] Literals)
{
    public static Sort Boolean { get; } = new("bool", 0, 1, "false", "true");

    public bool IsBoolean => this == Boolean;

    public bool IsInteger => Literals.Length == 0;

    public static Sort Range(int low, int high) => new($"{low}..{high}", low, high);

    public static Sort Enumeration(params string[] literals) => new($"{{{string.Join(", ", literals)}}}", 0, literals.Length - 1, literals);

    public bool Matches(Sort other) => Literals.Order().SequenceEqual(other.Literals.Order());

    public Code Value(int value) => IsInteger ? Code.Number(value) : new Code(Literals[value]);
}

/// <summary>A variable or an array.</summary>
/// <param name="Owner">Null if it is shared.</param>
internal sealed record Slot(string Name, Sort Sort, Role? Owner, params Sort[] Dimensions)
{
    public bool IsOpen { get; init; }
}

/// <summary>An agent, or a family with the indices 1 to N.</summary>
internal sealed class Role(string name, bool isFamily)
{
    public string Name { get; } = name;

    public bool IsFamily { get; } = isFamily;

    /// <summary>The control variable comes first.</summary>
    public List<Slot> Slots { get; } = [];

    public List<Slot> Observed { get; } = [];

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

    public Family Family { get; } = family;

    public Dice Dice { get; } = dice;

    public List<Role> Roles { get; } = [];

    public List<Slot> Shared { get; } = [];

    /// <summary>The sort of each is that of its messages.</summary>
    public List<Slot> Channels { get; } = [];

    /// <summary>Whether the constants and definitions of <see cref="ModelWriter"/>'s prelude may be used.</summary>
    public bool HasPrelude { get; set; }

    public IReadOnlyList<Slot> Slots => [.. Shared, .. Roles.SelectMany(role => role.Slots)];
}
