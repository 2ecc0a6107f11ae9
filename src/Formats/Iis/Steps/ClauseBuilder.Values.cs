namespace ExplicitCheck.Formats.Iis;

// Naming values and storing them.
internal sealed partial class ClauseBuilder
{
    private bool hasDrafts;

    private void Draft(DraftStatement draft, List<Statement> statements)
    {
        hasDrafts |= !elaborator.IsDead;
        Emit(statements, draft);
    }

    private void Demand(Expression condition, Func<string?> text, List<Statement> statements, bool isBeforeStep = false)
    {
        if (condition is not Constant { Value: not 0 })
        {
            Draft(new Demand(condition, isBeforeStep, text), statements);
        }
    }

    /// <param name="check">True, or a fault.</param>
    private void Check(Expression check, List<Statement> statements) => Emit(statements, check is Constant ? [] : [new Branch(check, [], [])]);

    /// <summary>What keeps the value that an expression has now, whatever is written later.</summary>
    private Expression Hold(Expression value, List<Statement> statements)
    {
        if (value is Constant || elaborator.IsDead)
        {
            return value;
        }

        Interval range = Scalars.RangeOf(value);
        Variable name = decisions.Temporary(Domain.Range(range.Low, range.High));
        Draft(new Hold(name, value), statements);
        return new Read(name);
    }

    private Term Hold(Term term, List<Statement> statements)
    {
        Expression Held(Expression value) => Hold(value, statements);
        Written HeldAt(Written part) => part with { Term = Hold(part.Term, statements) };
        switch (term)
        {
            case ValueTerm { Type: not null } value:
                return new ValueTerm(Held(value.Expression), value.Type)
                { Alternative = (ValueTerm?)(value.Alternative is { } other ? Hold(other, statements) : null) };
            case ChoiceTerm choice:
                return new ChoiceTerm(Held(choice.Condition), Hold(choice.Then, statements), Hold(choice.Else, statements));
            case RecordTerm record:
                return new RecordTerm(record.Name, [.. record.Fields.Select(HeldAt)]) { Text = term.Text };
            case ListTerm list:
                return new ListTerm([.. list.Members.Select(member => (HeldAt(member.Member), Held(member.When)))], Expressions.True) { Text = term.Text };
            case CombinationTerm combination:
                return new CombinationTerm(combination.Symbol, [.. combination.Operands.Select(HeldAt)]);
            case SetTerm set:
                var held = new SetTerm(set.Element, Expressions.True);
                foreach (SetMember member in set.Members)
                {
                    elaborator.Spend(1, action.Name.Span);
                    held.Add(Held(member.Value), Held(member.When));
                }

                return held;
            case LiteralTerm or ValueTerm or FormulaTerm:
                return term;
            default:
                throw InternalErrorException.Unhandled(term);
        }
    }

    private Scope Let(LetSyntax syntax, Scope scope, List<Statement> statements)
    {
        Term value = elaborator.Elaborate(syntax.Value, scope);

        // Where only a use tells which type a field has, that use meets the fault.
        Check(value is ValueTerm { Alternative: not null } ? Expressions.True : elaborator.Evaluated(value, syntax.Value.Span), statements);
        return scope.With(new ValueBinding(syntax.Name.Text, Hold(value, statements)));
    }

    private void Assign(AssignSyntax syntax, Scope scope, List<Statement> statements)
    {
        (string symbol, TextSpan span) = (syntax.Operator.Text[..1], syntax.Value.Span);
        Term place = elaborator.FieldAt(syntax.Place, scope) is null ? elaborator.Place(syntax.Place, scope) : elaborator.Elaborate(syntax.Place, scope);
        if (symbol == "=" && place is SetTerm { Stored: { } changed } && TryUpdate(changed, syntax, scope, statements))
        {
            return;
        }

        Term value = elaborator.Elaborate(syntax.Value, scope);
        if (place is SetTerm { Stored: { } stored } && Operand(stored, symbol, new Written(value, span)) is { } members)
        {
            Update(stored, symbol, new Written(members, span), syntax, statements);
            return;
        }

        value = symbol == "=" ? value
            : elaborator.Combine(symbol, [new Written(place, syntax.Place.Span), new Written(value, span)], syntax.Operator.Span.Position);

        // To write a field is to write the whole value that has it.
        for (var (whole, inner) = (syntax.Place, scope); elaborator.FieldAt(whole, inner) is var (member, at);)
        {
            (whole, inner) = (member.Target, at);
            place = elaborator.FieldAt(whole, inner) is null ? elaborator.Place(whole, inner) : elaborator.Elaborate(whole, inner);
            value = place is ValueTerm { Type.Union: not null } record
                ? new ValueTerm(elaborator.WithField(record, member.Member, value, span), record.Type)
                : Term.Unknown;
        }

        if (place is SetTerm { Stored: { } target })
        {
            Update(target, "=", new Written(value, span), syntax, statements);
        }
        else if (place is ValueTerm scalar)
        {
            RequireOwn(scalar.Expression, (scalar.Expression as Element)?.Array.Name, syntax);
            Emit(statements, new Assign(scalar.Expression, elaborator.Coerce(value, scalar.Type, span), syntax.Span.Position));
        }
    }

