namespace ExplicitCheck.Formats.Iis;

/// <summary>What a declared name stands for. Its meaning is filled in as the file is elaborated, and stays null after an error.</summary>
internal abstract class Symbol(Token name)
{
    public Token Name { get; } = name;

    /// <summary>For messages, such as "a constant".</summary>
    public abstract string Description { get; }
}

/// <summary>A symbol that is worked out at its first use, since declarations come in any order.</summary>
internal abstract class LazySymbol(Token name) : Symbol(name)
{
    public bool IsStarted { get; set; }

    public bool IsFinished { get; set; }
}

internal sealed class ConstantSymbol(ConstantSyntax syntax) : LazySymbol(syntax.Name)
{
    public ConstantSyntax Syntax { get; } = syntax;

    /// <summary>The value given from outside the file.</summary>
    public string? Override { get; set; }

    public Term Value { get; set; } = Term.Unknown;

    public Table? Table { get; set; }

    public override string Description => "a constant";
}

internal sealed class TypeSymbol(TypeSyntax syntax) : LazySymbol(syntax.Name)
{
    public TypeSyntax Syntax { get; } = syntax;

    public Domain? Type { get; set; }

    public override string Description => "a type";
}

internal sealed class LiteralSymbol(Token name) : Symbol(name)
{
    /// <summary>Whether some type declares it with fields.</summary>
    public bool HasFields { get; set; }

    /// <summary>The named types in whose declaration it stands among literals with fields.</summary>
    public List<TypeSymbol> Unions { get; } = [];

    public override string Description => "a literal";
}

/// <param name="owner">The agent that declares it; null at the top level.</param>
internal abstract class MacroSymbol(MacroSyntax syntax, AgentInstance? owner) : Symbol(syntax.Name)
{
    public MacroSyntax Syntax { get; } = syntax;

    public AgentInstance? Owner { get; } = owner;

    public bool IsExpanded { get; set; }

    public static MacroSymbol Of(MacroSyntax syntax, AgentInstance? owner) =>
        syntax is BlockSyntax ? new BlockSymbol(syntax, owner) : new DefinitionSymbol(syntax, owner);
}

internal sealed class DefinitionSymbol(MacroSyntax syntax, AgentInstance? owner) : MacroSymbol(syntax, owner)
{
    public override string Description => "a definition";
}

internal sealed class BlockSymbol(MacroSyntax syntax, AgentInstance? owner) : MacroSymbol(syntax, owner)
{
    public override string Description => "a block";
}

/// <summary>A plain variable or an array.</summary>
internal sealed class VariableSymbol(VariableSyntax syntax) : Symbol(syntax.Name)
{
    public VariableSyntax Syntax { get; } = syntax;

    /// <summary>With that of its agent.</summary>
    public string FullName { get; set; } = "";

    public Domain? Type { get; set; }

    public Domain[] Dimensions { get; set; } = [];

    public Variable? Variable { get; set; }

    /// <summary>For sets it has one more dimension, that of their elements.</summary>
    public VariableArray? Array { get; set; }

    public override string Description => "a variable";

    public Term At(Expression[] indices, SourcePosition position) => Type!.Element is not null
        ? new StoredSet(Array!, indices, position).Value
        : new ValueTerm(Array is null ? new Read(Variable!) { Position = position } : Expressions.Element(Array, indices, position), Type);
}

/// <summary>A channel or an array of them.</summary>
internal sealed class ChannelSymbol(ChannelSyntax syntax) : Symbol(syntax.Name)
{
    public ChannelSyntax Syntax { get; } = syntax;

    public Family<ChannelInstance> Channels { get; } = new();

    public override string Description => "a channel";
}

internal sealed class AgentSymbol(AgentSyntax syntax) : Symbol(syntax.Name)
{
    public AgentSyntax Syntax { get; } = syntax;

    public Family<AgentInstance> Instances { get; } = new();

    public override string Description => Syntax.IsAgent ? "an agent" : Syntax.IsWorld ? "a world" : "an attitude";
}

/// <summary>A name that a file with worlds has at its top level: a world, a label, or <c>world</c> itself.</summary>
internal sealed class WorldSymbol(Token name, string description) : Symbol(name)
{
    /// <summary>The worlds of this name, if it names any.</summary>
    public AgentSymbol? Worlds { get; init; }

    public bool IsLabel { get; init; }

    public override string Description => description;
}

/// <summary>One agent of a declaration, with the values of its indices.</summary>
internal sealed class AgentInstance
{
    public AgentInstance(int index, string name, AgentSyntax syntax, Scope binders) =>
        (Index, Name, Syntax, Scope) = (index, name, syntax, binders.Inside(this));

    public int Index { get; }

    public string Name { get; }

    public AgentSyntax Syntax { get; }

    public Scope Scope { get; }

    public Dictionary<string, Symbol> Members { get; } = [];

    /// <summary>Its own variables, and later those that it observes.</summary>
    public List<Variable> LocalState { get; } = [];

    /// <summary>Made once the local state is known.</summary>
    public Agent Agent { get; set; } = null!;
}

/// <summary>Things of one name that constant indices tell apart.</summary>
internal sealed class Family<T>
    where T : class
{
    private readonly Dictionary<string, T> byIndices = [];

    public List<T> Members { get; } = [];

    public List<long[]> Indices { get; } = [];

    /// <summary>The type of each index; null while there is no member.</summary>
    public Domain[]? Types { get; set; }

    /// <summary>Whether an error in the declaration has left members out.</summary>
    public bool IsBroken { get; set; }

    public void Add(long[] indices, T member)
    {
        byIndices[Naming.Indices(indices)] = member;
        Members.Add(member);
        Indices.Add(indices);
    }

    public T? Find(long[] indices) => byIndices.GetValueOrDefault(Naming.Indices(indices));
}

/// <summary>The names that the model's parts get.</summary>
internal static class Naming
{
    /// <summary>Backquotes stay only where the name could be taken for a path, so that no two parts get one name.</summary>
    public static string Of(Token name) => name.Text.AsSpan().IndexOfAny('.', '[') < 0 ? name.Text : $"`{name.Text}`";

    /// <summary>A name with the values of its binders, such as <c>put[2,3]</c>.</summary>
    public static string Of(Token name, Term[] indices) => Of(name) + (indices.Length == 0 ? "" : $"[{string.Join(',', indices.Select(Elaborator.TextOf))}]");

    /// <param name="types">Null for integers.</param>
    public static string Indices(long[] indices, Domain[]? types = null)
    {
        string text = "";
        for (int i = 0; i < indices.Length; i++)
        {
            text += (i == 0 ? "[" : ",") + (types?[i] ?? Term.Integer).Format(indices[i]);
        }

        return text.Length == 0 ? text : text + "]";
    }

    /// <summary>The indices of the cell at an offset, in row-major order.</summary>
    public static long[] IndicesAt(long offset, Interval[] dimensions)
    {
        long[] indices = new long[dimensions.Length];
        for (int i = indices.Length - 1; i >= 0; i--)
        {
            indices[i] = dimensions[i].Low + (offset % dimensions[i].Size);
            offset /= dimensions[i].Size;
        }

        return indices;
    }
}
