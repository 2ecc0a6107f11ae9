namespace ExplicitCheck.Models;

/// <summary>
/// The truth of formulas at each place of one run, straight from their definitions. Null is "not settled": by a finite run
/// that ends too soon, or by a claim that is missing.
/// </summary>
/// <param name="states">As in <see cref="Run.States"/>.</param>
/// <param name="claim">The truth at each place of a formula that speaks of other runs or other states.</param>
internal sealed class RunValuation(Model model, IReadOnlyList<long[]> states, int? loopStart, Func<Formula, bool?[]> claim, Budget? budget = null)
{
    private const int StatesPerPoll = 16, PlacesPerPoll = 1 << 14;

    private readonly Dictionary<Formula, bool?[]> known = [];

    /// <summary>For a prefix, the valuation that it takes the values of state formulas from.</summary>
    private RunValuation? whole;

    /// <summary>The number of distinct places: the last state of a lasso is its loop's first.</summary>
    public int Length { get; private init; } = loopStart is null ? states.Count : states.Count - 1;

    public int? LoopStart => loopStart;

    /// <summary>The truth of a formula in one state, as far as that state alone settles it.</summary>
    public static bool? InState(Model model, Formula formula, long[] state) => new RunValuation(model, [state], null, _ => [null]).At(formula, 0);

    /// <summary>A value for each of the states, which it must not keep.</summary>
    public static bool?[] InEach(IReadOnlyList<long[]> states, Func<long[], bool?> value, Budget? budget)
    {
        bool?[] values = new bool?[states.Count];
        foreach ((int place, long[] state) in ((states as StateSequence)?.Scan() ?? states).Index())
        {
            if (place % StatesPerPoll == StatesPerPoll - 1)
            {
                budget?.Poll();
            }

            values[place] = value(state);
        }

        return values;
    }

    /// <summary>The valuation of the first so many places, as a finite run.</summary>
    public RunValuation Prefix(int places) => new(model, states, null, claim, budget) { Length = places, whole = this };

    public bool? At(Formula formula, int place) => Of(formula)[place];

    /// <summary>The place that follows; null at the end of a finite run.</summary>
    public int? After(int place) => place + 1 < Length ? place + 1 : loopStart;

    private bool?[] Of(Formula formula) => known.Remember(formula, () => Evaluate(formula));

    private bool?[] Evaluate(Formula formula)
    {
        if (formula is Quantified or Knowledge or Fixpoint or Coalition)
        {
            return claim(formula);
        }

        if (whole is not null && formula is (Atom or Deadlock))
        {
            return whole.Of(formula);
        }

        bool?[][] parts = [.. formula.Children.Select(Of)];
        return formula switch
        {
            Atom atom => InEach(states, state => Interpreter.Holds(atom.Condition, state), budget),
            Deadlock => InEach(states, state => Interpreter.IsDeadlock(model, state), budget),
            Negation => Each(place => !parts[0][place]),
            Conjunction => parts.Aggregate(Each(_ => true), (all, part) => Each(place => all[place] & part[place])),
            Disjunction => parts.Aggregate(Each(_ => false), (any, part) => Each(place => any[place] | part[place])),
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
