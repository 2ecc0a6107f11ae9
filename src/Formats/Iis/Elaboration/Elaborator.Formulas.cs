namespace ExplicitCheck.Formats.Iis;

// The operators that stand in specs only.
internal abstract partial class Elaborator
{
    /// <summary>Longer parts of a formula keep no text of their own, which would cost its length times its depth.</summary>
    private const int LongestQuotation = 1_000;

    private readonly HashSet<string> openFixpoints = [];

    private readonly Dictionary<string, List<Formula>> premises = [];

    /// <summary>Those of the last <see cref="Spec"/>.</summary>
    public ValueList<Premise> Premises => [.. premises.Select(premise => new Premise(premise.Key, [.. premise.Value]))];

    protected bool IsInSpec { get; set; }

    /// <summary>A whole spec: a closed state formula.</summary>
    public virtual Formula Spec(ExpressionSyntax syntax)
    {
        IsInSpec = true;
        premises.Clear();
        Formula formula = FormulaOf(syntax, Scope.Top).AsStateFormula();
        IsInSpec = false;
        return formula;
    }

    /// <summary>Whatever the syntax means where a spec could stand.</summary>
    public Term TermOfSpec(ExpressionSyntax syntax)
    {
        IsInSpec = true;
        Term term = Elaborate(syntax, Scope.Top);
        IsInSpec = false;
        return term;
    }

    /// <summary>A condition on one state as a formula.</summary>
    public Formula Atom(ExpressionSyntax syntax) => FormulaOf(syntax, Scope.Top);

    /// <summary>The agents that one name, with or without a pattern, stands for; null after an error.</summary>
    protected abstract IEnumerable<Agent>? AgentsNamed(List<Segment> path);

    protected Formula FormulaOf(ExpressionSyntax syntax, Scope scope) => FormulaOf(Logical(syntax, scope));

    private Formula FormulaOf(Operand operand) => operand switch
    {
        { Term: FormulaTerm modal } => modal.Formula,
        { Positive: { } positive } => Formulas.Not(FormulaOf(positive)),
        _ => new Atom(((ValueTerm)operand.Term).Expression) { Text = operand.Syntax is null ? null : Quote(operand.Syntax, operand.Scope) },
    };

    /// <summary>A premise that is a constant only selects among the values of a quantifier, as in <c>i != j -> ...</c>.</summary>
    private Operand NotePremise(Operand operand)
    {
        if (IsInSpec && !IsDead && operand.Term is not ValueTerm { Expression: Models.Constant } && operand.Syntax!.Span.Length <= LongestQuotation)
        {
            string text = Quotation.Of(operand.Syntax.Span)!;
            premises.TryAdd(text, []);
            premises[text].Add(operand.Term is ValueTerm value ? new Atom(value.Expression) : ((FormulaTerm)operand.Term).Formula);
        }

        return operand;
    }

    protected string? Quote(ExpressionSyntax syntax, Scope scope)
    {
        while (syntax is ParenthesesSyntax parentheses)
        {
            syntax = parentheses.Inner;
        }

        string? text = Quotation.Of(syntax, scope, LongestQuotation);
        Spend(Math.Min(Math.Max(syntax.Span.Length, text?.Length ?? LongestQuotation), 4 * LongestQuotation) / 16, syntax.Span);
        return text;
    }

    protected Term Modal(TextSpan span, string name, Formula formula) =>
        IsInSpec ? new FormulaTerm(formula) : Error(span, $"'{name}' may stand only in a spec");

    private Term Temporal(PrefixSyntax syntax, Scope scope)
    {
        string word = syntax.Operator.Text;
        Formula formula = FormulaOf(syntax.Operand, scope);
        for (int i = word.Length - 1; i >= 0; i--)
        {
            formula = word[i] switch
            {
                'G' => Formulas.Always(formula),
                'F' => Formulas.Eventually(formula),
                'X' => new Next(formula),
                'A' => Formulas.ForAll(formula),
                _ => Formulas.Exists(formula),
            };
        }

        return Modal(syntax.Operator.Span, word, formula);
    }

    /// <summary><c>p ~> q</c> is <c>G (p -> F q)</c>, down to the premise that the review tests and the dead code behind a false one.</summary>
    private Term LeadsTo(InfixSyntax syntax, Scope scope)
    {
        bool wasDead = IsDead;
        List<Operand> operands = [];
        Collect(operands, Negate(NotePremise(Logical(syntax.Children[0], scope))), isConjunction: false);
        var response = new FormulaTerm(Formulas.Eventually(FormulaOf(syntax.Children[1], scope)));
        Collect(operands, new Operand(response, null, scope), isConjunction: false);
        IsDead = wasDead;
        return Modal(syntax.Operator.Span, "~>", Formulas.Always(FormulaOf(new Operand(Join(operands, isConjunction: false), null, scope))));
    }

    private Term Until(InfixSyntax syntax, Scope scope)
    {
        Formula left = FormulaOf(syntax.Children[0], scope);
        long before = steps;
        Formula right = FormulaOf(syntax.Children[1], scope);
        string word = syntax.Operator.Text;

        // Weak until has its right operand twice.
        Spend(word == "W" ? steps - before : 0, syntax.Operator.Span);
        return Modal(
            syntax.Operator.Span, word, word switch { "U" => new Until(left, right), "R" => new Release(left, right), _ => Formulas.WeakUntil(left, right) });
    }

