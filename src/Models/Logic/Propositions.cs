namespace ExplicitCheck.Models;

/// <summary>Turns the parts of a formula that one state settles into conditions.</summary>
internal static class Propositions
{
    private static readonly Bounds Domains = new();

    /// <summary>The formula as one condition; null if it speaks of knowledge or deadlock, or if stopping early could pass over a fault.</summary>
    public static Expression? AsCondition(this Formula formula) =>
        formula is Atom atom ? atom.Condition : formula.AsCondition(condition => Domains.MayFault(condition) ? null : condition);

    /// <summary>Connectives over atoms as one condition; null if it has any other part, or an atom is refused.</summary>
    public static Expression? AsCondition(this Formula formula, Func<Expression, Expression?> ofAtom)
    {
        if (!formula.IsConnective())
        {
            return formula is Atom atom ? ofAtom(atom.Condition) : null;
        }

        Expression[] operands = [.. formula.Children.Select(operand => operand.AsCondition(ofAtom)).TakeWhile(operand => operand is not null)!];
        return operands.Length < formula.Children.Count ? null : formula switch
        {
            Negation => Expressions.Not(operands[0]),
            Conjunction => Expressions.All(operands),
            Disjunction => Expressions.Any(operands),
            Equivalence => Expressions.Binary(BinaryOperator.Equal, operands[0], operands[1]),
            _ => throw InternalErrorException.Unhandled(formula),
        };
    }

    /// <summary>
    /// A condition that every state of the target satisfies, and on which every knower in it agrees from state to look-alike state.
    /// So the states that break it have no bearing on the target.
    /// </summary>
    public static Expression Relevance(Target target)
    {
        SpecProfile profile = SpecProfile.Of(target.Formula);
        Func<Expression, bool> isSeen = profile.Knowledge.SeenByAll().Settles();
        return !profile.Knowledge.SelectMany(Views.Viewers).Any() || profile.Conditions.Any(Domains.MayFault)
            ? Expressions.True
            : Expressions.All(target.Formula.Implied(target.Value).SelectMany(condition => condition.Factors()).Where(isSeen));
    }

    /// <summary>Conditions that hold, in this order, wherever the formula has the value.</summary>
    public static IEnumerable<Expression> Implied(this Formula formula, bool value) => formula switch
    {
        Atom atom => [value ? atom.Condition : Expressions.Not(atom.Condition)],
        Negation negation => Implied(negation.Operand, !value),
        Conjunction or Disjunction when value == formula is Conjunction => formula.Children.SelectMany(operand => Implied(operand, value)),
        _ => [],
    };
}
