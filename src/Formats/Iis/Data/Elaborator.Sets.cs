namespace ExplicitCheck.Formats.Iis;

// The operators on sets.
internal abstract partial class Elaborator
{
    private ListTerm List(SetSyntax syntax, Scope scope) =>
        new([.. syntax.Children.Select(member => (new Written(Elaborate(member, scope), member.Span), Expressions.True))], Expressions.True);

    private Term Comprehension(ComprehensionSyntax syntax, Scope scope)
    {
        List<(Written Member, Expression When)> members = [];
        List<Expression> checks = [];
        Domain? type = null;
        UnrollWhere([syntax.Binder], scope, (inner, values, when) =>
        {
            Expression condition = Expressions.All(when, Condition(syntax.Condition, inner));
            condition = IsReal(values) ? condition : Expressions.All(when, Expressions.False);
            checks.Add(Scalars.Evaluated(condition));
            type = ((ValueBinding)inner.Find(syntax.Binder.Name.Text)!).Type;
            if (IsReal(values) && (type is null || condition is not Constant { Value: 0 }))
            {
                members.Add((new Written(values[0], syntax.Binder.Span), condition));
            }
        });
        if (type is null)
        {
            return new ListTerm([.. members], Expressions.All(checks));
        }

        var set = new SetTerm(type, Expressions.All(checks));
        members.ForEach(member => set.Add(Coerce(member.Member.Term, type, syntax.Span), member.When));
        return set;
    }

    /// <summary>The operator <c>+</c>, <c>-</c> or <c>*</c>, on integers or on sets.</summary>
    public Term Combine(string symbol, Written[] operands, SourcePosition position)
    {
        if (Array.Exists(operands, operand => IsSet(operand.Term)) && !IsNumber(operands[0].Term))
        {
            return Array.TrueForAll(operands, operand => operand.Term is ListTerm or CombinationTerm or ChoiceTerm)
                ? new CombinationTerm(symbol, operands)
                : Combine(symbol, SetsOf(operands), operands[0].Span);
        }

        if (symbol == "+")
        {
            return Term.Number(Expressions.Sum(operands.Select(operand => Coerce(operand.Term, Term.Integer, operand.Span)), position));
        }

        return OnIntegers(symbol == "-" ? BinaryOperator.Subtract : BinaryOperator.Multiply, operands[0], operands[1], position);
    }

    private static bool IsNumber(Term term) =>
        term is ValueTerm { Type.Kind: DomainKind.Integer, Alternative: null } number && !Scalars.MayFault(number.Expression);

    private SetTerm Combine(string symbol, SetTerm[] operands, TextSpan span)
    {
        // An intersection is listed from the side that has fewer candidates.
        (SetTerm first, SetTerm last) = symbol == "*" && operands[0].Stored is not null ? (operands[1], operands[0]) : (operands[0], operands[^1]);
        var result = new SetTerm(first.Element, Expressions.All(operands.Select(operand => operand.Check)));
        foreach (SetMember member in symbol == "+" ? operands.SelectMany(operand => operand.Members) : first.Members)
        {
            Expression when = symbol == "+" ? member.When
                : Expressions.All(member.When, symbol == "*" ? last.Has(member.Value) : Expressions.Not(last.Has(member.Value)));
            result.Add(member.Value, Paid(when, span));
        }

        return result;
    }

