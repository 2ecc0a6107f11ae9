namespace ExplicitCheck.Formats.Ispl;

/// <summary>Resolves the names in a file's formulas, and translates them.</summary>
internal sealed class IsplFormulas
{
    private readonly Declarations declarations;
    private readonly Findings findings;
    private readonly Dictionary<string, Expression> propositions = [];
    private readonly Dictionary<string, ValueList<Agent>> groups = [];
    private readonly Dictionary<Agent, Expression> red = [];

    public IsplFormulas(IsplSyntax syntax, Declarations declarations, Findings findings)
    {
        (this.declarations, this.findings) = (declarations, findings);
        var scope = new Scope(declarations, null, findings);
        foreach (var (name, condition) in syntax.Propositions)
        {
            Define(propositions, name, "proposition", Expressions.All(findings.Each([condition], scope.Condition)));
        }

        foreach (var (name, members) in syntax.Groups)
        {
            Define(groups, name, "group", [.. findings.Each(members, member => declarations.AgentOf(member).Agent).Distinct()]);
        }

        foreach (IsplAgent agent in declarations.Agents)
        {
            TermSyntax[] conditions = agent.Syntax.RedStates is { } condition ? [condition] : [];
            red[agent.Agent] = Expressions.Any(findings.Each(conditions, new Scope(declarations, agent, findings).Condition));
        }
    }

    /// <summary>The propositions and colours, for a formula given beside the file.</summary>
    public ValueList<Definition> Definitions =>
    [
        .. propositions.Select(proposition => new Definition(proposition.Key, proposition.Value, Domain.Boolean)),
        .. red.Select(colour => new Definition($"{colour.Key}.RedStates", colour.Value, Domain.Boolean)),
        .. red.Select(colour => new Definition($"{colour.Key}.GreenStates", Expressions.Not(colour.Value), Domain.Boolean)),
    ];

    /// <param name="unfair">The logic without fairness, in which constraints are read.</param>
    public Formula Constraint(FormulaSyntax syntax, McmasLogic unfair) =>
        FirstCoalition(syntax) is Lexeme group
            ? throw group.Refusal("a fairness constraint cannot hold a strategic operator")
            : TreeLimits.Checked(Translate(syntax, Logic.Ctl, unfair), syntax.Head.Position);

    public Spec Spec(string name, SpecSyntax syntax, McmasLogic logic)
    {
        Formula formula = syntax.Logic == Logic.Ltl
            ? Quantify(isUniversal: true, syntax.Formula, syntax.Logic, logic)
            : Translate(syntax.Formula, syntax.Logic, logic);
        return new Spec(name, syntax.Text, TreeLimits.Checked(logic.WhereFair(formula), syntax.Position), syntax.Position);
    }

    private static Lexeme? FirstCoalition(FormulaSyntax syntax) =>
        syntax is { Subject: not null, Head.Text: "X" or "F" or "G" or "U" }
            ? syntax.Subject
            : syntax.Operands.Select(FirstCoalition).FirstOrDefault(found => found is not null);

    /// <summary>Whether a temporal operator or a quantifier stands outside all knowledge operators.</summary>
    private static bool IsTemporal(FormulaSyntax syntax) =>
        syntax.IsPathOperator || syntax.Head.Is("A") || syntax.Head.Is("E") || (syntax.IsConnective && syntax.Operands.Any(IsTemporal));

    private static Formula Temporal(char letter, Formula[] operands) => letter switch
    {
        'X' => new Next(operands[0]),
        'F' => Formulas.Eventually(operands[0]),
        'G' => Formulas.Always(operands[0]),
        _ => new Until(operands[0], operands[1]),
    };

    private void Define<T>(Dictionary<string, T> table, Lexeme name, string kind, T value)
    {
        if (table.ContainsKey(name.Text))
        {
            findings.Warn(name, $"there is already a {kind} {name}; this one replaces it");
        }

        table[name.Text] = value;
    }

    private Formula Quantify(bool isUniversal, FormulaSyntax path, Logic kind, McmasLogic logic) =>
        IsTemporal(path)
            ? logic.Linear(isUniversal, Translate(path, kind, logic)) with { Text = isUniversal ? path.Text : null }
            : Translate(path, kind, logic);

    private Formula Translate(FormulaSyntax syntax, Logic kind, McmasLogic logic)
    {
        Lexeme head = syntax.Head;
        Formula formula = head.Text switch
        {
            _ when head.Kind == LexemeKind.Name => new Atom(propositions.GetValueOrDefault(head.Text)
                ?? throw head.Refusal($"there is no proposition {head} in Evaluation{NearNames.Hint(head.Text, propositions.Keys)}")),
            "RedStates" => Red(),
            "GreenStates" => Formulas.Not(Red()),
            "!" => Formulas.Not(Operands()[0]),
            "and" => Formulas.And(Operands()),
            "or" => Formulas.Or(Operands()),
            "->" => Operands() is [var premise, var conclusion] ? Formulas.Implies(premise, conclusion) : throw new System.Diagnostics.UnreachableException(),
            "K" => logic.Knows(KnowledgeKind.Everybody, [Subject()], Known()),
            "GK" => logic.Knows(KnowledgeKind.Everybody, Group(), Known()),
            "DK" => logic.Knows(KnowledgeKind.Distributed, Group(), Known()),
            "GCK" => logic.Knows(KnowledgeKind.Common, Group(), Known()),
            "O" => logic.Knows(KnowledgeKind.Distributed, [], Formulas.Or(Red(), Known())),
            "A" or "E" when kind == Logic.CtlStar => Quantify(head.Is("A"), syntax.Operands[0], kind, logic),
            ['A' or 'E', ..] => logic.Branching(head.Text[0] == 'A', Temporal(head.Text[^1], Operands())),
            _ when syntax.Subject is not null => logic.Enforces(Group(), Temporal(head.Text[0], Operands())),
            _ => Temporal(head.Text[0], Operands()),
        };
        return formula with { Text = syntax.Text };

        Formula[] Operands() => [.. syntax.Operands.Select(operand => Translate(operand, kind, logic))];

        Formula Known() => kind == Logic.Ltl ? Quantify(isUniversal: true, syntax.Operands[0], kind, logic) : Operands()[0];

        Formula Red() => new Atom(red[Subject()]) { Text = $"{Subject()}.RedStates" };

        Agent Subject() => groups.ContainsKey(syntax.Subject!.Value.Text) && !declarations.Agents.Any(agent => agent.Agent.Name == syntax.Subject.Value.Text)
            ? throw syntax.Subject.Value.Refusal($"{head} takes an agent, but {syntax.Subject} is a group")
            : declarations.AgentOf(syntax.Subject.Value).Agent;

        ValueList<Agent> Group() => groups.GetValueOrDefault(syntax.Subject!.Value.Text)
            ?? throw syntax.Subject.Value.Refusal($"there is no group {syntax.Subject} in Groups{NearNames.Hint(syntax.Subject.Value.Text, groups.Keys)}");
    }
}
