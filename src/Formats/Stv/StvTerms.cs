namespace ExplicitCheck.Formats.Stv;

/// <summary>Translates numbers and conditions.</summary>
/// <param name="read">The value of a name.</param>
internal sealed class StvTerms(Func<Lexeme, Expression> read)
{
    /// <summary>What STV reads for a name that has no value.</summary>
    public const long Missing = -1;

    /// <summary>Told of each knowledge or entropy operator, which is simply true in a guard.</summary>
    public Action<TermSyntax>? OnEpistemic { get; init; }

    public static Expression ValueOf(Variable variable) =>
        variable.Domain.Absent is long absent and not Missing
            ? Expressions.Conditional(Expressions.Is(variable, absent), new Constant(Missing), new Read(variable))
            : new Read(variable);

    public Expression Number(TermSyntax term) => TreeLimits.Checked(NumberOf(term), term.Head.Position);

    public Expression Condition(TermSyntax term) => TreeLimits.Checked(ConditionOf(term), term.Head.Position);

    private Expression NumberOf(TermSyntax term) => term switch
    {
        NumberTerm number => new Constant(number.Value),
        NameTerm => read(term.Head),
        OperatorTerm { Head.Text: "+" } sum => Expressions.Sum(sum.Operands.Select(NumberOf), sum.Head.Position),
        OperatorTerm { Head.Text: "-" or "*" or "/" or "%" } operation => Apply(operation),
        _ => throw term.Head.Refusal("a condition stands where a number is needed"),
    };

    private Expression ConditionOf(TermSyntax term)
    {
        switch (term)
        {
            case OperatorTerm { Head.Text: "!" } not:
                return Expressions.Not(ConditionOf(not.Operands[0]));
            case OperatorTerm { Head.Text: "&&" } all:
                return Expressions.All([.. all.Operands.Select(ConditionOf)]);
            case OperatorTerm { Head.Text: "||" } any:
                return Expressions.Any([.. any.Operands.Select(ConditionOf)]);
            case OperatorTerm { Operator: >= BinaryOperator.Equal } comparison:
                return Apply(comparison);
            case KnowsTerm or EntropyTerm:
                OnEpistemic?.Invoke(term);
                return Expressions.True;
            default:
                return Expressions.Binary(BinaryOperator.NotEqual, NumberOf(term), new Constant(0));
        }
    }

    private Expression Apply(OperatorTerm term) =>
        Expressions.Binary(term.Operator!.Value, NumberOf(term.Operands[0]), NumberOf(term.Operands[1]), term.Head.Position);
}
