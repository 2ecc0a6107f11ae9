namespace ExplicitCheck.Models;

/// <summary>What a state is to the attacker, who wants to reach a won one.</summary>
internal enum Position : byte
{
    Lost,

    /// <summary>Won if every successor is: the defender moves.</summary>
    Defended,

    /// <summary>Won if some successor is: the attacker moves.</summary>
    Attacked,

    Won,
}

/// <summary>
/// A fixpoint over conditions, <c>EX Z</c> and <c>AX Z</c>, read as a game. The attacker wins in the states of a least fixpoint, and
/// in those outside a greatest one. A deadlock repeats for ever, so the attacker wins there only at once.
/// </summary>
internal sealed class Game
{
    private const int MaximumConditions = 12;

    private readonly List<Formula> leaves = [new Deadlock()];
    private readonly List<Expression> conditions = [Expressions.False];
    private readonly Fixpoint fixpoint;

    private Game(Fixpoint fixpoint, bool isNegated) => (this.fixpoint, SpecIsAttackers) = (fixpoint, fixpoint.IsLeast != isNegated);

    /// <summary>Whether the spec says that the attacker wins, and not that the defender does.</summary>
    public bool SpecIsAttackers { get; }

    public Fixpoint Fixpoint => fixpoint;

    /// <summary>What a position depends on. The first stands for <c>deadlock</c>.</summary>
    public IReadOnlyList<Expression> Conditions => conditions;

    /// <summary>The position for each valuation of the conditions, read as the bits of a number.</summary>
    public IEnumerable<Position> Table => Enumerable.Range(0, 1 << leaves.Count).Select(PositionAt);

    /// <summary>Whether each side has positions in which it moves. Otherwise the spec only asks about some or all runs.</summary>
    public bool HasTwoSides => Table.ToHashSet().IsSupersetOf([Position.Attacked, Position.Defended]);

    /// <summary>Null if the spec is no game on this model.</summary>
    public static Game? Of(Model model, SpecProfile spec) =>
        model is { Fairness.IsEmpty: true, IsSynchronous: false, Monitors.Count: 0 } && !spec.HasPast ? spec.Game : null;

    /// <summary>Null if the formula has another shape.</summary>
    public static Game? In(Formula formula)
    {
        Game? game = (formula is Negation negation ? negation.Operand : formula) is Fixpoint fixpoint ? new Game(fixpoint, formula is Negation) : null;
        return game is not null && game.Collect(game.fixpoint.Body, isPositive: true) && game.leaves.Count <= MaximumConditions ? game : null;
    }

    /// <summary>By the interpreter: the plain twin of a compiled table.</summary>
    public Position PositionOf(Model model, long[] state) =>
        PositionAt(conditions.Select((condition, bit) =>
            (bit == 0 ? Interpreter.IsDeadlock(model, state) : Interpreter.Holds(condition, state)) ? 1 << bit : 0).Sum());

    private bool Collect(Formula part, bool isPositive)
    {
        if (part.AsCondition() is Expression condition)
        {
            if (!leaves.Contains(part))
            {
                leaves.Add(part);
                conditions.Add(condition);
            }

            return true;
        }

        return part switch
        {
            Deadlock => true,
            Quantified { Path: Next { Operand: FixpointVariable } } => isPositive,
            Negation negation => Collect(negation.Operand, !isPositive),
            Conjunction or Disjunction => part.Children.All(operand => Collect(operand, isPositive)),
            _ => false,
        };
    }

    private Position PositionAt(int bits)
    {
        // The body is monotone, and AX Z implies EX Z, so three cases tell it all.
        Position position = Wins(some: false, all: false) ? Position.Won
            : Wins(some: true, all: false) ? Position.Attacked
            : Wins(some: true, all: true) ? Position.Defended
            : Position.Lost;
        return position != Position.Won && (bits & 1) != 0 ? Position.Lost : position;

        bool Wins(bool some, bool all) => fixpoint.IsLeast ? Value(fixpoint.Body, bits, some, all) : !Value(fixpoint.Body, bits, !all, !some);
    }

    private bool Value(Formula part, int bits, bool some, bool all) => leaves.IndexOf(part) is >= 0 and int bit ? ((bits >> bit) & 1) != 0 : part switch
    {
        Quantified step => step.IsUniversal ? all : some,
        Negation negation => !Value(negation.Operand, bits, some, all),
        Conjunction => part.Children.All(operand => Value(operand, bits, some, all)),
        Disjunction => part.Children.Any(operand => Value(operand, bits, some, all)),
        _ => throw InternalErrorException.Unhandled(part),
    };
}
