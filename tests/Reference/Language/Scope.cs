namespace ExplicitCheck.Tests.Reference;

/// <summary>What the names in a piece of text stand for, innermost first.</summary>
internal sealed class Scope(Scope? outer = null)
{
    private readonly Dictionary<string, object> meanings = [];

    /// <summary>A <see cref="long"/>, a <see cref="Storage"/>, a <see cref="Macro"/>, a type's tree or a set of states.</summary>
    public object? this[string name]
    {
        get => meanings.GetValueOrDefault(name) ?? outer?[name];
        set => meanings[name] = value!;
    }

    public Scope With(string name, object meaning) => new(this) { [name] = meaning };
}

/// <summary>Text that is read anew at each use: a constant, a definition or an argument.</summary>
internal sealed record Macro(IReadOnlyList<Tree> Parameters, Tree Body, Scope Scope);

/// <summary>A variable, a channel or an array of either, as consecutive places in a state.</summary>
/// <param name="Literals">An enumeration's values; empty for other types.</param>
internal sealed record Storage(string Name, int First, IReadOnlyList<(long Low, long High)> Dimensions, long Low, long High, IReadOnlyList<long> Literals)
{
    /// <summary>The places that one cell takes. A channel has its length, and then its messages, oldest first.</summary>
    public int Width { get; init; } = 1;

    public IEnumerable<int> Places => Enumerable.Range(First, Dimensions.Aggregate(Width, (size, range) => size * (int)(range.High - range.Low + 1)));

    public IEnumerable<long> Values => Literals.Count > 0 ? Literals : Enumerable.Range(0, checked((int)(High - Low + 1))).Select(offset => Low + offset);

    public bool Admits(long value) => Literals.Count > 0 ? Literals.Contains(value) : Low <= value && value <= High;
}

/// <summary>One agent, or one member of a family.</summary>
internal sealed record Actor(string Family, long? Index, Tree Members, Scope Scope)
{
    public string Name => Index is null ? Family : $"{Family}[{Index}]";

    public List<int> LocalState { get; } = [];
}
