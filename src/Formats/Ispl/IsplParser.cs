namespace ExplicitCheck.Formats.Ispl;

/// <summary>Parses the sections of a file. It stops at the first mistake.</summary>
internal sealed class IsplParser(LexemeCursor cursor, List<Diagnostic> warnings)
{
    private readonly TermParser terms = new(cursor);

    public static IsplSyntax Parse(SourceText source, List<Diagnostic> warnings) =>
        new IsplParser(new LexemeCursor([.. IsplLexer.Split(source)]), warnings).File();

    /// <summary>An agent's name, which may be the environment's.</summary>
    public static Lexeme AgentName(LexemeCursor cursor) => cursor.Is(AgentSyntax.Environment) ? cursor.Take() : cursor.ExpectName("an agent");

    private static IEnumerable<AssignmentSyntax> Assignments(TermSyntax term) => term switch
    {
        OperatorTerm { Head.Text: "and" } all => all.Operands.SelectMany(Assignments),
        OperatorTerm { Head.Text: "=", Operands: [NameTerm target, var value] } => [new(target, value)],
        _ => throw term.Head.Refusal("before 'if' stand only assignments, such as 'x = 1 and y = 2'"),
    };

    private IsplSyntax File()
    {
        bool isSingleAssignment = cursor.Accept("Semantics") && Semantics();
        List<AgentSyntax> agents = [];
        do
        {
            agents.Add(Agent(isFirst: agents.Count == 0));
            InputLimits.Require(agents.Count, InputLimits.Agents, "agents", agents[^1].Name.Position);
        }
        while (cursor.Is("Agent") || agents[^1].IsEnvironment);

        var propositions = Section("Evaluation", Proposition, needs: "a proposition");
        cursor.Expect("InitStates");
        TermSyntax initial = Ended(terms.Condition());
        End("InitStates");
        var groups = cursor.Is("Groups") ? Section("Groups", Group) : [];
        var fairness = cursor.Is("Fairness") ? Section("Fairness", () => Ended(new FormulaParser(cursor, Logic.Ctl, warnings).Parse())) : [];
        var specs = Section("Formulae", Spec, needs: "a formula");
        return cursor.IsAtEnd ? new(isSingleAssignment, agents, propositions, initial, groups, fairness, specs) : throw cursor.Expected("the end of the file");
    }

    private bool Semantics()
    {
        cursor.Expect("=");
        bool isSingle = cursor.Accept("SingleAssignment") || cursor.Accept("SA");
        return isSingle || cursor.Accept("MultiAssignment") || cursor.Accept("MA")
            ? Ended(isSingle)
            : throw cursor.Expected("'MultiAssignment' or 'SingleAssignment'");
    }

    private AgentSyntax Agent(bool isFirst)
    {
        cursor.Expect("Agent");
        Lexeme name = AgentName(cursor);
        bool isEnvironment = name.Text == AgentSyntax.Environment;
        if (isEnvironment && !isFirst)
        {
            throw name.Refusal("the environment must be the first agent");
        }

        var agent = new AgentSyntax(name)
        {
            Lobsvars = !isEnvironment && cursor.Is("Lobsvars") ? NameList("Lobsvars", "a variable", mayBeEmpty: true) : [],
            Obsvars = isEnvironment && cursor.Is("Obsvars") ? Part("Obsvars", Variable) : [],
            Variables = !isEnvironment || cursor.Is("Vars") ? Part("Vars", Variable, isEnvironment ? null : "a variable") : [],
            RedStates = cursor.Is("RedStates") ? RedStates() : null,
            Actions = NameList("Actions", "an action", mayBeEmpty: isEnvironment),
            Protocol = Part("Protocol", ProtocolLine, isEnvironment ? null : "a protocol line"),
            Evolution = Part("Evolution", EvolutionLine, isEnvironment ? null : "an evolution line"),
        };
        End("Agent");
        return agent;
    }

