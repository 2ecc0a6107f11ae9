namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Gives syntax its meaning: expands, types and folds it. What names mean is left to a subclass.
/// Every node that it makes is paid for by a step, so the limits on steps and depth bound the results as trees.
/// </summary>
internal abstract partial class Elaborator(Problems problems)
{
    private long steps;
    private long stepsBeforeExpression;
    private int depth;
    private int expressionDepth;

    public Problems Problems { get; } = problems;

    /// <summary>The work so far. What was made since an earlier reading is no larger than the difference.</summary>
    public long Steps => steps;

    /// <summary>Whether constants have ruled out that this code is evaluated. It is still typed, but its indices may name nothing.</summary>
    public bool IsDead { get; set; }

    /// <summary>The use of a definition, outside any other, that is being expanded.</summary>
    protected ExpressionSyntax? OutermostUse { get; set; }

    /// <summary>The enumerations from which literals that meet only each other take their type.</summary>
    protected abstract IEnumerable<Domain> Enumerations { get; }

    public Term Elaborate(ExpressionSyntax syntax, Scope scope)
    {
        if (IsDead && IsPruning)
        {
            return Term.Unknown;
        }

        if (expressionDepth++ == 0)
        {
            stepsBeforeExpression = steps;
        }

        Descend(syntax.Span);
        Term term = syntax switch
        {
            NumberSyntax number => Term.Number(new Constant(number.Value)),
            WordSyntax { Word: "true" or "false" } word => Term.Truth(Expressions.Truth(word.Word == "true")),
            WordSyntax { Word: "deadlock" } => Modal(syntax.Span, "deadlock", new Deadlock()),
            ParenthesesSyntax parentheses => Elaborate(parentheses.Inner, scope),
            NameSyntax name when scope.Find(name.Name.Text) is Binding binding =>
                binding is ArgumentBinding argument ? Argument(argument) : ((ValueBinding)binding).Value,
            MemberSyntax member when FieldAt(member, scope) is not null => Field(Elaborate(member.Target, scope), member.Member, member.Target.Span),
            MemberCallSyntax call => MemberCall(call, scope),
            SetSyntax set => List(set, scope),
            ComprehensionSyntax set => Comprehension(set, scope),
            IsSyntax test => IsLiteral(test.Literal) ? Is(Elaborate(test.Children[0], scope), test) : Term.Unknown,
            NameSyntax or IndexSyntax or MemberSyntax => PathOf(syntax, scope) is { } path ? Resolve(path, syntax) : Term.Unknown,
            CallSyntax call => PastOperator(call, scope) ?? Call(call, scope),
            PrefixSyntax prefix => Prefix(prefix, scope),
            InfixSyntax infix => Infix(infix, scope),
            ConditionalSyntax => Conditional(syntax, scope),
            QuantifierSyntax quantifier => Quantifier(quantifier, scope),
            AgentOperatorSyntax modality => AgentOperator(modality, scope),
            FixpointSyntax fixpoint => Fixpoint(fixpoint, scope),
            RowSyntax => Error(syntax.Span, "expected one value here, not a row of a table"),
            SetTypeSyntax => Error(syntax.Span, "expected one value here, not a type"),
            _ => Error(syntax.Span, "expected one value here; '*' and ranges pick several agents, or several variables to observe"),
        };
        if (term is FormulaTerm modal && syntax is not ParenthesesSyntax)
        {
            term = new FormulaTerm(modal.Formula with { Text = Quote(syntax, scope) });
        }

        Ascend();
        expressionDepth--;
        return term;
    }

    public Expression Condition(ExpressionSyntax syntax, Scope scope) => Value(syntax, scope, Domain.Boolean);

    public Expression Value(ExpressionSyntax syntax, Scope scope, Domain? type) => Coerce(Elaborate(syntax, scope), type, syntax.Span);

    /// <summary>Null after an error.</summary>
    /// <param name="role">What needs the constant, such as "an agent's index".</param>
    public long? Constant(ExpressionSyntax syntax, Scope scope, Domain? type, string role) => Fold(Value(syntax, scope, type), syntax.Span, role);

    /// <summary>A constant of any type, or <see cref="Term.Unknown"/> after an error.</summary>
    public Term ConstantTerm(ExpressionSyntax syntax, Scope scope, string role)
    {
        Term term = Elaborate(syntax, scope);
        while (term is ChoiceTerm choice)
        {
            term = Fold(choice.Condition, syntax.Span, role) switch { null => Term.Unknown, 0 => choice.Else, _ => choice.Then };
        }

        return term switch
        {
            ValueTerm value when Fold(value.Expression, syntax.Span, role) is long constant =>
                value.Type is { Kind: DomainKind.Enumeration } type ? new LiteralTerm(type.Format(constant)) : value,
            LiteralTerm => term,
            FormulaTerm => Error(syntax.Span, $"{role} must be a constant"),
            ValueTerm => Term.Unknown,
            _ => ConstantData(term, syntax.Span, role),
        };
    }

