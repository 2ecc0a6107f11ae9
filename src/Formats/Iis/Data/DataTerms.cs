namespace ExplicitCheck.Formats.Iis;

/// <summary>A term with the place where it was written, for a message about its type that comes later.</summary>
internal readonly record struct Written(Term Term, TextSpan Span);

/// <summary>A literal with values for its fields. Like a bare one, it takes its type from its use.</summary>
internal sealed class RecordTerm(Token name, Written[] fields) : Term
{
    public Token Name { get; } = name;

    public IReadOnlyList<Written> Fields { get; } = fields;

    public override string Description => $"the literal '{Name.Text}'";
}

/// <summary>The members of a set in braces, which wait for their type.</summary>
/// <param name="check">True, or a fault. It is evaluated first.</param>
internal sealed class ListTerm((Written Member, Expression When)[] members, Expression check) : Term
{
    public IReadOnlyList<(Written Member, Expression When)> Members { get; } = members;

    public Expression Check { get; } = check;

    public override string Description => "a set";
}

/// <summary>A union, difference or intersection of sets that all wait for their type.</summary>
internal sealed class CombinationTerm(string symbol, Written[] operands) : Term
{
    public string Symbol { get; } = symbol;

    public IReadOnlyList<Written> Operands { get; } = operands;

    public override string Description => "a set";
}

/// <param name="When">Whether it is a member. Only then may its value be evaluated.</param>
internal readonly record struct SetMember(Expression Value, Expression When);

/// <summary>
/// A set as conditions for membership, which makes a test for one member read only what concerns that member.
/// Whoever uses it evaluates <see cref="Check"/> first, and after that no part of it faults.
/// </summary>
/// <param name="element">For integers, a range that holds every member.</param>
internal sealed class SetTerm(Domain element, Expression check) : Term
{
    private SortedDictionary<long, Expression>? known;

    public Domain Element { get; } = element;

    /// <summary>True, or a fault.</summary>
    public Expression Check { get; set; } = check;

    /// <summary>The variable whose value it is, if it is one.</summary>
    public StoredSet? Stored { get; init; }

    /// <summary>For each constant that may be a member, the condition on which it is.</summary>
    public SortedDictionary<long, Expression> Known => known ??= Stored?.Members() ?? [];

    /// <summary>Further members, whose values depend on the state. They may equal others.</summary>
    public List<SetMember> Computed { get; } = [];

    public IEnumerable<SetMember> Members => Known.Select(member => new SetMember(new Constant(member.Key), member.Value)).Concat(Computed);

    public override string Description => $"a set of {Abridge(Element)}";

    public void Add(long value, Expression when)
    {
        if (when is not Constant { Value: 0 })
        {
            Known[value] = Known.TryGetValue(value, out Expression? earlier) ? Expressions.Any(earlier, when) : when;
        }
    }

    public void Add(Expression value, Expression when)
    {
        if (value is Constant constant)
        {
            Add(constant.Value, when);
        }
        else if (when is not Constant { Value: 0 })
        {
            Computed.Add(new SetMember(value, when));
        }
    }

    /// <param name="value">It does not fault.</param>
    public Expression Has(Expression value)
    {
        if (Stored is not null)
        {
            return Stored.Has(value);
        }

        IEnumerable<Expression> computed =
            Computed.Select(member => Expressions.All(member.When, Expressions.Binary(BinaryOperator.Equal, member.Value, value)));
        if (value is Constant constant)
        {
            return Expressions.Any([Known.GetValueOrDefault(constant.Value, Expressions.False), .. computed]);
        }

        Interval range = Scalars.RangeOf(value);
        return Expressions.Any(Known.Where(member => range.Contains(member.Key))
            .Select(member => Expressions.All(Scalars.Compare(BinaryOperator.Equal, value, member.Key), member.Value)).Concat(computed));
    }
}
