using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A coalition that sees the whole state needs no memory for one temporal operator, so its power is a fixpoint of single steps.</summary>
internal static class PerfectInformation
{
    /// <summary>No user can write this name, and the operands never use it freely.</summary>
    private const string Won = "`won`";

    public static bool IsOneOperator(Coalition formula) =>
        formula.Path.IsStateFormula() || (Positive(formula.Path) is (Next or Until or Release) and var path && path.Children.All(Formulas.IsStateFormula));

    /// <summary>The same formula, with coalitions over X alone.</summary>
    public static Formula AsFixpoint(Coalition formula)
    {
        var step = new Coalition(formula.Agents, new Next(new FixpointVariable(Won)));
        return Positive(formula.Path) switch
        {
            Until until => new Fixpoint(IsLeast: true, Won, Formulas.Or(until.Right, Formulas.And(until.Left, step))),
            Release release => new Fixpoint(IsLeast: false, Won, Formulas.And(release.Right, Formulas.Or(release.Left, step))),
            Next next => new Coalition(formula.Agents, next),
            var now => now,
        };
    }

    /// <summary>Moves a negation past the outermost temporal operator.</summary>
    public static Formula Positive(Formula path) => path switch
    {
        Negation { Operand: Negation twice } => Positive(twice.Operand),
        Negation { Operand: Next next } => new Next(Formulas.Not(next.Operand)),
        Negation { Operand: Until until } => new Release(Formulas.Not(until.Left), Formulas.Not(until.Right)),
        Negation { Operand: Release release } => new Until(Formulas.Not(release.Left), Formulas.Not(release.Right)),
        _ => path,
    };
}