    private VariableSyntax Variable()
    {
        Lexeme name = cursor.Before(cursor.ExpectName("a variable's name, which starts with a letter"), ":");
        if (cursor.Accept("boolean"))
        {
            return Ended(new VariableSyntax(name, [], null));
        }

        if (cursor.Is("{"))
        {
            return Ended(new VariableSyntax(name, Braced(() => cursor.ExpectName("a value's name")), null));
        }

        Lexeme first = cursor.Is("-") || cursor.Current.Kind == LexemeKind.Number
            ? cursor.Current
            : throw cursor.Expected("'boolean', a range such as 0..3, or values in braces");
        int low = cursor.Before(cursor.ExpectInteger(), ".."), high = cursor.ExpectInteger();
        return low <= high
            ? Ended(new VariableSyntax(name, [], new Interval(low, high)))
            : throw first.Refusal($"the range {low}..{high} is empty: its lower bound is above its upper bound");
    }

    private TermSyntax? RedStates()
    {
        cursor.Expect("RedStates");
        cursor.Expect(":");
        TermSyntax? condition = cursor.Is("end") ? null : Ended(terms.Condition());
        End("RedStates");
        return condition;
    }

    private ProtocolLine ProtocolLine()
    {
        TermSyntax? condition = cursor.Before(cursor.Accept("Other") ? null : terms.Condition(), ":");
        var line = Ended(new ProtocolLine(condition, Braced(() => cursor.ExpectName("an action"))));
        return condition is not null || cursor.Is("end") ? line : throw cursor.Expected("'end Protocol'", ": 'Other' must be the last line");
    }

    private EvolutionLine EvolutionLine()
    {
        TermSyntax assignments = cursor.Before(terms.Condition(), "if");
        return Ended(new EvolutionLine([.. Assignments(assignments)], terms.Condition()));
    }

    private PropositionSyntax Proposition() => Ended(new PropositionSyntax(cursor.Before(cursor.ExpectName("a proposition's name"), "if"), terms.Condition()));

    private GroupSyntax Group() => Ended(new GroupSyntax(cursor.Before(cursor.ExpectName("a group's name"), "="), Braced(() => AgentName(cursor))));

    private SpecSyntax Spec()
    {
        int start = cursor.Index;
        Lexeme first = cursor.Current;
        if (first.Text == "LDL" && !cursor.Peek(1).Is(";") && cursor.Peek(1).Text is not ("and" or "or" or "->" or "."))
        {
            throw first.Refusal("LDL formulas are not supported, here or in MCMAS 1.3.0");
        }

        Logic logic = cursor.Accept("LTL") ? Logic.Ltl : cursor.Accept("CTL*") ? Logic.CtlStar : Logic.Ctl;
        return Ended(new SpecSyntax(logic, new FormulaParser(cursor, logic, warnings).Parse(), cursor.TextSince(start), first.Position));
    }

    private List<Lexeme> NameList(string keyword, string what, bool mayBeEmpty)
    {
        cursor.Expect(keyword);
        cursor.Expect("=");
        return Ended(Braced(() => cursor.ExpectName(what), mayBeEmpty));
    }

    private List<Lexeme> Braced(Func<Lexeme> name, bool mayBeEmpty = false) =>
        cursor.Between("{", () => mayBeEmpty && cursor.Is("}") ? [] : cursor.Separated(",", name), "}");

    /// <summary>A section of an agent, whose keyword has a colon.</summary>
    private List<T> Part<T>(string keyword, Func<T> item, string? needs = null)
    {
        cursor.Expect(keyword);
        cursor.Expect(":");
        return Items(keyword, item, needs is null ? null : $"{needs}, since only the environment may have none");
    }

    private List<T> Section<T>(string keyword, Func<T> item, string? needs = null)
    {
        cursor.Expect(keyword);
        return Items(keyword, item, needs);
    }

    private List<T> Items<T>(string keyword, Func<T> item, string? needs)
    {
        List<T> items = [];
        while (!cursor.Is("end") && !cursor.IsAtEnd)
        {
            items.Add(item());
        }

        if (items.Count == 0 && needs is not null)
        {
            throw cursor.Expected(needs);
        }

        End(keyword);
        return items;
    }

    private void End(string keyword)
    {
        if (!cursor.Accept("end"))
        {
            throw cursor.Expected($"'end {keyword}'");
        }

        cursor.Expect(keyword);
    }

    private T Ended<T>(T line) => cursor.Accept(";") ? line : throw cursor.Expected($"';' after {cursor.Previous}");
}
