namespace ExplicitCheck.Formats.Iis;

// The built-in functions on values: size, min and max.
internal abstract partial class Elaborator
{
    /// <summary>Null if the call names none of them.</summary>
    protected Term? Function(CallSyntax call, Scope scope) => (call.Name.Text, call.Children) switch
    {
        ("size", [var set]) => Size(new Written(Elaborate(set, scope), set.Span)),
        ("size", _) => Error(call.Name.Span, "'size' takes one set"),
        ("min" or "max", [_, _, ..]) =>
            Extreme(call.Name, [.. call.Children.Select(operand => new SetMember(Value(operand, scope, Term.Integer), Expressions.True))]),
        ("min" or "max", _) => Error(call.Name.Span, $"'{call.Name.Text}' takes two integers, or a binder as in {call.Name.Text}(x in s: x)"),
        _ => null,
    };

    private ValueTerm Extreme(QuantifierSyntax syntax, Scope scope)
    {
        List<SetMember> candidates = [];
        UnrollWhere(syntax.Binders, scope, (inner, values, when) =>
        {
            Expression value = Value(syntax.Body, inner, Term.Integer);
            candidates.Add(IsReal(values) ? new SetMember(value, when) : new SetMember(Expressions.False, Expressions.All(when, Expressions.False)));
        });
        return Extreme(syntax.Keyword, candidates);
    }

    /// <summary>
    /// The first candidate that no later one beats. Nesting the operator for two would double the result with each candidate.
    /// Constants are put in order, so that they need not be compared.
    /// </summary>
    private ValueTerm Extreme(Token name, List<SetMember> candidates)
    {
        bool isLeast = name.Text == "min";
        BinaryOperator beats = isLeast ? BinaryOperator.LessOrEqual : BinaryOperator.GreaterOrEqual;
        Expression check =
            Expressions.All(candidates.Select(candidate => Scalars.Evaluated(Expressions.Conditional(candidate.When, candidate.Value, Expressions.False))));
        List<SetMember> constants = [.. candidates.Where(candidate => candidate is { Value: Models.Constant, When: not Constant { Value: 0 } })
            .GroupBy(candidate => ((Constant)candidate.Value).Value).OrderBy(alike => isLeast ? alike.Key : ~alike.Key)
            .Select(alike => new SetMember(alike.First().Value, Expressions.Any(alike.Select(candidate => candidate.When))))];
        int certain = constants.FindIndex(candidate => candidate.When is Constant { Value: not 0 });
        List<SetMember> rivals =
            [.. candidates.Where(candidate => candidate is { Value: not Models.Constant, When: not Constant { Value: 0 } })];
        rivals.AddRange(certain < 0 ? constants : constants[..(certain + 1)]);
        Problems.Require(rivals.Count, InputLimits.Nesting, $"values to compare in one '{name.Text}'", name.Span.Position);
        Expression result = new Faulty($"the domain of this '{name.Text}' is empty") { Position = name.Span.Position };
        for (int i = rivals.Count - 1; i >= 0; i--)
        {
            SetMember own = rivals[i];
            IEnumerable<Expression> wins = own.Value is Constant ? []
                : rivals.Skip(i + 1).Select(later => Scalars.Implies(later.When, Expressions.Binary(beats, own.Value, later.Value)));
            result = Expressions.Conditional(Paid(Expressions.All(wins.Prepend(own.When)), name.Span), own.Value, result);
        }

        return Term.Number(Scalars.After(Paid(check, name.Span), result));
    }
}
