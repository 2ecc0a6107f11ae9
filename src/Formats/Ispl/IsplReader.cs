namespace ExplicitCheck.Formats.Ispl;

/// <summary>Reads ISPL, the language of the MCMAS model checker.</summary>
internal static class IsplReader
{
    /// <summary>Whether the text starts with <c>Semantics</c>, or with an agent and one of its sections.</summary>
    public static bool Recognizes(string text) =>
        IsplLexer.Split(new SourceText("", text)).Take(3).ToArray()
            is [{ Text: "Semantics" }, { Text: "=" }, ..] or [{ Text: "Agent" }, _, { Text: "Obsvars" or "Lobsvars" or "Vars" or "RedStates" or "Actions" }];

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        var findings = new Findings(options.Poll);
        IsplSyntax syntax = IsplParser.Parse(source, findings.Warnings);
        var declarations = new Declarations(syntax, FixedValues(syntax), findings);
        var step = new JointStep(declarations, syntax.IsSingleAssignment, findings);
        List<Expression> initial = InitialConjuncts(syntax, declarations, findings);
        var formulas = new IsplFormulas(syntax, declarations, findings);
        var unfair = new McmasLogic(step.MayDeadlock, []);
        ValueList<Formula> justice = [.. findings.Each(syntax.Fairness, constraint => formulas.Constraint(constraint, unfair))];
        var logic = new McmasLogic(step.MayDeadlock, justice, options.Strategies == Strategies.ImperfectInformation, options.HasPlainCoalitions);
        List<Spec> specs = findings.Each(syntax.Specs.Index(), spec => formulas.Spec($"formula{spec.Index + 1}", spec.Item, logic));
        findings.ThrowIfFailed();
        var model = new Model
        {
            Position = source.At(0),
            Variables = [.. declarations.Variables],
            Agents = [.. declarations.Agents.Select(agent => agent.Agent)],
            Events = [step.Event],
            InitialConditions = [.. initial.Where(conjunct => Fixes(conjunct) is not var (variable, value) || variable.Initial != value)],
            Fairness = logic.Fairness,
            Specs = [.. specs],
            Definitions = formulas.Definitions,
            Warnings = [.. Findings.InOrder(findings.Warnings)],
        };
        return new IsplFile(model, syntax, logic, step);
    }

    private static List<Expression> InitialConjuncts(IsplSyntax syntax, Declarations declarations, Findings findings) =>
        [.. findings.Each([syntax.Initial], new Scope(declarations, null, findings) { OnlyEquates = true }.Condition).SelectMany(Expressions.Conjuncts)];

    /// <summary>The values that InitStates fixes outright. A variable needs its own when it is made, so this is a first pass.</summary>
    private static Dictionary<int, long> FixedValues(IsplSyntax syntax)
    {
        var ignored = new Findings();
        Dictionary<int, long> values = [];
        foreach (Expression conjunct in InitialConjuncts(syntax, new Declarations(syntax, values, ignored), ignored))
        {
            if (Fixes(conjunct) is var (variable, value))
            {
                values[variable.Index] = value;
            }
        }

        return values;
    }

    private static (Variable Variable, long Value)? Fixes(Expression conjunct) => conjunct switch
    {
        Read read => (read.Variable, 1),
        Not { Operand: Read read } => (read.Variable, 0),
        Binary { Operator: BinaryOperator.Equal, Left: Read read, Right: Constant constant } => (read.Variable, constant.Value),
        _ => null,
    };
}
