namespace ExplicitCheck.Formats;

/// <summary>A spec that the target language cannot express. The message says why.</summary>
internal sealed class InexpressibleException(string reason) : Exception(reason);

/// <summary>The text of a model or its graph in another tool's language.</summary>
/// <param name="Warnings">A sentence for each thing that is left out or renamed.</param>
internal sealed record Translation(string Text, IReadOnlyList<string> Warnings);

/// <summary>What the writers of Promela and SMV share: names, expressions and linear-time formulas.</summary>
internal abstract class Dialect(Model model, Budget budget)
{
    /// <summary>SPIN crashes on a name of some hundred letters.</summary>
    private const int LongestStem = 80;

    private readonly Bounds domains = new();
    private readonly Dictionary<object, string> identifiers = [];
    private readonly HashSet<string> taken = [];

    protected Model Model => model;

    protected Budget Budget => budget;

    protected List<Event> Events { get; } = PlainEvents.Of(model, budget);

    /// <summary>The literals of enumerations that have been used, with their numbers.</summary>
    protected SortedDictionary<string, long> Literals { get; } = new(StringComparer.Ordinal);

    protected List<string> LeftOut { get; } = [];

    /// <summary>Makes users' text safe inside a comment of either language.</summary>
    protected static string Remark(string text) => SafeText.Of(SafeText.OneLine(text)).Replace("*/", "* /").Replace("/*", "/ *");

