namespace ExplicitCheck.Formats.Iis;

// The operators on values, and the connectives, which join values and formulas alike.
internal abstract partial class Elaborator
{
    private Term Prefix(PrefixSyntax syntax, Scope scope) => syntax.Operator.Text switch
    {
        "-" => Term.Number(Expressions.Binary(BinaryOperator.Subtract, new Constant(0), Value(syntax.Operand, scope, Term.Integer), syntax.Span.Position)),
        "!" => Negate(Logical(syntax.Operand, scope)).Term,
        _ => Temporal(syntax, scope),
    };

    private Term Infix(InfixSyntax syntax, Scope scope)
    {
        string symbol = syntax.Operator.Text;
        SourcePosition position = syntax.Operator.Span.Position;
        switch (symbol)
        {
            case "&&" or "||" or "->":
                return Connective(syntax, scope);
            case "~>":
                return LeadsTo(syntax, scope);
            case "U" or "R" or "W":
                return Until(syntax, scope);
            case "<->":
                return Equivalence(Logical(syntax.Children[0], scope), Logical(syntax.Children[1], scope));
            case "==" or "!=":
                Term equality = Equality(syntax, scope);
                return symbol == "==" ? equality : Negate(new Operand(equality, syntax, scope)).Term;
            case "in":
                return Membership(syntax, scope);
        }

        Written[] operands = [.. syntax.Children.Select(operand => new Written(Elaborate(operand, scope), operand.Span))];
        if (symbol is "+" or "-" or "*")
        {
            return Combine(symbol, operands, position);
        }

        BinaryOperator @operator = symbol switch
        {
            "/" => BinaryOperator.Divide,
            "%" => BinaryOperator.Remainder,
            "<" => BinaryOperator.Less,
            "<=" => BinaryOperator.LessOrEqual,
            ">" => BinaryOperator.Greater,
            _ => BinaryOperator.GreaterOrEqual,
        };
        bool isComparison = @operator > BinaryOperator.Equal;
        return isComparison && Array.Exists(operands, operand => IsSet(operand.Term)) ? CompareSets(@operator, operands[0], operands[1])
            : isComparison && Array.Exists(operands, operand => IsEnumerated(operand.Term))
                ? Error(syntax.Operator.Span, $"'{symbol}' compares integers; enumerations have only '==' and '!='")
            : OnIntegers(@operator, operands[0], operands[1], position);
    }

    private ValueTerm OnIntegers(BinaryOperator @operator, Written left, Written right, SourcePosition position)
    {
        // One message is enough for one operator.
        Expression first = Coerce(left.Term, Term.Integer, left.Span);
        Expression second = Coerce(right.Term, ReferenceEquals(first, Term.Unknown.Expression) ? null : Term.Integer, right.Span);
        return new ValueTerm(Expressions.Binary(@operator, first, second, position), @operator > BinaryOperator.Equal ? Domain.Boolean : Term.Integer);
    }

    private static bool IsEnumerated(Term term) =>
        term is LiteralTerm or RecordTerm or ChoiceTerm or ValueTerm { Type.Kind: DomainKind.Enumeration or DomainKind.Union, Alternative: null };