    /// <summary>To remove what a set cannot hold is no fault, so that is left out; null if it cannot be told plainly.</summary>
    private Term? Operand(StoredSet set, string symbol, Written value) =>
        symbol != "-" || set.Element.Kind == DomainKind.Integer ? value.Term : elaborator.Restricted(value.Term, set.Element, value.Span);

    /// <summary>Takes <c>s = s - a + b</c> for <c>s -= a; s += b;</c>, which leaves the other cells alone.</summary>
    private bool TryUpdate(StoredSet target, AssignSyntax syntax, Scope scope, List<Statement> statements)
    {
        List<(string Symbol, ExpressionSyntax Syntax)> written = [];
        ExpressionSyntax first = syntax.Value;
        for (; first is ParenthesesSyntax or InfixSyntax { Operator.Text: "+" or "-" }; first = first.Children[0])
        {
            written.InsertRange(0, first is InfixSyntax infix ? infix.Children.Skip(1).Select(operand => (infix.Operator.Text, operand)) : []);
        }

        // A member that is added and then removed is never stored, and so need not fit.
        if (written.Count == 0 || written.SkipWhile(change => change.Symbol == "-").Any(change => change.Symbol == "-")
            || elaborator.Elaborate(first, scope) is not SetTerm { Stored: { } source } || source.FirstCell != target.FirstCell)
        {
            return false;
        }

        Written[] operands = [.. written.Select(change => new Written(elaborator.Elaborate(change.Syntax, scope), change.Syntax.Span))];
        Term?[] changes = [.. operands.Select((operand, i) => Operand(target, written[i].Symbol, operand))];
        if (changes.Contains(null))
        {
            return false;
        }

        if (changes.Length > 1)
        {
            Check(Expressions.All(operands.Select(operand => elaborator.Evaluated(operand.Term, operand.Span))), statements);
            target = target with { Indices = [.. target.Indices.Select(index => Hold(index, statements))] };
            changes = [.. changes.Select(change => Hold(change!, statements))];
        }

        for (int i = 0; i < changes.Length; i++)
        {
            Update(target, written[i].Symbol, operands[i] with { Term = changes[i]! }, syntax, statements);
        }

        return true;
    }

    private void RequireOwn(Expression place, string? name, AssignSyntax syntax)
    {
        Variable? written = place switch { Read read => read.Variable, Element element => element.Array.Cells[0], _ => null };
        if (written?.Owner is int owner && owner != agent.Index)
        {
            elaborator.ErrorIfLive(
                syntax.Place.Span, $"{agent.Name} cannot write {name ?? written.Name}: an agent writes only its own variables and shared ones");
        }
    }

    /// <summary>Adding or removing a member writes its cell alone and reads none, so that steps on different members commute.</summary>
    private void Update(StoredSet target, string symbol, Written value, AssignSyntax syntax, List<Statement> statements)
    {
        (Domain element, SourcePosition position) = (target.Element, syntax.Span.Position);
        RequireOwn(target.FirstCell, target.Array.Name, syntax);

        bool isLenient = symbol == "-" && element.Kind == DomainKind.Integer;
        SetTerm set = elaborator.AsSet(value.Term, isLenient ? Domain.Range(long.MinValue, long.MaxValue) : element, value.Span);
        if (elaborator.IsDead)
        {
            return;
        }

        Check(Expressions.All(Scalars.Evaluated(target.FirstCell), set.Check), statements);
        IEnumerable<SetMember> members = set.Members;
        if (symbol == "=")
        {
            set = elaborator.Listed(set, value.Span);
            members = target.Members().Select(cell => (Cell: cell, When: set.Has(new Constant(cell.Key)))).Where(next => next.When != next.Cell.Value)
                .Select(next => new SetMember(new Constant(next.Cell.Key), next.When));
        }
        else if (isLenient)
        {
            members = members.Select(member =>
                member with { When = Expressions.All(member.When, Scalars.IsIn(member.Value, Scalars.RangeOf(element), Scalars.RangeOf(member.Value))) });
        }

        // All is read before the first cell is written. One write needs no care, and a plain value tells best which cells it may mean.
        SetMember[] changes = [.. members.Where(member => symbol == "=" || member.When is not Constant { Value: 0 })];
        if (changes.Length > 1)
        {
            target = target with { Indices = [.. target.Indices.Select(index => Hold(index, statements))] };
            changes = Array.ConvertAll(changes, member => new SetMember(Hold(member.Value, statements), Hold(member.When, statements)));
        }

        if (action.IsSync)
        {
            Draft(new Claim(new Assign(target.FirstCell, target.FirstCell, position)), statements);
        }

        foreach (SetMember change in changes)
        {
            Expression content = symbol == "=" ? change.When : Expressions.Truth(symbol == "+");
            Emit(statements, If(symbol == "=" ? Expressions.True : change.When, WriteCell(target, change.Value, _ => content, syntax.Span)));
        }
    }

    private ValueList<Statement> WriteCell(StoredSet target, Expression value, Func<Expression, Expression> content, TextSpan span) =>
        target.At<ValueList<Statement>>(
            value,
            cell => [new Assign(elaborator.Paid(cell, span), elaborator.Paid(content(cell), span), span.Position)],
            (test, then, otherwise) => [new Branch(elaborator.Paid(test, span), then, otherwise)]);
}