    private Term Membership(InfixSyntax syntax, Scope scope)
    {
        (ExpressionSyntax left, ExpressionSyntax right) = (syntax.Children[0], syntax.Children[1]);
        if (left is PrefixSyntax { Operator.Text: "!" } negation
            && Elaborate(negation.Operand, scope) is not ValueTerm { Type: null or { Kind: DomainKind.Boolean } })
        {
            return Error(left.Span, "'!' binds tighter than 'in'; write !(x in s)");
        }

        Term member = Elaborate(left, scope);
        if (right is RangeSyntax)
        {
            Expression number = Coerce(member, Term.Integer, left.Span);
            Expression low = Value(right.Children[0], scope, Term.Integer), high = Value(right.Children[1], scope, Term.Integer);
            return Term.Truth(Expressions.All(
                Expressions.Binary(BinaryOperator.GreaterOrEqual, number, low),
                Scalars.Evaluated(high),
                Expressions.Binary(BinaryOperator.LessOrEqual, Paid(number, left.Span), high)));
        }

        if (IsType(right, scope))
        {
            return TypeOf(right, scope) is { } type ? IsOfType(new Written(member, left.Span), type) : Term.Unknown;
        }

        Term whole = Elaborate(right, scope);
        if (whole is SetTerm known && TestIfFitting(new Written(member, left.Span), known.Element, known.Check, known.Has) is { } test)
        {
            return test;
        }

        member = whole is SetTerm typed ? Prefer(member, type => Fits(type, typed.Element)) : member;
        Domain? element = TypeAmong([.. MembersOf(whole), member], syntax.Span);
        SetTerm set = AsSet(whole, element, right.Span);
        Expression value = Coerce(member, element, left.Span);
        return Term.Truth(element is null ? Term.Unknown.Expression : Paid(Expressions.All(Scalars.Evaluated(value), set.Check, set.Has(value)), syntax.Span));
    }

    private ValueTerm IsOfType(Written member, Domain type)
    {
        if (type.Element is { } element)
        {
            Domain? wide = TypeAmong([Sample(element), .. MembersOf(member.Term)], member.Span);
            SetTerm set = AsSet(member.Term, wide, member.Span);
            return Term.Truth(Expressions.All(set.Members.Select(inner => Scalars.Implies(
                inner.When, IsOfType(member with { Term = new ValueTerm(inner.Value, wide) }, element).Expression)).Prepend(set.Check)));
        }

        if (TestIfFitting(member, type, Expressions.True, _ => Expressions.True) is { } test)
        {
            return test;
        }

        Expression value = Coerce(member.Term, type, member.Span);
        Expression fits = type.Kind == DomainKind.Integer ? Scalars.IsIn(value, Scalars.RangeOf(type), Scalars.RangeOf(value)) : Expressions.True;
        return Term.Truth(Paid(Expressions.All(Scalars.Evaluated(value), fits), member.Span));
    }

    private ValueTerm CompareSets(BinaryOperator comparison, Written left, Written right)
    {
        if (comparison == BinaryOperator.Equal && left.Term is ValueTerm { Type: { } one } x && right.Term is ValueTerm { Type: { } other } y && one == other)
        {
            return Term.Truth(Expressions.Binary(comparison, x.Expression, y.Expression));
        }

        SetTerm[] sets = SetsOf([left, right]);
        (SetTerm a, SetTerm b) = comparison is BinaryOperator.Greater or BinaryOperator.GreaterOrEqual ? (sets[1], sets[0]) : (sets[0], sets[1]);
        Expression holds = comparison switch
        {
            BinaryOperator.Equal when a.Computed.Count + b.Computed.Count == 0 =>
                Expressions.All(a.Known.Keys.Union(b.Known.Keys).Select(value => Scalars.Iff(a.Has(new Constant(value)), b.Has(new Constant(value))))),
            BinaryOperator.Equal => Expressions.All(IsSubset(a, b), IsSubset(b, a)),
            BinaryOperator.Less or BinaryOperator.Greater => Expressions.All(IsSubset(a, b), Expressions.Not(IsSubset(b, a))),
            _ => IsSubset(a, b),
        };
        return Term.Truth(Expressions.All(sets[0].Check, sets[1].Check, Paid(holds, left.Span)));

        Expression IsSubset(SetTerm part, SetTerm whole) =>
            Expressions.All(part.Members.Select(member => Paid(Scalars.Implies(member.When, whole.Has(member.Value)), left.Span)));
    }

    private ValueTerm Size(Written operand)
    {
        SetTerm set = SetsOf([operand])[0];
        List<Expression> counts = [.. set.Known.Values];
        if (set.Computed.Count > 0)
        {
            var earlier = new SetTerm(set.Element, Expressions.True);
            foreach (SetMember member in set.Members)
            {
                counts.AddRange(member.Value is Constant ? [] : [Paid(Expressions.All(member.When, Expressions.Not(earlier.Has(member.Value))), operand.Span)]);
                earlier.Add(member.Value, member.When);
            }
        }

        return Term.Number(Scalars.After(set.Check, Paid(Scalars.Add(counts), operand.Span)));
    }
}
