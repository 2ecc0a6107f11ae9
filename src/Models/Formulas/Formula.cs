namespace ExplicitCheck.Models;

/// <summary>
/// A formula of CTL*K with fixpoints and coalitions. A path operator stands only under a <see cref="Quantified"/> or a
/// <see cref="Coalition"/>: readers put in the implicit A. Formulas compare by structure, whatever their text.
/// Make them with <see cref="Formulas"/>.
/// </summary>
internal abstract record Formula
{
    /// <summary>How the user wrote this part, where a reader knows: shorter than its expansion, and more familiar.</summary>
    public string? Text { get; init; }

    public virtual IReadOnlyList<Formula> Children => [];

    public virtual bool Equals(Formula? other) => other is not null && EqualityContract == other.EqualityContract;

    public override int GetHashCode() => EqualityContract.GetHashCode();

    public sealed override string ToString() => FormulaText.Of(this);
}

/// <summary>A condition on one state. It is evaluated in every reachable state, and a fault there is a model fault.</summary>
internal sealed record Atom(Expression Condition) : Formula;

internal sealed record Deadlock : Formula;

internal sealed record Negation(Formula Operand) : Formula
{
    public override IReadOnlyList<Formula> Children => [Operand];
}

internal sealed record Conjunction(ValueList<Formula> Operands) : Formula
{
    public override IReadOnlyList<Formula> Children => Operands;
}

internal sealed record Disjunction(ValueList<Formula> Operands) : Formula
{
    public override IReadOnlyList<Formula> Children => Operands;
}

internal sealed record Equivalence(Formula Left, Formula Right) : Formula
{
    public override IReadOnlyList<Formula> Children => [Left, Right];
}

internal sealed record Next(Formula Operand) : Formula
{
    public override IReadOnlyList<Formula> Children => [Operand];
}

/// <summary><c>F f</c> is <c>true U f</c>.</summary>
internal sealed record Until(Formula Left, Formula Right) : Formula
{
    public bool IsEventually => Left == Formulas.True;

    public override IReadOnlyList<Formula> Children => [Left, Right];
}

/// <summary><c>G f</c> is <c>false R f</c>, and <c>f W g</c> is <c>g R (f || g)</c>.</summary>
internal sealed record Release(Formula Left, Formula Right) : Formula
{
    public bool IsAlways => Left == Formulas.False;

    public override IReadOnlyList<Formula> Children => [Left, Right];
}

/// <summary>A or E: all or some of the fair runs from a state.</summary>
internal sealed record Quantified(bool IsUniversal, Formula Path) : Formula
{
    public override IReadOnlyList<Formula> Children => [Path];
}

internal enum KnowledgeKind
{
    /// <summary>Each agent knows. For one agent this is K.</summary>
    Everybody,

    /// <summary>The agents pool their local states. For no agents, the operand holds in every reachable state.</summary>
    Distributed,

    Common,
}

/// <summary>Ranges over all reachable states, fair or not.</summary>
internal sealed record Knowledge(KnowledgeKind Kind, ValueList<Agent> Agents, Formula Operand) : Formula
{
    public override IReadOnlyList<Formula> Children => [Operand];
}

/// <summary>The variable stands in the body under an even number of negations, and under no equivalence.</summary>
internal sealed record Fixpoint(bool IsLeast, string Variable, Formula Body) : Formula
{
    public override IReadOnlyList<Formula> Children => [Body];
}

/// <summary>Refers to the innermost <see cref="Fixpoint"/> of that name.</summary>
internal sealed record FixpointVariable(string Name) : Formula;

/// <summary>The agents can enforce the path formula.</summary>
internal sealed record Coalition(ValueList<Agent> Agents, Formula Path) : Formula
{
    /// <summary>Whether each member's pick depends on its local state alone. Otherwise it sees the whole state.</summary>
    public bool IsUniform { get; init; }

    /// <summary>For a uniform one under connectives alone: one strategy must serve all initial states, and the answer is the same in every state.</summary>
    public bool IsOutermost { get; init; }

    public override IReadOnlyList<Formula> Children => [Path];
}
