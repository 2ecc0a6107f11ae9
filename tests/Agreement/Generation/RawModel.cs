using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>
/// Builds a random model directly, with all that any reader may make and no regard for how many states it has. It serves to compare
/// single steps. Each variable has a twin of the same type, so that code can be mirrored.
/// </summary>
internal sealed class RawModel
{
    private static readonly long[] Extremes = [long.MinValue, long.MaxValue, 1L << 62, -(1L << 62), 1L << 32];

    private readonly Dice dice;
    private readonly List<Variable> variables = [];
    private readonly List<Variable> scalars = [];
    private readonly List<VariableArray> arrays = [];
    private readonly double faults;
    private ValueList<Choice> choices = [];

    /// <param name="faults">The probability that a value, an index or a divisor is left unprotected.</param>
    /// <param name="isWide">Whether types may have up to 62 bits.</param>
    public RawModel(Dice dice, int scalarPairs, int arrayPairs, double faults, bool isWide = false)
    {
        (this.dice, this.faults) = (dice, faults);
        Domain Type() => dice.Weighted(
            (3, () => Domain.Boolean),
            (6, () => Domain.Range(dice.Pick(0, 0, 0, 1, -2), dice.Pick(1, 2, 3, 4))),
            (isWide ? 6 : 0, () => Domain.Range(dice.Pick(0, -5, -(1L << 61)), dice.Pick(300, 1L << 31, (1L << 61) - 1))));
        for (int i = 0; i < scalarPairs; i++)
        {
            Domain type = Type();
            scalars.AddRange([Declare(type), Declare(type)]);
        }

        for (int i = 0; i < arrayPairs; i++)
        {
            Domain type = Type();
            ValueList<Interval> shape = dice.Pick<ValueList<Interval>>([new(0, 1)], [new(1, 3)], [new(-1, 1)], [new(0, 1), new(1, 2)]);
            Variable[] cells = [.. Enumerable.Range(0, 2 * shape.Aggregate(1, (size, range) => size * (int)range.Size)).Select(_ => Declare(type))];
            arrays.AddRange(Enumerable.Range(0, 2).Select(side => new VariableArray($"a{i}_{side}", shape, [.. cells.Where(cell => cell.Index % 2 == side)])));
        }
    }

    public Permutation Twins => new([.. variables.Select(variable => variable.Index ^ 1)]);

    /// <summary>Small models, and now and then one with the many events or the long code that are compiled in other ways.</summary>
    public static Model From(int seed, bool isWide)
    {
        var dice = new Dice(seed);
        var raw = new RawModel(dice, dice.Between(2, 4), dice.Between(1, 2), faults: dice.Pick(0, 0, 0.03, 0.3), isWide);
        Expression shared = Expressions.Not(Expressions.Any(raw.variables.Chunk(3).Select(few => Expressions.All(few.Select(raw.Test)))));
        bool shares = dice.Chance(0.3), isLong = seed % 5 == 3;
        Event[] events = seed % 5 == 4
            ? [.. Enumerable.Range(0, dice.Pick(20, 200)).Select(index => raw.Rule(index, shares && dice.Chance(0.5) ? [shared] : []))]
            : [.. Enumerable.Range(0, dice.Between(1, isLong ? 1 : 4)).Select(index => raw.Event(index, shares ? [shared] : [], isLong))];
        Expression[] conditions = [.. dice.Several(1, isLong ? 70 : 3, () => raw.Condition(2)), .. isLong ? [raw.LongCondition()] : (Expression[])[]];
        return raw.Build(events) with { Specs = [.. conditions.Select(condition => new Spec("s", "", new Atom(condition)))] };
    }

    /// <summary>Mostly low values and the ends of a range, where tests and faults tell states apart.</summary>
    public static long[] State(Dice dice, IEnumerable<Domain> domains) => [.. domains.Select(domain => Value(dice, domain))];

    public Model Build(IEnumerable<Event> events) => new() { Variables = [.. variables], Arrays = [.. arrays], Agents = [], Events = [.. events] };

    public Event Event(int index, Expression[] guard, bool isLong = false)
    {
        int count = dice.Pick(1, 1, 2, 2, 3);
        choices = [.. Enumerable.Range(0, dice.Pick(0, 0, 0, 1, 2)).Select(i => new Choice(i, $"c{i}", Domain.Range(dice.Between(-1, 0), 1), null))];

        // Each clause keeps to variables of its own, unless it may fault.
        int[] owners = [.. variables.Select(_ => dice.Between(0, count - 1))];
        var @event = new Event(index, $"e{index}", [.. Enumerable.Range(0, count).Select(clause =>
        {
            Expression[] own = dice.Several(0, clause == 0 ? 2 : 1, () => isLong && dice.Chance(0.5) ? LongCondition() : Condition(2));
            ValueList<Statement> body = Block(variable => owners[variable.Index] == clause || dice.Chance(faults), isLong && clause == 0 ? 90 : 3, depth: 2);
            return new Clause(null, [.. guard.Concat(own).Where(conjunct => choices.Count == 0 || !new Bounds().MayFault(conjunct))], body)
            {
                IsSimultaneous = dice.Chance(0.2),
            };
        })])
        { Choices = choices };
        choices = [];
        return @event;
    }

