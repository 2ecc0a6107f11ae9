namespace ExplicitCheck.Models;

/// <summary>
/// The truth of formulas at each place of one run, straight from their definitions. Null is "not settled": by a finite run
/// that ends too soon, or by a claim that is missing.
/// </summary>
/// <param name="states">As in <see cref="Run.States"/>.</param>
/// <param name="claim">The truth at each place of a formula that speaks of other runs or other states.</param>
internal sealed class RunValuation(Model model, IReadOnlyList<long[]> states, int? loopStart, Func<Formula, bool?[]> claim, Budget? budget = null)
{
    private const int PlacesPerPoll = 64;

    private readonly Dictionary<Formula, bool?[]> known = [];

    /// <summary>The number of distinct places: the last state of a lasso is its loop's first.</summary>
    public int Length { get; } = loopStart is null ? states.Count : states.Count - 1;

    public int? LoopStart => loopStart;

    /// <summary>The truth of a formula in one state, as far as that state alone settles it.</summary>
    public static bool? InState(Model model, Formula formula, long[] state) => new RunValuation(model, [state], null, _ => [null]).At(formula, 0);

    public bool? At(Formula formula, int place) => Of(formula)[place];

    /// <summary>The place that follows; null at the end of a finite run.</summary>
    public int? After(int place) => place + 1 < Length ? place + 1 : loopStart;

    private bool?[] Of(Formula formula)
    {
        if (!known.TryGetValue(formula, out bool?[]? values))
        {
            known[formula] = values = Evaluate(formula);
        }

        return values;
    }

    private bool?[] Evaluate(Formula formula)
    {
        if (formula is Quantified or Knowledge or Fixpoint or Coalition)
        {
            return claim(formula);
        }

        bool?[][] parts = [.. formula.Children.Select(Of)];
        return formula switch
        {
            Atom atom => Each(place => Interpreter.Holds(atom.Condition, states[place])),
            Deadlock => Each(place => Interpreter.IsDeadlock(model, states[place])),
            Negation => Each(place => !parts[0][place]),
            Conjunction => Each(place => parts.Aggregate((bool?)true, (all, part) => all & part[place])),
            Disjunction => Each(place => parts.Aggregate((bool?)false, (any, part) => any | part[place])),
            Equivalence => Each(place => !(parts[0][place] ^ parts[1][place])),
            Next => Each(place => After(place) is int next ? parts[0][next] : null),
            Until => Unfold(false, (place, later) => parts[1][place] | (parts[0][place] & later)),
            Release => Unfold(true, (place, later) => parts[1][place] & (parts[0][place] | later)),
            _ => throw new InternalErrorException($"Evidence speaks of {formula} outside its fixpoint."),
        };
    }

    private bool?[] Each(Func<int, bool?> value)
    {
        bool?[] values = new bool?[Length];
        for (int place = 0; place < values.Length; place++)
        {
            if (place % PlacesPerPoll == PlacesPerPoll - 1)
            {
                budget?.Poll();
            }

            values[place] = value(place);
        }

        return values;
    }

    // One lap settles the loop's first place, since a second lap meets nothing new; the next pass settles the rest.
    private bool?[] Unfold(bool ifPutOffForEver, Func<int, bool?, bool?> step)
    {
        bool? later = loopStart is null ? null : ifPutOffForEver;
        for (int place = Length - 1; place >= loopStart; place--)
        {
            later = step(place, later);
        }

        bool?[] values = new bool?[Length];
        for (int place = Length - 1; place >= 0; place--)
        {
            values[place] = later = step(place, later);
        }

        return values;
    }
}