    private Term Equality(InfixSyntax syntax, Scope scope)
    {
        ExpressionSyntax first = syntax.Children[0], second = syntax.Children[1];
        Term left = Elaborate(first, scope);
        long before = steps;
        Term right = Elaborate(second, scope);
        if (left is FormulaTerm || right is FormulaTerm)
        {
            return Equivalence(AsOperand(left, first, scope), AsOperand(right, second, scope));
        }

        if (IsSet(left) || IsSet(right))
        {
            return CompareSets(BinaryOperator.Equal, new Written(left, first.Span), new Written(right, second.Span));
        }

        if (left is ValueTerm { Type: { Kind: DomainKind.Enumeration } ours } a && right is ValueTerm { Type: { Kind: DomainKind.Enumeration } theirs } b
            && !Fits(ours, theirs) && ours.Size == theirs.Size && ours.Literals.All(literal => NumberOf(literal, theirs) >= 0))
        {
            // Another format may number the same literals in two ways.
            Spend(ours.Size * (steps - before + a.Expression.Descendants().Count()), syntax.Span);
            return Term.Truth(Expressions.Any(ours.Literals.Select((literal, i) => Expressions.All(
                Expressions.Binary(BinaryOperator.Equal, a.Expression, new Constant(i)),
                Expressions.Binary(BinaryOperator.Equal, b.Expression, new Constant(NumberOf(literal, theirs)))))));
        }

        (Term typed, Written literal) = left is RecordTerm ? (right, new Written(left, first.Span)) : (left, new Written(right, second.Span));
        if (typed is ValueTerm known && TestIfFitting(
            literal, known.Type, Scalars.Evaluated(known.Expression), number => Expressions.Binary(BinaryOperator.Equal, known.Expression, number)) is { } test)
        {
            return test;
        }

        Domain? type = CommonType(left, right, syntax.Operator.Span);
        return Term.Truth(Expressions.Binary(BinaryOperator.Equal, Coerce(left, type, first.Span), Coerce(right, type, second.Span)));
    }

    private Term Equivalence(Operand left, Operand right) =>
        left.Term is ValueTerm a && right.Term is ValueTerm b
            ? Term.Truth(Expressions.Binary(BinaryOperator.Equal, a.Expression, b.Expression))
            : new FormulaTerm(new Equivalence(FormulaOf(left), FormulaOf(right)));

    private Term Connective(InfixSyntax syntax, Scope scope)
    {
        bool isConjunction = syntax.Operator.Text == "&&", wasDead = IsDead;
        List<Operand> operands = [];
        for (int i = 0; i < syntax.Children.Count; i++)
        {
            Operand operand = Logical(syntax.Children[i], scope);
            Collect(operands, i == 0 && syntax.Operator.Text == "->" ? Negate(NotePremise(operand)) : operand, isConjunction);
        }

        IsDead = wasDead;
        return Join(operands, isConjunction);
    }

    private Term Quantifier(QuantifierSyntax syntax, Scope scope)
    {
        string keyword = syntax.Keyword.Text;
        if (keyword is "min" or "max")
        {
            return Extreme(syntax, scope);
        }

        if (keyword is "count" or "sum")
        {
            List<Expression> terms = [];
            UnrollWhere(syntax.Binders, scope, (inner, values, when) =>
            {
                Expression term = Value(syntax.Body, inner, keyword == "sum" ? Term.Integer : Domain.Boolean);
                terms.Add(!IsReal(values) ? Expressions.All(when, Expressions.False)
                    : when is Constant || keyword == "sum" ? Expressions.Conditional(when, term, Expressions.False)
                    : Expressions.All(when, term));
            });
            return Term.Number(Expressions.Sum(terms, syntax.Span.Position));
        }

        bool isConjunction = keyword == "forall", wasDead = IsDead;
        List<Operand> operands = [];
        UnrollWhere(syntax.Binders, scope, (inner, values, when) =>
        {
            IsDead |= IsDecided(operands, isConjunction);
            Operand operand = Logical(syntax.Body, inner);
            if (when is not Models.Constant)
            {
                // The binders, read as a condition, are the text of the test for membership.
                var test = new Operand(Term.Truth(when), new InfixSyntax(syntax.Keyword, [.. syntax.Binders.SelectMany(AsCondition)]), inner);
                test = isConjunction ? Negate(test) : test;
                operand = IsReal(values) ? operand with { Term = Join([test, operand], !isConjunction) } : test with { Positive = null };
            }

            if (IsReal(values) || when is not Models.Constant)
            {
                Collect(operands, operand, isConjunction);
            }
        });
        IsDead = wasDead;
        return Join(operands, isConjunction);

        static ExpressionSyntax[] AsCondition(ExpressionSyntax binder) => [new NameSyntax(((BinderSyntax)binder).Name), binder.Children[0]];
    }