    public Expression Condition(int depth) => depth <= 0 ? Test(dice.Pick(variables)) : dice.Weighted(
        (3, () => Test(dice.Pick(variables))),
        (4, () => Expressions.Binary(Comparison(), Number(depth - 1), Number(depth - 1))),
        (2, () => Expressions.All(dice.Several(2, 3, () => Condition(depth - 1)))),
        (2, () => Expressions.Any(dice.Several(2, 3, () => Condition(depth - 1)))),
        (1, () => Expressions.Not(Condition(depth - 1))),
        (0.5, () => Expressions.Conditional(Condition(depth - 1), Condition(depth - 1), Condition(depth - 1))),
        (1, Protected));

    /// <summary>A division that only the order of evaluation keeps from faulting.</summary>
    public Expression Protected()
    {
        Variable divisor = dice.Pick(scalars);
        Expression test = Expressions.Binary(Comparison(), Expressions.Binary(BinaryOperator.Divide, new Constant(2), new Read(divisor)), new Constant(1));
        Expression isPositive = Expressions.Binary(BinaryOperator.Greater, new Read(divisor), new Constant(0));
        return dice.Chance(0.5) ? Expressions.All(isPositive, test) : Expressions.Any(Expressions.Not(isPositive), test);
    }

    public Expression Number(int depth) => Unless(number => new Bounds().MayFault(number), () => dice.Weighted<Expression>(
        (4, () => new Read(dice.Pick(variables))),
        (2, () => new Constant(dice.Chance(faults) ? dice.Pick(Extremes) : dice.Between(-2, 4))),
        (3 * choices.Count, () => new Chosen(dice.Pick(choices))),
        (depth >= 0 && arrays.Count > 0 ? 3 : 0, () => Cell(dice.Pick(arrays), depth - 1)),
        (depth > 0 ? 2 : 0, () => Expressions.Sum(dice.Several(2, 3, () => Number(depth - 1)))),
        (depth > 0 ? 5 : 0, () => Expressions.Binary((BinaryOperator)dice.Between(0, (int)BinaryOperator.Remainder), Number(depth - 1), Number(depth - 1))),
        (depth > 0 ? 2 : 0, () => Expressions.Conditional(Condition(depth - 1), Number(depth - 1), Number(depth - 1))),
        (depth > 0 ? 1 : 0, () => Condition(depth - 1)),
        (faults, () => new Faulty("planted"))));

    /// <summary>The same code on the twins. Operands and statements are shuffled with some probability, which may change its meaning.</summary>
    public Event Mirror(Event @event, int index, double noise)
    {
        IEnumerable<Clause> clauses = Disturbed(@event.Clauses, noise)
            .Select(clause => clause with { Guard = [.. Mirror(clause.Guard, noise)], Body = Mirror(clause.Body, noise) });
        return new Event(index, $"e{index}", [.. clauses]) { Choices = @event.Choices };
    }

    public Expression Mirror(Expression expression, double noise) => expression switch
    {
        Read read => new Read(variables[read.Variable.Index ^ 1]),
        Element element => new Element(arrays[arrays.IndexOf(element.Array) ^ 1], [.. Mirror(element.Indices, noise)]),
        All => new All([.. Mirror(expression.Children, noise)]),
        Any => new Any([.. Mirror(expression.Children, noise)]),
        Sum => new Sum([.. Mirror(expression.Children, noise)]),
        Binary binary when Mirror(binary.Children, noise) is [var left, var right] => new Binary(binary.Operator, left, right),
        _ => expression.MapChildren(operand => Mirror(operand, noise)),
    };

    private static long Value(Dice dice, Domain domain) => Math.Clamp(
        dice.Weighted((6, () => dice.Between(Math.Max(domain.Low, -2), Math.Max(domain.Low, Math.Min(domain.High, 4)))), (1, () => dice.Pick(Extremes))),
        domain.Low,
        domain.High);

    private Expression[] Mirror(IReadOnlyList<Expression> operands, double noise) => [.. Disturbed(operands, noise).Select(operand => Mirror(operand, noise))];

    private ValueList<Statement> Mirror(ValueList<Statement> body, double noise) =>
    [
        .. Disturbed(body, noise).Select(Statement (statement) => statement is Branch branch
            ? new Branch(Mirror(branch.Condition, noise), Mirror(branch.Then, noise), Mirror(branch.Else, noise))
            : new Assign(Mirror(((Assign)statement).Target, noise), Mirror(((Assign)statement).Value, noise))),
    ];