    /// <summary>A name of its own for each thing. The prefix keeps it apart from the keywords of SMV, Promela and C.</summary>
    protected string Identifier(object thing, string prefix, string name) => identifiers.Remember(thing, () =>
    {
        string letters = string.Concat(name.Take(LongestStem).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '));
        string stem = string.Join('_', [prefix, .. letters.Split(' ', StringSplitOptions.RemoveEmptyEntries)]), identifier = stem;
        for (int number = 2; !taken.Add(identifier); number++)
        {
            budget.Poll();
            identifier = $"{stem}_{number}";
        }

        return identifier;
    });

    protected string Condition(Expression expression) => Term(expression, Domain.Boolean);

    /// <param name="type">What the place wants; null for a number.</param>
    protected string Term(Expression expression, Domain? type)
    {
        RequireSmall(expression);
        bool wantsTruth = type?.Kind == DomainKind.Boolean;
        return expression switch
        {
            Constant constant => Value(constant.Value, type),
            Faulty => Value(0, type),
            Conditional choice => Choose(Condition(choice.Condition), Term(choice.Then, type), Term(choice.Else, type)),
            _ when wantsTruth == (ExpressionText.TypeOf(expression)?.Kind == DomainKind.Boolean) => Operation(expression),
            _ => wantsTruth ? $"({Operation(expression)} != 0)" : Choose(Operation(expression), "1", "0"),
        };
    }

    /// <summary>True where evaluating it is a model fault.</summary>
    protected Expression FaultOf(Expression expression)
    {
        budget.Poll();
        foreach (Expression part in domains.MayFault(expression) ? expression.Descendants() : [])
        {
            RequireSmall(part);
        }

        return FaultConditions.Of(expression);
    }

    protected void RequireSmall(Interval values, SourcePosition position, object what)
    {
        budget.Poll();
        if (!new Interval(-int.MaxValue, int.MaxValue).Contains(values))
        {
            SourcePosition place = position.Source is null ? model.Position : position;
            throw new InputException(place.Error($"{what} may not fit in the target's 32-bit integers"));
        }
    }

    protected string Value(long value, Domain? type)
    {
        if (type?.Kind == DomainKind.Boolean)
        {
            return Symbol(value != 0 ? "true" : "false");
        }

        if (type is { Kind: DomainKind.Enumeration } && type.Contains(value))
        {
            string literal = Identifier((type.Format(value), value), "e", type.Format(value));
            Literals[literal] = value;
            return literal;
        }

        return value < 0 ? $"({value})" : $"{value}";
    }

    /// <summary>A formula with no quantifier in it.</summary>
    protected string Path(Formula formula) => Connective(formula, Path) ?? formula switch
    {
        Next next => $"({Symbol("X")} {Path(next.Operand)})",
        Until { IsEventually: true } until => $"({Symbol("F")} {Path(until.Right)})",
        Release { IsAlways: true } release => $"({Symbol("G")} {Path(release.Right)})",
        Until or Release => Join(formula is Until ? "U" : "V", formula.Children.Select(Path)),
        _ => throw Beyond(formula),
    };

    /// <summary>Null unless it is an atom or a Boolean operator.</summary>
    protected string? Connective(Formula formula, Func<Formula, string> operand) => formula switch
    {
        Atom atom => Proposition(atom.Condition),
        Deadlock => Proposition(Expressions.Not(Expressions.Any(Events.Select(@event => Expressions.All(@event.Guard))))),
        Negation negation => $"(!{operand(negation.Operand)})",
        Conjunction or Disjunction or Equivalence =>
            Join(formula switch { Conjunction => "&&", Disjunction => "||", _ => "<->" }, formula.Children.Select(operand)),
        _ => null,
    };

    protected static InexpressibleException Beyond(Formula formula) => new(formula switch
    {
        Knowledge => "it is about knowledge",
        Fixpoint or FixpointVariable => "it has a fixpoint",
        Coalition => "it has a coalition",
        Quantified => "it is not a linear-time formula",
        _ => $"the target has nothing like {formula}",
    });

    /// <summary>A comment with each spec as it was written, and below it its translation if it has one.</summary>
    protected List<string> Specs(Func<string, string> comment, Func<Spec, string> translate)
    {
        List<string> lines = [];
        foreach (Spec spec in model.Specs)
        {
            lines.AddRange("", comment(Remark($"{spec.Name}: {spec.Text}")));
            try
            {
                lines.Add(SpecProfile.Of(spec).HasPast ? throw new InexpressibleException("it is about the past") : translate(spec));
            }
            catch (InexpressibleException refusal)
            {
                LeftOut.Add($"the spec {spec.Name} is left out: {refusal.Message}");
                lines.Add(comment(Remark($"left out: {refusal.Message}")));
            }
        }

        return lines;
    }

    protected string Join(string symbol, IEnumerable<string> operands) => $"({string.Join($" {Symbol(symbol)} ", operands)})";

    protected virtual string Proposition(Expression condition) => Condition(condition);

    protected virtual string Divisor(Expression divisor) => Term(divisor, null);

    /// <summary>The target's spelling of one of our operators or constants.</summary>
    protected abstract string Symbol(string ours);

    protected abstract string Choose(string condition, string then, string otherwise);

    /// <summary>A variable, or a cell that is picked at run time.</summary>
    protected abstract string Place(Expression place);

    private void RequireSmall(Expression expression)
    {
        if (expression is not Faulty)
        {
            RequireSmall(domains.Estimate(expression).Values, expression.Position, expression);
        }
    }

    private string Operation(Expression expression) => expression switch
    {
        Not not => $"(!{Condition(not.Operand)})",
        All or Any => Join(expression is All ? "&&" : "||", expression.Children.Select(Condition)),
        Sum sum => Join("+", sum.Operands.Select(term => Term(term, null))),
        Binary { Operator: BinaryOperator.Divide or BinaryOperator.Remainder } division =>
            Join(ExpressionText.Symbol(division.Operator), [Term(division.Left, null), Divisor(division.Right)]),
        Binary binary => Join(ExpressionText.Symbol(binary.Operator), binary.Children.Select(operand => Term(operand, OperandType(binary)))),
        _ => Place(expression),
    };

    private static Domain? OperandType(Binary binary) =>
        binary.Operator is BinaryOperator.Equal or BinaryOperator.NotEqual
        && (ExpressionText.TypeOf(binary.Left) ?? ExpressionText.TypeOf(binary.Right)) is { } type
        && (type.Kind != DomainKind.Boolean || binary.Children.All(operand => ExpressionText.TypeOf(operand) == type || operand is Constant { Value: 0 or 1 }))
            ? type
            : null;
}
