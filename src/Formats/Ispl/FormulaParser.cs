namespace ExplicitCheck.Formats.Ispl;

/// <summary>Parses one formula with MCMAS's precedences, and warns where those are not the usual ones.</summary>
internal sealed class FormulaParser(LexemeCursor cursor, Logic logic, List<Diagnostic> warnings)
{
    /// <summary>The most lexemes in a part that keeps its text.</summary>
    private const int LongestText = 200;

    /// <summary>
    /// In CTL*, MCMAS lets a simple operand of a temporal operator absorb the next connective: <c>F p and q</c> is <c>F (p and q)</c>.
    /// That reading is used only where the usual one is no formula.
    /// </summary>
    private bool absorbs;
    private Lexeme? firstAbsorbable;

    public FormulaSyntax Parse()
    {
        int start = cursor.Index, warned = warnings.Count;
        FormulaSyntax formula;
        try
        {
            formula = StateFormula();
        }
        catch (InputException) when (firstAbsorbable is not null)
        {
            warnings.RemoveRange(warned, warnings.Count - warned);
            (cursor.Index, absorbs) = (start, true);
            formula = StateFormula();
        }

        if (firstAbsorbable is Lexeme connective)
        {
            warnings.Add(connective.Position.Warning(absorbs
                ? $"as in MCMAS, this {connective} is read inside the operand of the temporal operator before it; add brackets"
                : $"MCMAS would read this {connective} inside the operand of the temporal operator before it; "
                    + "here it stands outside, as in LTL; add brackets"));
        }

        return formula;
    }

    private static FormulaSyntax? BarePathOperator(FormulaSyntax formula) =>
        formula.IsPathOperator ? formula : formula.IsConnective ? formula.Operands.Select(BarePathOperator).FirstOrDefault(found => found is not null) : null;

    private FormulaSyntax StateFormula()
    {
        FormulaSyntax formula = Implication();
        return logic == Logic.CtlStar && BarePathOperator(formula) is { Head: var bare }
            ? throw bare.Refusal($"{bare} stands outside every A and E; put the whole path formula in brackets, as in E (p U q)")
            : formula;
    }

    private FormulaSyntax Implication() => cursor.Nested(() =>
    {
        int start = cursor.Index;
        FormulaSyntax left = Disjunction();
        return cursor.Is("->") ? Node(start, cursor.Take(), [left, Implication()]) : left;
    });

    private FormulaSyntax Disjunction() => Junction("or", Conjunction);

    private FormulaSyntax Conjunction() => Junction("and", Negation);

    private FormulaSyntax Junction(string word, Func<FormulaSyntax> operand)
    {
        int start = cursor.Index;
        FormulaSyntax first = operand();
        return cursor.Is(word) ? Node(start, cursor.Take(), [first, .. cursor.Separated(word, operand)]) : first;
    }

    private FormulaSyntax Negation()
    {
        int start = cursor.Index;
        if (!cursor.Is("!"))
        {
            return logic == Logic.Ctl ? Branching() : Until(start, Linear(), isRepeated: false);
        }

        Lexeme not = cursor.Take();
        int operandStart = cursor.Index;
        FormulaSyntax operand = cursor.Nested(Negation);
        if (operand is { IsPathOperator: true, Head.Text: "U" } && !IsBracketed(operandStart))
        {
            warnings.Add(not.Position.Warning("as in MCMAS, '!' covers the whole until: '!p U q' is '!(p U q)'; write '(!p) U q' to negate p alone"));
        }

        return Node(start, not, [operand]);
    }

    private FormulaSyntax Until(int start, FormulaSyntax left, bool isRepeated)
    {
        if (!cursor.Is("U"))
        {
            return left;
        }

        if (isRepeated)
        {
            warnings.Add(cursor.Current.Position.Warning("as in MCMAS, 'U' groups to the left: 'p U q U r' is '(p U q) U r'"));
        }

        return cursor.Nested(() => Until(start, Node(start, cursor.Take(), [left, LinearOperand()]), isRepeated: true));
    }

    private FormulaSyntax Linear()
    {
        int start = cursor.Index;
        return cursor.Current.Text is "X" or "F" or "G" || (logic == Logic.CtlStar && cursor.Current.Text is "A" or "E")
            ? Node(start, cursor.Take(), [cursor.Nested(LinearOperand)])
            : Primary();
    }

