namespace ExplicitCheck.Tests.Reference;

/// <summary>What the names in a piece of text stand for, innermost first.</summary>
internal sealed class Scope(Scope? outer = null)
{
    private readonly Dictionary<string, object> meanings = [];

    /// <summary>A <see cref="Datum"/>, a <see cref="Storage"/>, a <see cref="Macro"/>, a <see cref="Builtin"/> or a declaration's tree.</summary>
    public object? this[string name]
    {
        get => meanings.GetValueOrDefault(name) ?? outer?[name];
        set => meanings[name] = value!;
    }

    public bool Declares(string name) => meanings.ContainsKey(name);

    public Scope With(string name, object meaning) => new(this) { [name] = meaning };
}

/// <summary>Text that is read anew at each use: a constant, a definition, a named block or an argument.</summary>
internal sealed record Macro(IReadOnlyList<Tree> Parameters, Tree Body, Scope Scope);

/// <summary>Gives a call its meaning, unless the model declares that name itself.</summary>
internal delegate Value Builtin(Tree call, Scope scope);

/// <summary>A variable, a channel or an array of either. Each cell is one place in a state.</summary>
/// <param name="Type">Of a channel, that of its messages.</param>
internal sealed record Storage(int First, IReadOnlyList<Datum[]> Dimensions, DataType Type)
{
    public long Capacity { get; init; }

    public bool IsUnordered { get; init; }

    public bool IsLossy { get; init; }

    public IEnumerable<int> Places => Enumerable.Range(First, Dimensions.Aggregate(1, (size, indices) => size * indices.Length));
}

/// <summary>One agent, or one member of a family.</summary>
internal sealed record Actor(string Family, Datum[] Indices, Tree Members, Scope Scope)
{
    public string Name { get; } = $"{Family}[{string.Join(", ", Indices)}]";

    /// <summary>Its own variables, and what it observes.</summary>
    public List<Value> LocalState { get; } = [];
}
