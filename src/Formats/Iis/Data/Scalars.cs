namespace ExplicitCheck.Formats.Iis;

/// <summary>The scalar expressions that data is lowered to. Each keeps exactly the faults of its operands.</summary>
internal static class Scalars
{
    private const int MostOutcomesCombined = 4_096;
    private const int MostValuesNamed = 8;

    private static readonly Bounds Domains = new();

    public static Interval RangeOf(Domain type) => new(type.Low, type.High);

    public static Interval RangeOf(Expression value) => Domains.Estimate(value).Values;

    public static bool MayFault(Expression value) => value is not (Constant or Read) && Domains.MayFault(value);

    /// <summary>A condition that is true, but evaluates the value first.</summary>
    public static Expression Evaluated(Expression value) =>
        MayFault(value) ? new Any([Compare(BinaryOperator.Equal, value, 0), Expressions.True]) : Expressions.True;

    /// <param name="check">A condition that is true or faults.</param>
    public static Expression After(Expression check, Expression value) =>
        Expressions.Conditional(check, value, value as Constant ?? new Constant(RangeOf(value).Low));

    public static Expression Implies(Expression premise, Expression conclusion) => Expressions.Any(Expressions.Not(premise), conclusion);

    public static Expression Iff(Expression left, Expression right) =>
        left is Constant known ? (known.Value != 0 ? right : Expressions.Not(right))
        : right is Constant ? Iff(right, left)
        : Expressions.Binary(BinaryOperator.Equal, left, right);

    public static Expression Compare(BinaryOperator comparison, Expression value, long other) => Expressions.Binary(comparison, value, new Constant(other));

    /// <summary>Whether a value lies in a range. What is known to hold its values spares tests, and then it may not be evaluated.</summary>
    public static Expression IsIn(Expression value, Interval range, Interval known) =>
        range.Contains(known) ? Expressions.True
        : range.Intersect(known).IsEmpty ? Expressions.False
        : range.IsSingle ? Compare(BinaryOperator.Equal, value, range.Low)
        : Expressions.All(
            known.Low >= range.Low ? Expressions.True : Compare(BinaryOperator.GreaterOrEqual, value, range.Low),
            known.High <= range.High ? Expressions.True : Compare(BinaryOperator.LessOrEqual, value, range.High));

    /// <summary>The value, or a fault where it is outside the type. Only integers can be.</summary>
    /// <param name="noun">What it is, such as "index".</param>
    /// <param name="holder">What has the type.</param>
    public static Expression Within(Expression value, Domain type, string noun, string holder, TextSpan span)
    {
        if (type.Kind != DomainKind.Integer || RangeOf(type).Contains(RangeOf(value)))
        {
            return value;
        }

        // A fault has a fixed text, so it can name the value only where there are few.
        Expression fault = Outcomes(value, RangeOf(value), MostOutcomesCombined)?.Where(outcome => !type.Contains(outcome)).ToArray()
            is { Length: > 0 and <= MostValuesNamed } outside
            ? Switch(value, outside, outcome => Fault($" {outcome}"), Expressions.Conditional)
            : Fault("");
        return Expressions.Conditional(Expressions.All(Evaluated(value), IsIn(value, RangeOf(type), RangeOf(value))), value, fault);

        Expression Fault(string shown) => new Faulty($"the {noun}{shown} is outside the range {type} of {holder}") { Position = span.Position };
    }

    /// <summary>A sum that cannot overflow, so that its constants may be gathered.</summary>
    public static Expression Add(params IEnumerable<Expression> terms)
    {
        Expression[] all = [.. terms];
        return Expressions.Sum([new Constant(all.OfType<Constant>().Sum(term => term.Value)), .. all.Where(term => term is not Constant)]);
    }

    /// <summary>The place of a value among those of its type, times a stride.</summary>
    public static Expression Offset(Expression value, Domain type, long stride)
    {
        Expression place = type.Low == 0 ? value : Expressions.Binary(BinaryOperator.Subtract, value, new Constant(type.Low));
        return stride == 1 ? place : Expressions.Binary(BinaryOperator.Multiply, place, new Constant(stride));
    }

    /// <summary>The digit <c>number / stride % size</c> of a number that is at most <paramref name="highest"/>.</summary>
    public static Expression Digit(Expression number, long highest, long stride, long size)
    {
        Expression shifted = stride == 1 ? number : Expressions.Binary(BinaryOperator.Divide, number, new Constant(stride));
        return highest / stride < size ? shifted : Expressions.Binary(BinaryOperator.Remainder, shifted, new Constant(size));
    }

    /// <summary>In order, all values in a range that it may have; null if there are more than so many.</summary>
    public static long[]? Outcomes(Expression value, Interval range, int most) =>
        Outcomes(value) is { } few
            ? few.Where(range.Contains).Order().ToArray() is var inside && inside.Length <= most ? inside : null
            : Values(RangeOf(value).Intersect(range), most);

    /// <summary>Tells the cases apart by halving, so that the result stays shallow.</summary>
    /// <param name="cases">In order, the values that the key may have; at least one.</param>
    public static T Switch<T>(Expression key, ReadOnlySpan<long> cases, Func<long, T> result, Func<Expression, T, T, T> branch)
    {
        int half = cases.Length / 2;
        return half == 0
            ? result(cases[0])
            : branch(Compare(BinaryOperator.Less, key, cases[half]), Switch(key, cases[..half], result, branch), Switch(key, cases[half..], result, branch));
    }

    /// <summary>The number of its nodes as a tree.</summary>
    public static long SizeOf(Expression expression)
    {
        long size = 1;
        IReadOnlyList<Expression> children = expression.Children;
        for (int i = 0; i < children.Count; i++)
        {
            size += SizeOf(children[i]);
        }

        return size;
    }

    public static long[]? Values(Interval range, int most) =>
        range.IsEmpty ? [] : (Int128)range.High - range.Low >= most ? null : [.. Enumerable.Range(0, (int)range.Size).Select(i => range.Low + i)];

    private static HashSet<long>? Outcomes(Expression value) => value switch
    {
        Faulty => [],
        Conditional choice => Outcomes(choice.Then) is { } then && Outcomes(choice.Else) is { } otherwise ? [.. then, .. otherwise] : null,
        Sum sum => sum.Operands.Aggregate(
            (HashSet<long>?)[0], (total, term) => Combine(total, term, (a, b) => Arithmetic.TryAdd(a, b, out long result) ? result : null)),
        Binary { Operator: BinaryOperator.Subtract or BinaryOperator.Multiply } binary =>
            Combine(Outcomes(binary.Left), binary.Right, (a, b) => Arithmetic.TryApply(binary.Operator, a, b, out long result) ? result : null),
        _ => Values(RangeOf(value), MostOutcomesCombined)?.ToHashSet(),
    };

    private static HashSet<long>? Combine(HashSet<long>? left, Expression operand, Func<long, long, long?> apply) =>
        left is not null && Outcomes(operand) is { } right && (long)left.Count * right.Count <= MostOutcomesCombined
            ? [.. left.SelectMany(_ => right, apply).OfType<long>()]
            : null;
}
