namespace ExplicitCheck.Models;

/// <summary>Turns the parts of a formula that one state settles into conditions.</summary>
internal static class Propositions
{
    private static readonly Bounds Domains = new();

    /// <summary>The formula as one condition; null if it speaks of knowledge or deadlock, or if stopping early could pass over a fault.</summary>
    public static Expression? AsCondition(Formula formula)
    {
        if (formula is Atom atom)
        {
            return Domains.MayFault(atom.Condition) ? null : atom.Condition;
        }

        if (formula is not (Negation or Conjunction or Disjunction or Equivalence))
        {
            return null;
        }

        Expression[] operands = [.. formula.Children.Select(AsCondition).TakeWhile(operand => operand is not null)!];
        return operands.Length < formula.Children.Count ? null : formula switch
        {
            Negation => Expressions.Not(operands[0]),
            Conjunction => Expressions.All(operands),
            Disjunction => Expressions.Any(operands),
            _ => Expressions.Binary(BinaryOperator.Equal, operands[0], operands[1]),
        };
    }

    /// <summary>
    /// A condition that every state of the target satisfies, and on which every knower in it agrees from state to look-alike state.
    /// So the states that break it have no bearing on the target.
    /// </summary>
    public static Expression Relevance(Target target)
    {
        List<HashSet<Variable>> views = [.. target.Formula.Descendants().OfType<Knowledge>().SelectMany(Views).Select(view => view.ToHashSet())];
        return views.Count == 0 || target.Formula.Conditions().Any(Domains.MayFault)
            ? Expressions.True
            : Expressions.All(Implied(target.Formula, target.Value).Where(condition => views.TrueForAll(view => condition.Reads().All(view.Contains))));
    }

    /// <summary>The sets of variables by which the operator tells states apart.</summary>
    public static IEnumerable<IEnumerable<Variable>> Views(Knowledge formula) => formula.Kind == KnowledgeKind.Distributed
        ? [formula.Agents.SelectMany(agent => agent.LocalState)]
        : formula.Agents.Select(agent => agent.LocalState.AsEnumerable());

    private static IEnumerable<Expression> Implied(Formula formula, bool value) => formula switch
    {
        Atom atom => Implied(atom.Condition, value),
        Negation negation => Implied(negation.Operand, !value),
        Conjunction or Disjunction when value == formula is Conjunction => formula.Children.SelectMany(operand => Implied(operand, value)),
        _ => [],
    };

    private static IEnumerable<Expression> Implied(Expression condition, bool value) => condition switch
    {
        Not not => Implied(not.Operand, !value),
        All or Any when value == condition is All => condition.Children.SelectMany(operand => Implied(operand, value)),
        _ => [value ? condition : Expressions.Not(condition)],
    };
}
