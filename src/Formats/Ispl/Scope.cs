namespace ExplicitCheck.Formats.Ispl;

/// <param name="IsInteger">Where this is false the value means nothing, and the line has no successor.</param>
internal sealed record IsplAssignment(Variable Target, Expression Value, Expression IsInteger, SourcePosition Position);

/// <summary>Checks the names and types of conditions and assignments, and translates them.</summary>
/// <param name="agent">Whose section this is; null in Evaluation and InitStates, which see every variable.</param>
internal sealed class Scope(Declarations declarations, IsplAgent? agent, Findings findings)
{
    private bool hasWarnedOfDivision;

    /// <summary>Whether conditions may test actions, as those of an evolution do.</summary>
    public bool SeesActions { get; init; }

    /// <summary>Whether variables may only be equated, as in InitStates.</summary>
    public bool OnlyEquates { get; init; }

    public Expression Condition(TermSyntax term) => TreeLimits.Checked(ConditionOf(term), term.Head.Position);

    public IsplAssignment Assignment(AssignmentSyntax syntax)
    {
        Lexeme name = syntax.Target.Head;
        Variable target = syntax.Target.Owner is null
            ? VariableOf(syntax.Target)
            : throw name.Refusal("an agent assigns only its own variables, and names them without a prefix");
        switch (target.Domain.Kind)
        {
            case DomainKind.Boolean:
                return new(target, TreeLimits.Checked(Truth(syntax.Value), name.Position), Expressions.True, name.Position);
            case DomainKind.Enumeration:
                return new(target, Enumerated(target, syntax.Value), Expressions.True, name.Position);
            default:
                RequireInRange(target, syntax.Value);
                Fraction value = Number(syntax.Value);
                RequireSafe(value.Numerator, name);
                RequireSafe(value.Denominator, name);
                return syntax.Value is NameTerm && value.Numerator is Read { Variable: var source }
                    && (source.Domain.High < target.Domain.Low || source.Domain.Low > target.Domain.High)
                    ? throw name.Refusal($"{source} has the range {source.Domain}, so it never fits the range {target.Domain} of {target}")
                    : new(target, value.Quotient, value.IsInteger, name.Position);
        }
    }

    private static Expression RequireSafe(Expression expression, Lexeme place) =>
        new Bounds().MayFault(TreeLimits.Checked(expression, place.Position))
            ? throw place.Refusal("a value computed here may not fit in 64 bits")
            : expression;

    private static void RequireInRange(Variable? variable, TermSyntax value)
    {
        if (variable is not null && value is NumberTerm number && !variable.Domain.Contains(number.Value))
        {
            throw number.Head.Refusal($"{number.Value} is outside the range {variable.Domain} of {variable}");
        }
    }

    private static Expression Differs(Expression left, Expression right) =>
        right is Constant constant ? (constant.Value == 0 ? left : Expressions.Not(left))
        : left is Constant ? Differs(right, left)
        : Expressions.Binary(BinaryOperator.NotEqual, left, right);

    /// <summary>Balanced, so that a long chain is not a deep tree.</summary>
    private static Expression Parity(ArraySegment<Expression> operands) =>
        operands.Count == 1 ? operands[0] : Differs(Parity(operands[..(operands.Count / 2)]), Parity(operands[(operands.Count / 2)..]));

    private static Expression Combined(string symbol, List<Expression> operands) =>
        symbol switch { "&" => Expressions.All(operands), "|" => Expressions.Any(operands), _ => Parity(operands.ToArray()) };

    private Expression ConditionOf(TermSyntax term) => term switch
    {
        OperatorTerm { Head.Text: "!" } not => Expressions.Not(ConditionOf(not.Operands[0])),
        OperatorTerm { Head.Text: "and" } all => Expressions.All([.. all.Operands.Select(ConditionOf)]),
        OperatorTerm { Head.Text: "or" } any => Expressions.Any([.. any.Operands.Select(ConditionOf)]),
        OperatorTerm { Operator: BinaryOperator comparison, Operands: [var left, var right] } => Comparison(comparison, term.Head, left, right),
        _ => throw term.Head.Refusal("a value alone is no condition; compare it, as in 'x = true'"),
    };