    private Term AgentOperator(AgentOperatorSyntax syntax, Scope scope)
    {
        string word = syntax.Operator.Text;
        List<Agent> agents = [];
        bool isKnown = AddAgents(syntax.Agents, scope, agents);
        ValueList<Agent> group = [.. agents.Distinct()];
        if (word == "K" && isKnown && group.Count != 1)
        {
            ErrorIfLive(syntax.Agents.Span, "K takes one agent; for a group write EK, DK or CK");
        }

        Formula operand = FormulaOf(syntax.Operand, scope);
        return Modal(syntax.Operator.Span, word, word switch
        {
            "<<" => new Coalition(group, operand),
            "DK" => new Knowledge(KnowledgeKind.Distributed, group, operand.AsStateFormula()),
            "CK" => new Knowledge(KnowledgeKind.Common, group, operand.AsStateFormula()),
            _ => new Knowledge(KnowledgeKind.Everybody, group, operand.AsStateFormula()),
        });
    }

    private bool AddAgents(ExpressionSyntax syntax, Scope scope, List<Agent> agents)
    {
        bool isKnown = true;
        Descend(syntax.Span);
        if (syntax is NameSyntax name && scope.Find(name.Name.Text) is ArgumentBinding argument)
        {
            isKnown = AddAgents(argument.Argument, argument.Scope, agents);
        }
        else if (syntax is SetSyntax)
        {
            foreach (ExpressionSyntax member in syntax.Children)
            {
                isKnown &= AddAgents(member, scope, agents);
            }
        }
        else if (PathOf(syntax, scope) is { } path && AgentsNamed(path) is { } named)
        {
            agents.AddRange(named);
        }
        else
        {
            isKnown = false;
        }

        Ascend();
        return isKnown;
    }

    private Term Fixpoint(FixpointSyntax syntax, Scope scope)
    {
        // An argument may carry an outer variable into a definition that binds the same name.
        string name = syntax.Variable.Text;
        for (int i = 2; !openFixpoints.Add(name); i = Math.Max(i + 1, openFixpoints.Count))
        {
            name = $"{syntax.Variable.Text}_{i}";
        }

        long before = steps;
        var variable = new ValueBinding(syntax.Variable.Text, IsInSpec ? new FormulaTerm(new FixpointVariable(name)) : Term.Unknown);
        Formula body = FormulaOf(syntax.Body, scope.With(variable)).AsStateFormula();
        openFixpoints.Remove(name);
        if (!IsMonotone(body, name, isPositive: true))
        {
            Error(syntax.Variable.Span, $"'{variable.Name}' must stand under an even number of negations, and neither under '<->' nor before '?'");
        }

        // The test above walks the body once more for each fixpoint around it.
        Spend((steps - before) / 256, syntax.Span);
        return Modal(syntax.Keyword.Span, syntax.Keyword.Text, new Fixpoint(syntax.Keyword.Text == "mu", name, body));
    }

    /// <param name="isPositive">Null under an equivalence, where a part counts both ways.</param>
    private static bool IsMonotone(Formula formula, string variable, bool? isPositive) => formula switch
    {
        FixpointVariable found => found.Name != variable || isPositive == true,
        _ => formula.Children.All(child => IsMonotone(child, variable, formula is Negation ? !isPositive : formula is Equivalence ? null : isPositive)),
    };

    /// <summary>A conjunction or disjunction, in which neighbouring conditions make one atom.</summary>
    private Term Join(List<Operand> operands, bool isConjunction)
    {
        if (operands.TrueForAll(operand => operand.Term is ValueTerm))
        {
            return Term.Truth(Junction(operands, isConjunction));
        }

        List<Formula> parts = [];
        for (int start = 0, end; start < operands.Count; start = end)
        {
            end = start + 1;
            while (end < operands.Count && operands[start].Term is ValueTerm && operands[end].Term is ValueTerm)
            {
                end++;
            }

            parts.Add(end == start + 1 ? FormulaOf(operands[start]) : JoinedAtom(operands[start..end], isConjunction));
        }

        TextSpan span = operands[0].Syntax!.Span;
        parts = Protection.Apply(parts, isConjunction, size => Spend(size, span));
        return new FormulaTerm(isConjunction ? Formulas.And(parts) : Formulas.Or(parts));
    }

    private static Atom JoinedAtom(List<Operand> operands, bool isConjunction)
    {
        // Only operands written side by side get here with a plain text: a negated premise is followed by a formula.
        string?[] texts = [.. operands.Select(operand => Quotation.Of(operand.Syntax!, operand.Scope, LongestQuotation / operands.Count))];
        bool isChain = operands[0].Syntax != operands[1].Syntax;
        return new Atom(Junction(operands, isConjunction))
        {
            Text = texts.Contains(null) ? null : string.Join(isConjunction ? " && " : " || ", texts.Select(text => isChain ? text : $"({text})")),
        };
    }

    private static Expression Junction(List<Operand> operands, bool isConjunction)
    {
        List<Expression> conditions = operands.ConvertAll(operand => ((ValueTerm)operand.Term).Expression);
        return isConjunction ? Expressions.All(conditions) : Expressions.Any(conditions);
    }
}
