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
    public override string Description => "a literal";
}

internal sealed class DefinitionSymbol(DefinitionSyntax syntax) : Symbol(syntax.Name)
{
    public DefinitionSyntax Syntax { get; } = syntax;

    public bool IsExpanded { get; set; }

    public override string Description => "a definition";
}

/// <summary>A plain variable or an array.</summary>
internal sealed class VariableSymbol(VariableSyntax syntax) : Symbol(syntax.Name)
{
    public VariableSyntax Syntax { get; } = syntax;

    public Variable? Variable { get; set; }

    public VariableArray? Array { get; set; }

    public override string Description => "a variable";
}

/// <summary>A channel or an array of them.</summary>
internal sealed class ChannelSymbol(ChannelSyntax syntax) : Symbol(syntax.Name)
{
    public ChannelSyntax Syntax { get; } = syntax;

    public Family<Channel> Channels { get; } = new();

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

    public static string Indices(long[] indices)
    {
        string text = "";
        foreach (long index in indices)
        {
            text += (text.Length == 0 ? "[" : ",") + index.ToString(System.Globalization.CultureInfo.InvariantCulture);
        }

        return text.Length == 0 ? text : text + "]";
    }
}