    /// <summary>The field that some syntax reads, perhaps through a parameter, with the scope in which that is written.</summary>
    public (MemberSyntax Syntax, Scope Scope)? FieldAt(ExpressionSyntax syntax, Scope scope) => syntax switch
    {
        NameSyntax name when scope.Find(name.Name.Text) is ArgumentBinding argument => FieldAt(argument.Argument, argument.Scope),
        MemberSyntax member when IsValue(member.Target, member.Member, scope) => (member, scope),
        _ => null,
    };

    public virtual Term Error(TextSpan span, string message)
    {
        Problems.Error(span.Position, WithUse(span, message));
        return Term.Unknown;
    }

    /// <summary>An error that other values of the constants would avoid. Code that they rule out may have it.</summary>
    public void ErrorIfLive(TextSpan span, string message)
    {
        if (!IsDead)
        {
            Error(span, message);
        }
    }

    /// <summary>Pays for work, and refuses the input once there is too much.</summary>
    public void Spend(long count, TextSpan span)
    {
        Afford(count, span);
        steps += count;
    }

    public void Descend(TextSpan span)
    {
        Spend(1, span);
        if (++depth > InputLimits.Nesting)
        {
            Problems.Require(depth, InputLimits.Nesting, "levels of nesting", (OutermostUse?.Span ?? span).Position);
        }
    }

    public void Ascend() => depth--;

    protected abstract Term Resolve(List<Segment> path, ExpressionSyntax syntax);

    protected abstract Term Call(CallSyntax call, Scope scope);

    /// <summary>Whether what stands before a dot is a value, so that a field follows; or else a name, as an agent is.</summary>
    protected virtual bool IsValue(ExpressionSyntax target, Token member, Scope scope) => false;

    protected virtual Term MemberCall(MemberCallSyntax call, Scope scope) => Error(call.Callee.Member.Span, $"'{call.Callee.Member.Text}' takes no arguments");

    protected virtual Term Argument(ArgumentBinding argument) => Elaborate(argument.Argument, argument.Scope);

    /// <summary>The value of a constant expression; null after an error.</summary>
    public long? Fold(Expression value, TextSpan span, string role)
    {
        if (value is Constant constant)
        {
            return constant.Value;
        }

        if (IsUnknown(value))
        {
            return null;
        }

        if (value.HasPast())
        {
            Error(span, $"{role} must be a constant, but this depends on the run so far");
            return null;
        }

        if (value.Reads().FirstOrDefault() is Variable variable)
        {
            Error(span, $"{role} must be a constant, but this depends on the variable {variable}");
            return null;
        }

        try
        {
            return Interpreter.Evaluate(value, []);
        }
        catch (FaultException fault)
        {
            ErrorIfLive(span, fault.Message);
            return null;
        }
    }

    protected static bool IsUnknown(Expression value) => value.Descendants().Any(part => ReferenceEquals(part, Term.Unknown.Expression));

    /// <summary>Adds where the definition was used, for a place inside one.</summary>
    protected string WithUse(TextSpan span, string message) =>
        OutermostUse is { Span: var use } && !use.Contains(span)
            ? $"{message} (in the expansion of {Quotation.Of(use, longest: 80) ?? "the definition"} at {use.Source.Name}:{use.Source.Locate(use.Start).Line})"
            : message;

    private Term ConstantData(Term term, TextSpan span, string role)
    {
        ValueParts value = PartsOf(term, span);
        long?[] parts = [.. value.Parts.Select(part => Fold(part, span, role))];
        term.Text = parts.Contains(null) ? null : value.Format([.. parts.OfType<long>()]);
        return term.Text is null ? Term.Unknown : term;
    }

    private void Afford(long count, TextSpan span)
    {
        Problems.Poll();
        long total = steps + Math.Min(count, int.MaxValue), own = expressionDepth > 0 ? total - stepsBeforeExpression : 0;
        if (total > InputLimits.Unrolling || own > InputLimits.ExpressionSize)
        {
            SourcePosition position = (OutermostUse?.Span ?? span).Position;
            Problems.Require(own, InputLimits.ExpressionSize, "steps of unrolling in one expression", position);
            Problems.Require(total, InputLimits.Unrolling, "steps of unrolling", position);
        }
    }
}
