namespace ExplicitCheck.Formats.Ispl;

/// <summary>Parses values and conditions with one grammar, since a bracket may open either. Typing tells them apart later.</summary>
internal sealed class TermParser(LexemeCursor cursor)
{
    public Term Condition() => cursor.Nested(() => Junction("or", () => Junction("and", Negation)));

    private Term Junction(string word, Func<Term> operand)
    {
        Term first = operand();
        return cursor.Is(word) ? new OperatorTerm(cursor.Take(), [first, .. cursor.Separated(word, operand)]) : first;
    }

    private Term Negation()
    {
        if (cursor.Is("!"))
        {
            return new OperatorTerm(cursor.Take(), [cursor.Nested(Negation)]);
        }

        Term left = Value();
        return cursor.Current.Text is "=" or "<>" or "!=" or "<" or "<=" or ">" or ">=" ? new OperatorTerm(cursor.Take(), [left, Value()]) : left;
    }

    private Term Value() => Chain("|", "^", () => Chain("&", "&", Complement));

    private Term Complement()
    {
        if (!cursor.Is("~"))
        {
            return Sum();
        }

        Lexeme tilde = cursor.Take();
        return cursor.Is("~") ? throw cursor.Current.Refusal("a second '~' needs brackets: write ~(~x)") : new OperatorTerm(tilde, [Sum()]);
    }

    private Term Sum() => Chain("+", "-", () => Chain("*", "/", Factor));

    private Term Chain(string one, string other, Func<Term> operand)
    {
        Term first = operand();
        List<(Lexeme, Term)>? rest = null;
        while (cursor.Is(one) || cursor.Is(other))
        {
            (rest ??= []).Add((cursor.Take(), operand()));
        }

        return rest is null ? first : new ChainTerm(first, rest);
    }

    private Term Factor()
    {
        if (cursor.Accept("("))
        {
            Term inside = Condition();
            cursor.Expect(")");
            return inside;
        }

        if (cursor.Is("-") || cursor.Current.Kind == LexemeKind.Number)
        {
            return new NumberTerm(cursor.Current, cursor.ExpectInteger());
        }

        if (cursor.Is("true") || cursor.Is("false"))
        {
            return new TruthTerm(cursor.Take());
        }

        Lexeme? owner = null;
        if (cursor.Peek(1).Is("."))
        {
            owner = IsplParser.AgentName(cursor);
            cursor.Take();
        }

        return cursor.Is("Action") ? new ActionTerm(cursor.Take(), owner) : new NameTerm(cursor.ExpectName("a variable or a value"), owner);
    }
}