    /// <summary>Whether a visit of <see cref="Unroll"/> has values, and is not only for finding mistakes.</summary>
    public static bool IsReal(Term[] values) => !Array.Exists(values, value => value == Term.Unknown);

    private static bool IsDecided(List<Operand> operands, bool isConjunction) =>
        operands is [.., { Term: ValueTerm { Expression: Constant last } }] && last.Value != 0 != isConjunction;

    /// <summary>Keeps the operands up to a constant that decides. What follows that is dead code.</summary>
    private void Collect(List<Operand> operands, Operand operand, bool isConjunction)
    {
        if (!IsDecided(operands, isConjunction))
        {
            operands.Add(operand);
        }

        IsDead |= IsDecided(operands, isConjunction);
    }

    private Term Conditional(ExpressionSyntax syntax, Scope scope)
    {
        long before = steps;
        Operand condition = Logical(syntax.Children[0], scope);
        long conditionSize = steps - before;
        Expression? test = (condition.Term as ValueTerm)?.Expression;
        bool wasDead = IsDead;
        IsDead = wasDead || test is Constant { Value: 0 };
        Term then = Elaborate(syntax.Children[1], scope);
        IsDead = wasDead || test is Constant { Value: not 0 };
        Term otherwise = Elaborate(syntax.Children[2], scope);
        IsDead = wasDead;
        if (test is null || then is FormulaTerm || otherwise is FormulaTerm)
        {
            Operand first = AsOperand(then, syntax.Children[1], scope), second = AsOperand(otherwise, syntax.Children[2], scope);
            if (test is Constant constant)
            {
                return constant.Value != 0 ? first.Term : second.Term;
            }

            Spend(conditionSize, syntax.Span);
            return new FormulaTerm(Formulas.Or(
                FormulaOf(new Operand(Join([condition, first], isConjunction: true), null, scope)),
                FormulaOf(new Operand(Join([Negate(condition), second], isConjunction: true), null, scope))));
        }

        return Select(test, new Written(then, syntax.Children[1].Span), new Written(otherwise, syntax.Children[2].Span), syntax.Span);
    }

    protected Term Select(Expression test, Term then, Term otherwise, TextSpan span) =>
        Select(test, new Written(then, span), new Written(otherwise, span), span);

    private Term Select(Expression test, Written first, Written second, TextSpan span)
    {
        (Term then, Term otherwise) = (first.Term, second.Term);
        bool hasType = then is ValueTerm { Type: not null } || otherwise is ValueTerm { Type: not null };
        bool hasFields = hasType && LeavesOf(then).Concat(LeavesOf(otherwise)).Any(leaf => leaf is RecordTerm);
        if (IsSet(then) || IsSet(otherwise) || hasFields || (!hasType && (then is not ValueTerm || otherwise is not ValueTerm)))
        {
            return new ChoiceTerm(test, then, otherwise);
        }

        Domain? type = CommonType(then, otherwise, span);
        return new ValueTerm(Expressions.Conditional(test, Coerce(then, type, first.Span), Coerce(otherwise, type, second.Span)), type);
    }

    private Operand Logical(ExpressionSyntax syntax, Scope scope) => AsOperand(Elaborate(syntax, scope), syntax, scope);

    private Operand AsOperand(Term term, ExpressionSyntax syntax, Scope scope) =>
        new(term is FormulaTerm or ValueTerm { Type.Kind: DomainKind.Boolean } ? term : Term.Truth(Coerce(term, Domain.Boolean, syntax.Span)), syntax, scope);

    private static Operand Negate(Operand operand) => operand with
    {
        Term = operand.Term is ValueTerm value
            ? Term.Truth(Expressions.Not(value.Expression))
            : new FormulaTerm(Formulas.Not(((FormulaTerm)operand.Term).Formula)),
        Positive = operand,
    };

    /// <summary>A condition or a formula, with the place where it was written, if it was.</summary>
    private sealed record Operand(Term Term, ExpressionSyntax? Syntax, Scope Scope)
    {
        /// <summary>What the text says, where this is its negation.</summary>
        public Operand? Positive { get; init; }
    }
}
