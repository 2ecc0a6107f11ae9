namespace ExplicitCheck.Formats.Iis;

/// <summary>The names that a place in the text sees besides the top level: a chain of bindings, innermost first.</summary>
internal sealed class Scope
{
    private readonly Scope? outer;
    private readonly Binding? binding;

    private Scope(Scope? outer, Binding? binding, AgentInstance? agent, Expansion? expansion) =>
        (this.outer, this.binding, Agent, Expansion) = (outer, binding, agent, expansion);

    public static Scope Top { get; } = new(null, null, null, null);

    /// <summary>The agent in whose body this is.</summary>
    public AgentInstance? Agent { get; }

    /// <summary>The definition in whose body this is.</summary>
    public Expansion? Expansion { get; }

    public bool HasBindings => binding is not null;

    public IEnumerable<string> Names => binding is null ? [] : outer!.Names.Prepend(binding.Name);

    public Scope With(Binding inner) => new(this, inner, Agent, Expansion);

    public Scope Inside(AgentInstance agent) => new(outer, binding, agent, Expansion);

    /// <summary>The scope of the body of a definition or a block that is used here.</summary>
    public Scope Expand(MacroSymbol macro) =>
        new(macro.Owner?.Scope.outer, macro.Owner?.Scope.binding, macro.Owner, new Expansion(macro.Syntax, Expansion));

    public Binding? Find(string name)
    {
        Scope scope = this;
        while (scope.binding is not null && scope.binding.Name != name)
        {
            scope = scope.outer!;
        }

        return scope.binding;
    }
}

/// <summary>A definition or a block being expanded, and the one whose body uses it.</summary>
internal sealed record Expansion(MacroSyntax Macro, Expansion? User);

internal abstract record Binding(string Name);

/// <summary>A binder with its present value, or the variable of a fixpoint.</summary>
internal sealed record ValueBinding(string Name, Term Value) : Binding(Name)
{
    /// <summary>The type that a binder ranges over, unless its values leave that to their use.</summary>
    public Domain? Type { get; init; }
}

/// <summary>A parameter of a definition. The argument is elaborated anew at each mention, in the scope where it was written.</summary>
internal sealed record ArgumentBinding(string Name, ExpressionSyntax Argument, Scope Scope) : Binding(Name)
{
    /// <summary>Its meaning, if that is a set, which is costly to make and often mentioned for each of its own members.</summary>
    public SetTerm? Set { get; set; }
}

/// <summary>One name of a path such as <c>Link[i].queue[0]</c>, with its indices. Arguments can give the two different scopes.</summary>
internal sealed record Segment(Token Name, Scope Scope, IReadOnlyList<ExpressionSyntax> Indices, Scope IndexScope)
{
    public string Text => Name.Text;

    public TextSpan Span => Name.Span;

    public bool IsPattern => Indices.Any(index => index is RangeSyntax or WordSyntax { Word: "*" });
}