    private Expression Comparison(BinaryOperator comparison, Lexeme symbol, TermSyntax left, TermSyntax right)
    {
        if (left is ActionTerm action)
        {
            return ActionTest(action, symbol, right);
        }

        if (left is NumberTerm or TruthTerm && right is NumberTerm or TruthTerm)
        {
            throw symbol.Refusal("this compares two constants; one side must read a variable");
        }

        if (OnlyEquates && (!symbol.Is("=") || left is not (NameTerm or NumberTerm or TruthTerm) || right is not (NameTerm or NumberTerm or TruthTerm)))
        {
            throw symbol.Refusal("InitStates can only equate a variable with a constant or with another variable");
        }

        Variable? first = Find(left), second = Find(right);
        Expression? equality =
            first?.Domain.Kind == DomainKind.Enumeration ? SameValue(first, right)
            : second?.Domain.Kind == DomainKind.Enumeration ? SameValue(second, left)
            : IsTruth(left) || IsTruth(right) ? Expressions.Not(Differs(Truth(left), Truth(right)))
            : null;
        if (equality is not null)
        {
            return comparison == BinaryOperator.Equal ? equality
                : comparison == BinaryOperator.NotEqual ? Expressions.Not(equality)
                : throw symbol.Refusal("Booleans and enumerations have no order; compare them with '=' or '<>'");
        }

        RequireInRange(first, right);
        RequireInRange(second, left);
        var (a, b) = (Number(left), Number(right));
        return RequireSafe(left is NumberTerm ? b.Compare(Arithmetic.Mirrored(comparison), a) : a.Compare(comparison, b), symbol);
    }

    private Expression ActionTest(ActionTerm action, Lexeme symbol, TermSyntax right)
    {
        if (!SeesActions)
        {
            throw action.Head.Refusal("only the condition of an evolution line can test an action");
        }

        if (!symbol.Is("=") || right is not NameTerm { Owner: null })
        {
            throw symbol.Refusal("an action is tested as 'Action = name'; write '!(Action = name)' for the opposite");
        }

        IsplAgent actor = action.Owner is Lexeme owner ? declarations.AgentOf(owner) : agent!;
        if (action.Owner is Lexeme prefix && actor.Syntax.IsEnvironment && agent!.Syntax.IsEnvironment)
        {
            throw prefix.Refusal("the environment calls its own action just 'Action'");
        }

        int value = declarations.ActionOf(actor, right.Head);
        return Expressions.Binary(BinaryOperator.Equal, new Chosen(actor.Action!), new Constant(value));
    }

    /// <summary>Enumerations compare by the names of their values.</summary>
    private Expression SameValue(Variable variable, TermSyntax other)
    {
        if (Literal(variable, other) is int value)
        {
            return Expressions.Is(variable, value);
        }

        Variable second = EnumerationLike(variable, other);
        if (variable.Domain.Literals.Equals(second.Domain.Literals))
        {
            return Expressions.Binary(BinaryOperator.Equal, new Read(variable), new Read(second));
        }

        var common = CommonValues(variable, second);
        return common.Count == Math.Min(variable.Domain.Size, second.Domain.Size)
            ? Expressions.Any(common.Select(pair => Expressions.All(Expressions.Is(variable, pair.First), Expressions.Is(second, pair.Second))))
            : throw other.Head.Refusal($"{variable} and {second} cannot be compared: neither has all the values of the other");
    }

    private Expression Enumerated(Variable target, TermSyntax value)
    {
        if (Literal(target, value) is int literal)
        {
            return new Constant(literal);
        }

        Variable source = EnumerationLike(target, value);
        var common = CommonValues(target, source);
        return common.Count != target.Domain.Size || common.Count != source.Domain.Size
            ? throw value.Head.Refusal($"{source} cannot be assigned to {target}: they do not have the same values")
            : common.TrueForAll(pair => pair.First == pair.Second) ? new Read(source)
            : Expressions.Sum(common.Select(pair => Expressions.Conditional(Expressions.Is(source, pair.Second), new Constant(pair.First), new Constant(0))));
    }

    private int? Literal(Variable variable, TermSyntax term) => term is NameTerm { Owner: null } ? declarations.ValueOf(variable.Domain, term.Head.Text) : null;

    private Variable EnumerationLike(Variable variable, TermSyntax term) =>
        Find(term) is { Domain.Kind: DomainKind.Enumeration } other ? other
        : throw term.Head.Refusal($"{term.Head} is not a value of {variable}{NearNames.Hint(term.Head.Text, variable.Domain.Literals)}");