    private FormulaSyntax LinearOperand()
    {
        int start = cursor.Index;
        bool isBracketed = cursor.Is("(");
        FormulaSyntax operand = cursor.Is("!") ? Negation() : Linear();
        bool isSimple = operand.Operands.Count == 0 || (!isBracketed && !operand.IsPathOperator && !operand.IsConnective);
        if (logic != Logic.CtlStar || !isSimple || cursor.Current.Text is not ("and" or "or" or "->"))
        {
            return operand;
        }

        firstAbsorbable ??= cursor.Current;
        if (!absorbs)
        {
            return operand;
        }

        Lexeme connective = cursor.Take();
        return Node(start, connective,
            [operand, cursor.Nested<FormulaSyntax>(connective.Text switch { "and" => Negation, "or" => Conjunction, _ => Implication })]);
    }

    private FormulaSyntax Branching()
    {
        int start = cursor.Index;
        switch (cursor.Current.Text)
        {
            case "AX" or "EX" or "AF" or "EF" or "AG" or "EG":
                return Node(start, cursor.Take(), [cursor.Nested(Negation)]);
            case "A" or "E":
                return Node(start, cursor.Take(), BracketedUntil().Operands);
            case "<":
                Lexeme group = cursor.Between("<", Group, ">");
                FormulaSyntax goal = cursor.Current.Text is "X" or "F" or "G" ? new(cursor.Take(), [cursor.Nested(Negation)]) : BracketedUntil();
                return Node(start, goal.Head, goal.Operands, group);
            default:
                return Primary();
        }
    }

    private Lexeme Group() => cursor.Is("<")
        ? throw cursor.Expected("a group", "; a coalition is written <group>, and strategy logic is not supported")
        : cursor.ExpectName("a group");

    private FormulaSyntax BracketedUntil()
    {
        FormulaSyntax left = cursor.Between("(", Implication, "U");
        return new FormulaSyntax(cursor.Previous, [left, cursor.Before(Implication(), ")")]);
    }

    private FormulaSyntax Primary()
    {
        int start = cursor.Index;
        if (cursor.Is("("))
        {
            return cursor.Between("(", Implication, ")");
        }

        if (cursor.Current.Text is "K" or "GK" or "GCK" or "DK" || (logic == Logic.Ctl && cursor.Is("O")))
        {
            Lexeme head = cursor.Take();
            Lexeme subject = cursor.Between("(", () => head.Text is "K" or "O" ? IsplParser.AgentName(cursor) : cursor.ExpectName("a group"), ",");
            return Node(start, head, [cursor.Before(StateFormula(), ")")], subject);
        }

        if (cursor.Peek(1).Is("."))
        {
            Lexeme agent = cursor.Before(IsplParser.AgentName(cursor), ".");
            return cursor.Is("RedStates", "GreenStates")
                ? Node(start, cursor.Take(), [], agent)
                : throw cursor.Expected("'RedStates' or 'GreenStates'", "; a formula reads variables only through the propositions of Evaluation");
        }

        return cursor.Current.Kind == LexemeKind.Name ? Node(start, cursor.Take(), []) : throw cursor.Expected("a formula", Hint());
    }

    private string Hint() => cursor.Current.Text switch
    {
        "true" or "false" => "; ISPL has no constant formulas, so define a proposition in Evaluation",
        "X" or "F" or "G" => "; a path formula needs the prefix LTL",
        "AX" or "EX" or "AF" or "EF" or "AG" or "EG" when logic == Logic.CtlStar => $"; after CTL* write '{cursor.Current.Text[0]} {cursor.Current.Text[1]}'",
        "AX" or "EX" or "AF" or "EF" or "AG" or "EG" or "A" or "E" or "O" or "<" => "; this operator does not belong to the formula's logic",
        "#" => "; strategy logic is not supported",
        _ => "",
    };

    /// <summary>Whether all that has been taken since an index lies within one pair of brackets.</summary>
    private bool IsBracketed(int start)
    {
        int open = 0, offset = start - cursor.Index;
        do
        {
            Lexeme next = cursor.Peek(offset++);
            open += next.Is("(") ? 1 : next.Is(")") ? -1 : 0;
        }
        while (open > 0);

        return offset == 0;
    }

    private FormulaSyntax Node(int start, Lexeme head, IReadOnlyList<FormulaSyntax> operands, Lexeme? subject = null) =>
        new(head, operands) { Subject = subject, Text = cursor.Index - start <= LongestText ? cursor.TextSince(start) : null };
}
