namespace ExplicitCheck.Formats.Ispl;

/// <summary>Parses values and conditions with one grammar, since a bracket may open either. Typing tells them apart later.</summary>
internal sealed class TermParser(LexemeCursor cursor)
{
    public TermSyntax Condition() => cursor.Condition("or", "and", Comparison);

    private TermSyntax Comparison()
    {
        TermSyntax left = Value();
        return cursor.Is("=", "<>", "!=", "<", "<=", ">", ">=") ? new OperatorTerm(cursor.Take(), [left, Value()]) : left;
    }

    private TermSyntax Value() => Chain(["|", "^"], () => Chain(["&"], Complement));

    private TermSyntax Complement()
    {
        if (!cursor.Is("~"))
        {
            return Sum();
        }

        Lexeme tilde = cursor.Take();
        return cursor.Is("~") ? throw cursor.Current.Refusal("a second '~' needs brackets: write ~(~x)") : new OperatorTerm(tilde, [Sum()]);
    }

    private TermSyntax Sum() => Chain(["+", "-"], () => Chain(["*", "/"], Factor));

    private TermSyntax Chain(ReadOnlySpan<string> operators, Func<TermSyntax> operand) =>
        cursor.Chain(operand, operators, (first, rest) => new ChainTerm(first, rest));

    private TermSyntax Factor()
    {
        if (cursor.Is("("))
        {
            return cursor.Between("(", Condition, ")");
        }

        if (cursor.Is("-") || cursor.Current.Kind == LexemeKind.Number)
        {
            return new NumberTerm(cursor.Current, cursor.ExpectInteger());
        }

        if (cursor.Is("true", "false"))
        {
            return new TruthTerm(cursor.Take());
        }

        Lexeme? owner = cursor.Peek(1).Is(".") ? cursor.Before(IsplParser.AgentName(cursor), ".") : null;
        return cursor.Is("Action") ? new ActionTerm(cursor.Take(), owner) : new NameTerm(cursor.ExpectName("a variable or a value"), owner);
    }
}