    private List<(int First, int Second)> CommonValues(Variable first, Variable second) =>
        [.. first.Domain.Literals.Select((name, value) => (First: value, Second: declarations.ValueOf(second.Domain, name) ?? -1))
            .Where(pair => pair.Second >= 0)];

    private bool IsTruth(TermSyntax term) =>
        term is TruthTerm or OperatorTerm { Head.Text: "~" } or ChainTerm { Head.Text: "&" or "|" or "^" } || Find(term)?.Domain.Kind == DomainKind.Boolean;

    private Expression Truth(TermSyntax term)
    {
        switch (term)
        {
            case TruthTerm:
                return Expressions.Truth(term.Head.Is("true"));
            case OperatorTerm { Head.Text: "~" } complement:
                return Expressions.Not(Truth(complement.Operands[0]));
            case ChainTerm { Head.Text: "&" or "|" or "^" } chain:
                List<Expression> run = [Truth(chain.First)];
                string symbol = chain.Head.Text;
                int changes = 0;
                foreach (var (next, operand) in chain.Rest)
                {
                    if (next.Text != symbol)
                    {
                        InputLimits.Require(++changes, InputLimits.Nesting, "levels of nesting", next.Position);
                        (run, symbol) = ([Combined(symbol, run)], next.Text);
                    }

                    run.Add(Truth(operand));
                }

                return Combined(symbol, run);
            default:
                return new Read(Typed(term, DomainKind.Boolean, "a Boolean value"));
        }
    }

    private Fraction Number(TermSyntax term)
    {
        if (term is not ChainTerm { Head.Text: "+" or "-" or "*" or "/" } chain)
        {
            return new(term is NumberTerm number ? new Constant(number.Value) : new Read(Typed(term, DomainKind.Integer, "a number")));
        }

        InputLimits.Require(chain.Rest.Count, InputLimits.Nesting, "operators in one sum or product", chain.Head.Position);
        Fraction result = Number(chain.First);
        foreach (var (symbol, operand) in chain.Rest)
        {
            if (symbol.Is("/") && !hasWarnedOfDivision)
            {
                hasWarnedOfDivision = true;
                findings.Warn(symbol, "as in MCMAS, division does not truncate: 3/2 is above 1, and a line that assigns it has no successor");
            }

            result = result.Apply(symbol, Number(operand));
        }

        return result.IsWhole ? new(TreeLimits.Checked(result.Numerator, chain.Head.Position)) : result;
    }

    private Variable Typed(TermSyntax term, DomainKind kind, string needed)
    {
        Variable variable = term is NameTerm name ? VariableOf(name) : throw term.Head.Refusal($"{needed} is needed here, and {term.Head} does not give one");
        return variable.Domain.Kind == kind ? variable : throw term.Head.Refusal($"{needed} is needed here, but {variable} has the type {variable.Domain}");
    }

    private Variable VariableOf(NameTerm name) =>
        Find(name) ?? throw name.Head.Refusal(agent is null
            ? $"{name.Head} is no variable; here a variable is written with its agent, as in 'Environment.x'"
            : $"{agent.Agent} has no variable {name.Head}{NearNames.Hint(name.Head.Text, agent.Variables.Keys)}");

    /// <summary>Null if the term is no variable. A name with a prefix has to be one.</summary>
    private Variable? Find(TermSyntax term)
    {
        if (term is not NameTerm { Owner: Lexeme prefix })
        {
            return term is NameTerm ? agent?.Variables.GetValueOrDefault(term.Head.Text) : null;
        }

        IsplAgent owner = declarations.AgentOf(prefix);
        Variable variable = owner.Variables.GetValueOrDefault(term.Head.Text)
            ?? throw term.Head.Refusal($"{owner.Agent} has no variable {term.Head}{NearNames.Hint(term.Head.Text, owner.Variables.Keys)}");
        return agent is null || agent.Observed.Contains(variable) ? variable : throw prefix.Refusal(
            owner.Agent == agent.Agent ? $"{agent.Agent} names its own variables without a prefix"
            : owner.Syntax.IsEnvironment ? $"{agent.Agent} cannot see {variable}, which is neither in Obsvars nor in its Lobsvars"
            : $"{agent.Agent} cannot see {variable}: no agent reads the variables of another");
    }
}
