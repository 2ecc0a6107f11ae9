namespace ExplicitCheck.Formats.Stv;

internal sealed class StvParser(LexemeCursor cursor, List<Diagnostic> warnings)
{
    private const string Probabilistic = "probabilistic STV models are not supported";

    public static StvSyntax Parse(SourceText source, List<Diagnostic> warnings) =>
        new StvParser(new LexemeCursor([.. StvLexer.Split(source, warnings)]), warnings).File();

    private bool IsAtSectionEnd => cursor.IsAtEnd || cursor.Is("Agent", "FORMULA:");

    private StvSyntax File()
    {
        List<AgentSyntax> agents = [];
        FormulaSyntax? formula = null;
        Diagnostic? formulaError = null;
        while (!cursor.IsAtEnd)
        {
            if (cursor.Accept("FORMULA:"))
            {
                (formula, formulaError) = FormulaOrError();
            }
            else
            {
                agents.Add(Agent());
                InputLimits.Require(agents.Count, InputLimits.Agents, "agents", agents[^1].Name.Position);
            }
        }

        return agents.Count > 0 ? new(agents, formula, formulaError) : throw cursor.Expected("'Agent'");
    }

    private AgentSyntax Agent()
    {
        Lexeme name = cursor.Between("Agent", () => cursor.ExpectName("the agent's name"), ":");
        Lexeme? start = null;
        List<Lexeme> persistent = [];
        List<Update> initial = [];
        List<RuleSyntax> rules = [];
        while (!IsAtSectionEnd)
        {
            if (cursor.Accept("LOCAL:"))
            {
                Bracketed(VariableName);
            }
            else if (cursor.Accept("PERSISTENT:"))
            {
                persistent.AddRange(Bracketed(VariableName));
            }
            else if (cursor.Accept("INITIAL:"))
            {
                initial.AddRange(Bracketed(Update));
            }
            else if (cursor.Accept("init"))
            {
                start = cursor.ExpectName("the first location");
            }
            else
            {
                rules.Add(Rule());
            }
        }

        return new(name, start ?? throw name.Refusal($"agent {name.Text} has no 'init' location"), persistent, initial, rules);
    }

    private RuleSyntax Rule()
    {
        int quorum = cursor.Accept("shared") ? cursor.Between("[", cursor.ExpectInteger, "]") : 0;
        if (quorum < 0)
        {
            throw cursor.Previous.Refusal("the number of agents that share an action cannot be negative");
        }

        Lexeme action = cursor.ExpectName("an action");
        Lexeme? localName = cursor.Is("[") ? cursor.Between("[", () => cursor.ExpectName("the action's local name"), "]") : null;
        cursor.Expect(":");
        Lexeme source = cursor.ExpectName("a location");
        TermSyntax? guard = cursor.Is("[") ? cursor.Between("[", Condition, "]") : null;
        cursor.Expect("->");
        if (cursor.Current.Kind == LexemeKind.Number || cursor.Is("(", "&REST"))
        {
            throw cursor.Current.Refusal($"{Probabilistic}: this rule gives its targets probabilities");
        }

        return new(quorum, action, localName, source, guard, cursor.ExpectName("a location"), cursor.Is("[") ? Bracketed(Update) : []);
    }

    private Lexeme VariableName() => cursor.ExpectName("a variable");

    private Update Update() => new(cursor.Before(VariableName(), ":="), Sum());

    private (FormulaSyntax?, Diagnostic?) FormulaOrError()
    {
        int start = cursor.Index;
        for (; !IsAtSectionEnd; cursor.Take())
        {
            if (cursor.Is("&P"))
            {
                throw cursor.Current.Refusal($"{Probabilistic}: this formula asks for a probability");
            }
        }

        int end = cursor.Index;
        try
        {
            cursor.Index = start;
            return (Formula(), null);
        }
        catch (InputException error)
        {
            cursor.Index = end;
            return (null, error.Diagnostics[0]);
        }
    }

    private FormulaSyntax Formula()
    {
        int start = cursor.Index;
        SourcePosition position = cursor.Current.Position;
        List<Lexeme> coalition = !cursor.Is("<<") ? []
            : cursor.Between("<<", () => cursor.Is(">>") ? [] : cursor.Separated(",", () => cursor.ExpectName("an agent")), ">>");
        bool isAlways = cursor.Accept("[");
        if (!isAlways && !cursor.Accept("<"))
        {
            throw cursor.Expected("'[]' or '<>'");
        }

        cursor.Expect(isAlways ? "]" : ">");
        List<TermSyntax> conditions = cursor.Separated(",", Condition);
        if (conditions.Count > 1)
        {
            warnings.Add(conditions[1].Head.Position.Warning("only the first condition of a formula counts, as in STV"));
        }

        return IsAtSectionEnd ? new(coalition, isAlways, conditions[0], cursor.TextSince(start), position) : throw cursor.Expected("the end of the formula");
    }

    private TermSyntax Condition() => cursor.Condition("||", "&&", Element);

    private TermSyntax Element()
    {
        if (cursor.Accept("&K_"))
        {
            return new KnowsTerm(cursor.ExpectName("an agent"), cursor.Between("(", Condition, ")"));
        }

        if (cursor.Accept("&H_"))
        {
            return Entropy();
        }

        TermSyntax left = Sum();
        return cursor.Current.Text is "==" or "!=" or "<" or "<=" or ">" or ">=" ? new OperatorTerm(cursor.Take(), [left, Sum()]) : left;
    }

    private EntropyTerm Entropy()
    {
        Lexeme agent = cursor.Before(cursor.ExpectName("an agent"), "[");
        bool isUpperBound = cursor.Is("<=", ">=") ? cursor.Take().Is("<=") : throw cursor.Expected("'<=' or '>='");
        int bits = cursor.Before(cursor.ExpectInteger(), "]");
        return new(agent, isUpperBound, bits, cursor.Between("(", () => cursor.Separated(",", Condition), ")"));
    }

    private TermSyntax Sum() => Chain(Product, "+", "-");

    private TermSyntax Product() => Chain(Factor, "*", "/", "%");

    private TermSyntax Chain(Func<TermSyntax> operand, params string[] symbols)
    {
        return Extend(operand());

        // Each further operand deepens the tree by one, so it counts as a level.
        TermSyntax Extend(TermSyntax left) => cursor.Is(symbols) ? cursor.Nested(() => Extend(new OperatorTerm(cursor.Take(), [left, operand()]))) : left;
    }

    private TermSyntax Factor() =>
        cursor.Is("(") ? cursor.Between("(", Condition, ")")
        : cursor.Is("-") || cursor.Current.Kind == LexemeKind.Number ? new NumberTerm(cursor.Current, cursor.ExpectInteger())
        : new NameTerm(cursor.ExpectName("a variable or a number"));

    private List<T> Bracketed<T>(Func<T> item) => cursor.Between("[", () => cursor.Is("]") ? [] : cursor.Separated(",", item), "]");
}
