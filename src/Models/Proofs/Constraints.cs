namespace ExplicitCheck.Models;

/// <summary>A condition on counters, without negations.</summary>
internal abstract class Constraint
{
    public static Constraint True { get; } = new Combination(isAll: true, []);

    public static Constraint False { get; } = new Combination(isAll: false, []);

    public static Constraint Of(bool isAll, IEnumerable<Constraint> operands)
    {
        List<Constraint> kept = [];
        foreach (Constraint operand in operands)
        {
            if (operand == (isAll ? False : True))
            {
                return operand;
            }

            kept.AddRange(operand is Combination same && same.IsAll == isAll ? same.Operands : [operand]);
        }

        return kept.Count switch { 0 => isAll ? True : False, 1 => kept[0], _ => new Combination(isAll, [.. kept]) };
    }
}

internal sealed class Combination(bool isAll, Constraint[] operands) : Constraint
{
    public bool IsAll => isAll;

    public Constraint[] Operands => operands;
}

/// <summary>One of <see cref="Constraints.Sums"/> is at most, or at least, the value.</summary>
internal sealed class Inequality(int sum, bool isUpper, long value) : Constraint
{
    public int Sum => sum;

    public bool IsUpper => isUpper;

    public long Value => value;
}

/// <summary>Turns a condition on the state into a constraint that it implies. What counters cannot express may always be so.</summary>
internal sealed class Constraints(Model model, Counters counters)
{
    private readonly Dictionary<ValueList<Summand>, int> known = [];
    private readonly Dictionary<bool, Constraint> deadlocks = [];

    /// <summary>Weighted sums of counters. Each counter by itself comes first.</summary>
    public List<Summand[]> Sums { get; } = [.. counters.Initial.Select((_, counter) => new Summand[] { new(counter, 1) })];

    /// <param name="condition">Connectives over atoms and deadlock.</param>
    /// <exception cref="OverflowException">Its numbers are too large.</exception>
    public Constraint Of(Formula condition, bool value) => condition switch
    {
        Atom atom => Of(atom.Condition, value),
        Deadlock => deadlocks.Remember(value, () => model.IsSynchronous ? Constraint.True
            : Constraint.Of(value, model.Events.Select(@event => Constraint.Of(!value, @event.Guard.Select(conjunct => Of(conjunct, !value)))))),
        Negation negation => Of(negation.Operand, !value),
        Conjunction or Disjunction => Constraint.Of(value == condition is Conjunction, condition.Children.Select(operand => Of(operand, value))),
        Equivalence same => Either(Of(same.Left, true), Of(same.Right, value), Of(same.Left, false), Of(same.Right, !value)),
        _ => throw InternalErrorException.Unhandled(condition),
    };

    /// <summary>The constraint that the sum is at least the value.</summary>
    public Constraint AtLeast(IEnumerable<Summand> sum, long value)
    {
        Summand[] terms = [.. sum.Where(term => term.Factor != 0).OrderBy(term => term.Index)];
        if (Extreme(terms, sign: 1) < value || Extreme(terms, sign: -1) >= value)
        {
            return Extreme(terms, sign: 1) < value ? Constraint.False : Constraint.True;
        }

        // Counters are whole numbers, so the bound is rounded.
        long divisor = terms.Aggregate(0L, (common, term) => Equation.CommonDivisor(common, Math.Abs(term.Factor))), sign = Math.Sign(terms[0].Factor);
        long least = (value / divisor) + (value % divisor > 0 ? 1 : 0);
        terms = Array.ConvertAll(terms, term => term with { Factor = sign * term.Factor / divisor });
        int index = terms is [var only] ? only.Index : known.Remember([.. terms], () =>
        {
            Sums.Add(terms);
            return Sums.Count - 1;
        });
        return new Inequality(index, isUpper: sign < 0, checked(sign * least));
    }

    private static Constraint Either(Constraint first, Constraint withFirst, Constraint second, Constraint withSecond) =>
        Constraint.Of(isAll: false, [Constraint.Of(isAll: true, [first, withFirst]), Constraint.Of(isAll: true, [second, withSecond])]);

    /// <summary>The most, or the least, that the ranges allow; null if there is no end.</summary>
    private Int128? Extreme(Summand[] terms, int sign) => terms.Where(term => Math.Sign(term.Factor) == sign)
        .Aggregate((Int128?)0, (total, term) => checked(total + ((Int128)term.Factor * (Int128?)counters.Most[term.Index])));