    private IReadOnlyList<T> Disturbed<T>(IReadOnlyList<T> items, double noise) => dice.Chance(noise) ? dice.Shuffled(items) : items;

    private Variable Declare(Domain type)
    {
        // With a start, a wide variable gets a window in decision diagrams.
        variables.Add(new Variable(variables.Count, $"v{variables.Count}", type) { Initial = type.Bits > 16 ? 0 : null });
        return variables[^1];
    }

    /// <summary>A guard of equalities and a plain body, as in a net or a table of transitions.</summary>
    private Event Rule(int index, Expression[] guard)
    {
        Expression[] tests = dice.Several(1, 3, () => dice.Pick(scalars[..3]) is var control && dice.Chance(0.8)
            ? Expressions.Is(control, Value(dice, control.Domain))
            : Condition(1));
        ValueList<Statement> body = dice.Chance(0.8) ? [.. dice.Several(1, 2, () => Plain(dice.Pick(variables)))] : Block(_ => true, 2, depth: 1);
        return new Event(index, $"e{index}", [new Clause(null, [.. tests, .. guard], body)]);
    }

    private Assign Plain(Variable variable) =>
        new(new Read(variable), dice.Chance(0.5) ? new Read(variables[variable.Index ^ 1]) : new Constant(Value(dice, variable.Domain)));

    private ValueList<Statement> Block(Func<Variable, bool> owns, int most, int depth)
    {
        Variable[] own = [.. variables.Where(owns)];
        VariableArray[] whole = [.. arrays.Where(array => array.Cells.All(own.Contains))];
        Assign Computed(Expression place, Domain type) => new(place, Fitted(Number(2), new Interval(type.Low, type.High)));
        return own.Length == 0 ? [] : [.. dice.Several(most / 2, most, () => dice.Weighted<Statement>(
            (3, () => Plain(dice.Pick(own))),
            (4, () => dice.Pick(own) is var variable ? Computed(new Read(variable), variable.Domain) : null!),
            (whole.Length > 0 ? 3 : 0, () => dice.Pick(whole) is var array ? Computed(Cell(array, 0), array.Domain) : null!),
            (depth > 0 ? 2 : 0, () => new Branch(Condition(1), Block(own.Contains, 2, depth - 1), Block(own.Contains, 1, depth - 1))),
            (faults / 2, () => new Assign(new Faulty("planted"), Number(0)))))];
    }

    private Expression LongCondition()
    {
        Expression Clause() => Expressions.Any([.. dice.Several(2, 3, () => Condition(1)), .. variables.Select(Test).Take(6)]);
        Expression sum = Expressions.Sum(dice.Several(250, 300, () => Expressions.Conditional(Condition(0), new Constant(1), new Constant(0))));
        Expression all = Expressions.All(dice.Several(30, 40, Clause));
        return dice.Pick(all, Expressions.Any(all.Children.Select(Expressions.Not)), Expressions.Binary(Comparison(), sum, new Constant(135)));
    }

    private Expression Test(Variable variable)
    {
        Expression read = new Read(variable), value = new Constant(Value(dice, variable.Domain) + (dice.Chance(0.05) ? 5 : 0));
        return variable.Domain == Domain.Boolean && dice.Chance(0.7) ? dice.Pick(read, new Not(read))
            : dice.Chance(0.8) ? new Binary(dice.Pick(BinaryOperator.Equal, Comparison()), read, value)
            : new Binary(Comparison(), value, read);
    }

    private BinaryOperator Comparison() => (BinaryOperator)dice.Between((int)BinaryOperator.Equal, (int)BinaryOperator.GreaterOrEqual);

    private Expression Cell(VariableArray array, int depth) => Expressions.Element(array, [.. array.Dimensions.Select(range => Fitted(Number(depth), range))]);

    private Expression Fitted(Expression value, Interval range)
    {
        if (range.Contains(new Bounds().Estimate(value).Values) || dice.Chance(faults))
        {
            return value;
        }

        Expression Remainder(Expression dividend) => Expressions.Binary(BinaryOperator.Remainder, dividend, new Constant(range.Size));
        return Expressions.Sum([Remainder(Expressions.Sum([Remainder(value), new Constant(range.Size)])), new Constant(range.Low)]) is var wrapped
            && range.Contains(new Bounds().Estimate(wrapped).Values) ? wrapped : new Constant(range.High);
    }

    private Expression Unless(Func<Expression, bool> mayFault, Func<Expression> make) =>
        make() is var made && (!mayFault(made) || dice.Chance(3 * faults)) ? made : Unless(mayFault, make);
}
