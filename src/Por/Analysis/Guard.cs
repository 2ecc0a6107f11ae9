namespace ExplicitCheck.Por;

/// <summary>A condition that never faults. Equal ones are one object, so that what is learnt about one is learnt once.</summary>
internal sealed class Condition(int index, Expression expression)
{
    /// <summary>Its place among the conditions of its analysis.</summary>
    public int Index { get; } = index;

    /// <summary>Set if it only counts other conditions.</summary>
    public Tally? Tally { get; set; }

    public Expression Expression { get; } = expression;

    public Variable[] Reads { get; } = [.. expression.Reads().Distinct()];

    /// <summary>Kept here for <see cref="ModelAnalysis.Enablers"/>.</summary>
    public EventSet? KnownEnablers { get; set; }

    /// <summary>Kept here for <see cref="StubbornSet"/>.</summary>
    public ConditionTest? Test { get; set; }
}

/// <summary>A conjunction, split into a range for each variable and what those ranges do not express.</summary>
internal sealed class Guard
{
    /// <summary>A conjunct over more variables than this would use up the solver's effort, and decide nothing.</summary>
    private const int MostVariablesSolved = 12;

    private readonly Expression[] wide;
    private readonly Expression[] narrow;
    private readonly Expression[] narrowRest;
    private readonly Variable[] narrowed;
    private readonly Interval[] ranges;

    public Guard(Condition[] conjuncts)
    {
        Conjuncts = conjuncts;
        Expression[] expressions = Array.ConvertAll(conjuncts, conjunct => conjunct.Expression);
        Bounds = expressions.Aggregate(new Bounds(), (bounds, conjunct) => bounds.Assume(conjunct));
        Rest = Array.FindAll(expressions, conjunct => !Bounds.Estimate(conjunct).IsTrue);
        wide = [.. conjuncts.Where(conjunct => conjunct.Reads.Length > MostVariablesSolved).Select(conjunct => conjunct.Expression)];
        (narrow, narrowRest) = wide.Length == 0 ? (expressions, Rest) : ([.. expressions.Except(wide)], [.. Rest.Except(wide)]);
        IsNever = Array.Exists(Rest, conjunct => Bounds.Estimate(conjunct).IsFalse);
        Reads = [.. conjuncts.SelectMany(conjunct => conjunct.Reads).Distinct()];
        narrowed = Array.FindAll(Reads, variable => Bounds[variable].Size < variable.Domain.Size);
        Array.Sort(narrowed, (a, b) => a.Index - b.Index);
        ranges = Array.ConvertAll(narrowed, variable => Bounds[variable]);
    }

    public Condition[] Conjuncts { get; }

    public Variable[] Reads { get; }

    public Bounds Bounds { get; }

    /// <summary>The conjuncts that do not follow from <see cref="Bounds"/>.</summary>
    public Expression[] Rest { get; }

    /// <summary>True only if it holds in no state.</summary>
    public bool IsNever { get; }

    /// <summary>False only if the claims never hold together with this guard.</summary>
    public bool Allows(params ReadOnlySpan<Expression> claims) => Solver.MayHold(Bounds, [.. claims, .. narrowRest], wide);

    /// <summary>False only if the claims never hold together with both guards.</summary>
    public bool AllowsWith(Guard other, params ReadOnlySpan<Expression> claims) =>
        Solver.MayHold(Bounds, [.. claims, .. other.narrow, .. narrowRest], [.. other.wide, .. wide]);

    /// <summary>The quick test for never holding together: they want one variable in ranges that do not meet.</summary>
    public bool Excludes(Guard other)
    {
        for (int i = 0, j = 0; i < narrowed.Length && j < other.narrowed.Length;)
        {
            int order = narrowed[i].Index - other.narrowed[j].Index;
            if (order == 0 && ranges[i].Intersect(other.ranges[j]).IsEmpty)
            {
                return true;
            }

            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        return false;
    }
}