    private Constraint Of(Expression condition, bool value)
    {
        switch (condition)
        {
            case Not not:
                return Of(not.Operand, !value);
            case All or Any:
                return Constraint.Of(value == condition is All, condition.Children.Select(operand => Of(operand, value)));
            case Conditional choice:
                return Either(Of(choice.Condition, true), Of(choice.Then, value), Of(choice.Condition, false), Of(choice.Else, value));
        }

        Binary test = condition is Binary { IsComparison: true } comparison && ControlOf(condition) is null
            ? comparison
            : new Binary(BinaryOperator.NotEqual, condition, Expressions.False);
        Dictionary<int, long> terms = [];
        long constant = 0;
        if (!TryAdd(test.Left, 1, terms, ref constant) || !TryAdd(test.Right, -1, terms, ref constant))
        {
            Estimate estimate = Counters.Ranges.Estimate(condition);
            return (value ? estimate.IsFalse : estimate.IsTrue) ? Constraint.False : Constraint.True;
        }

        return (value ? test.Operator : Arithmetic.Negated(test.Operator)) switch
        {
            BinaryOperator.GreaterOrEqual => Beyond(1, 0),
            BinaryOperator.Greater => Beyond(1, 1),
            BinaryOperator.LessOrEqual => Beyond(-1, 0),
            BinaryOperator.Less => Beyond(-1, 1),
            BinaryOperator.Equal => Constraint.Of(isAll: true, [Beyond(1, 0), Beyond(-1, 0)]),
            BinaryOperator.NotEqual => Constraint.Of(isAll: false, [Beyond(1, 1), Beyond(-1, 1)]),
            var other => throw InternalErrorException.Unhandled(other),
        };

        Constraint Beyond(int sign, int gap) =>
            AtLeast(terms.Select(term => new Summand(term.Key, checked(sign * term.Value))), checked(gap - (sign * constant)));
    }

    /// <summary>Adds so many times the number to the sum; false if it is not linear in the counters.</summary>
    private bool TryAdd(Expression number, long times, Dictionary<int, long> terms, ref long constant)
    {
        switch (number)
        {
            case Constant given:
                constant = checked(constant + (times * given.Value));
                return true;
            case Read { Variable: var variable } when counters.Of(variable) is int counter && !counters.IsControl(variable):
                terms[counter] = checked(terms.GetValueOrDefault(counter) + times);
                constant = checked(constant + (times * variable.Domain.Low));
                return true;
            case Sum sum:
                bool isLinear = true;
                foreach (Expression operand in sum.Operands)
                {
                    isLinear = isLinear && TryAdd(operand, times, terms, ref constant);
                }

                return isLinear;
            case Binary { Operator: BinaryOperator.Subtract } difference:
                return TryAdd(difference.Left, times, terms, ref constant) && TryAdd(difference.Right, checked(-times), terms, ref constant);
            case Binary { Operator: BinaryOperator.Multiply, Left: Constant factor } product:
                return TryAdd(product.Right, checked(times * factor.Value), terms, ref constant);
            case Binary { Operator: BinaryOperator.Multiply, Right: Constant factor } product:
                return TryAdd(product.Left, checked(times * factor.Value), terms, ref constant);
        }

        if (ControlOf(number) is not Variable control)
        {
            return false;
        }

        for (int i = 0; i < control.Domain.Size; i++)
        {
            int counter = counters.Of(control)!.Value + i;
            terms[counter] = checked(terms.GetValueOrDefault(counter) + (times * Interpreter.Evaluate(With(number, control.Domain.Low + i), [])));
        }

        return true;

        static Expression With(Expression part, long value) => part is Read ? new Constant(value) : part.MapChildren(operand => With(operand, value));
    }

    /// <summary>The one control variable that settles the expression, if there is one.</summary>
    private Variable? ControlOf(Expression expression) =>
        counters.HasControl && expression.Reads().Distinct().Take(2).ToList() is [var only] && counters.IsControl(only)
        && !expression.Descendants().Any(part => part is Element or Chosen or Past) && !Counters.Ranges.MayFault(expression)
            ? only
            : null;
}
