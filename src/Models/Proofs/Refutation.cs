namespace ExplicitCheck.Models;

/// <summary>
/// One try at showing that no reachable state meets a constraint. It solves the state equation, and splits on an alternative that the
/// solution breaks, on a counter that is a fraction, or adds a trap that the solution empties. A case whose conflict does not rest on
/// the last split refutes its siblings too.
/// </summary>
internal sealed class Refutation(Counters counters, Constraints constraints, Budget budget)
{
    private const int MostFractions = 24, MostTraps = 200, MostLevels = 2000;

    private readonly Simplex simplex = new(counters, constraints.Sums, budget);

    /// <summary>The alternatives that must be met, each with the level that asks for it.</summary>
    private readonly List<(Combination Cases, int Level)> alternatives = [];
    private readonly List<Constraint> traps = [];
    private int fractions;
    private long work;

    /// <summary>False tells nothing.</summary>
    /// <exception cref="OverflowException">The numbers grew too large.</exception>
    public bool Refutes(Constraint goal) => Conflict(goal, 1) is not null;

    /// <summary>The levels that cannot all be so, once the constraint is added at this one; null if none were found.</summary>
    private HashSet<int>? Conflict(Constraint added, int level)
    {
        (int mark, int count) = (simplex.Mark, alternatives.Count);
        HashSet<int>? conflict = Assert(added, level) ?? simplex.Solve() ?? (level < MostLevels ? Refine(level) : null);
        simplex.Undo(mark);
        alternatives.RemoveRange(count, alternatives.Count - count);
        return conflict;
    }

    private HashSet<int>? Assert(Constraint constraint, int level)
    {
        if (constraint is Combination { IsAll: false } cases)
        {
            alternatives.Add((cases, level));
            return null;
        }

        return constraint is Inequality inequality ? simplex.Assert(inequality, level)
            : ((Combination)constraint).Operands.Select(operand => Assert(operand, level)).FirstOrDefault(conflict => conflict is not null);
    }

    private HashSet<int>? Refine(int level)
    {
        (Constraint[]? cases, int source, int fewest) = (null, 0, int.MaxValue);
        for (int i = alternatives.Count - 1; i >= 0 && fewest > 0; i--)
        {
            if (!IsMet(alternatives[i].Cases) && alternatives[i].Cases.Operands.Count(operand => !IsExcluded(operand)) is int open && open < fewest)
            {
                (cases, source, fewest) = (alternatives[i].Cases.Operands, alternatives[i].Level, open);
            }
        }

        budget.Poll(1 + work);
        work = 0;
        HashSet<int> levels = [source];
        if ((cases ?? EmptyTrap() ?? Fraction()) is not Constraint[] split)
        {
            return null;
        }

        foreach (Constraint each in split)
        {
            HashSet<int>? conflict = Conflict(each, level + 1);
            if (conflict is null || !conflict.Remove(level + 1))
            {
                return conflict;
            }

            levels.UnionWith(conflict);
        }

        return levels;
    }

    private Constraint[]? EmptyTrap()
    {
        if (traps.Find(known => !IsMet(known)) is Constraint again)
        {
            return [again];
        }

        if (traps.Count == MostTraps || Traps.EmptyIn(simplex.Marking, counters, budget) is not { } trap)
        {
            return null;
        }

        traps.Add(constraints.AtLeast(trap.Select(counter => new Summand(counter, 1)), 1));
        return [traps[^1]];
    }

    private Constraint[]? Fraction()
    {
        int counter = Array.FindIndex(simplex.Marking, tokens => Math.Abs(tokens - Math.Round(tokens)) > 1000 * Simplex.Tolerance);
        long below = counter < 0 ? 0 : (long)simplex.Marking[counter];
        return counter < 0 || ++fractions > MostFractions
            ? null
            : [new Inequality(counter, isUpper: true, below), new Inequality(counter, isUpper: false, below + 1)];
    }

    private bool IsMet(Constraint constraint)
    {
        if (constraint is Combination combination)
        {
            return combination.IsAll ? Array.TrueForAll(combination.Operands, IsMet) : Array.Exists(combination.Operands, IsMet);
        }

        var inequality = (Inequality)constraint;
        double excess = -inequality.Value;
        foreach (Summand term in constraints.Sums[inequality.Sum])
        {
            excess += term.Factor * simplex.Marking[term.Index];
        }

        work += 1 + (constraints.Sums[inequality.Sum].Length / 16);
        return (inequality.IsUpper ? excess : -excess) <= Simplex.Tolerance;
    }

    private bool IsExcluded(Constraint constraint) => constraint is Combination combination
        ? combination.IsAll ? Array.Exists(combination.Operands, IsExcluded) : Array.TrueForAll(combination.Operands, IsExcluded)
        : ++work > 0 && simplex.Excludes((Inequality)constraint);
}
