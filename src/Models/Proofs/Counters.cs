namespace ExplicitCheck.Models;

/// <summary>So many times the counter, or the move, of that index.</summary>
internal readonly record struct Summand(int Index, long Factor);

/// <summary>An event as the counters see it.</summary>
/// <param name="Needs">The least that its guard asks of each counter.</param>
internal sealed record CounterMove(Summand[] Needs, Summand[] Effect)
{
    /// <summary>The counters that are positive after it.</summary>
    public int[] Fills => field ??=
        [.. Needs.Concat(Effect).GroupBy(term => term.Index).Where(terms => terms.Sum(term => term.Factor) > 0).Select(terms => terms.Key)];
}

/// <summary>
/// The part of a model that behaves as a Petri net. A variable that each event changes by a constant is a counter, from its lowest value.
/// A control variable, which each writer takes from one value to another, has a counter for each value. Other variables are left out,
/// so the counters can do all that the model can.
/// </summary>
internal sealed class Counters
{
    private const int MostControlValues = 64;

    private readonly int[] first;
    private readonly bool[] isControl;

    public Counters(Model model, Budget budget)
    {
        bool[] isCounter = [.. model.Variables.Select(variable => variable.Initial is not null)];
        isControl = [.. model.Variables.Select(variable => variable is { Bound: BoundKind.Declared, Domain.Size: <= MostControlValues })];
        List<(Event Event, Bounds Before, List<(Variable Variable, long Change)> Changes)> events = [];
        foreach (Event @event in model.Events)
        {
            budget.Poll(64 * (1 + @event.Guard.Count));
            Bounds before = @event.Guard.Aggregate(Ranges, (bounds, conjunct) => bounds.Assume(conjunct));
            events.Add((@event, before, ChangesOf(@event, before, isCounter)));
        }

        first = new int[model.Variables.Count];
        foreach (Variable variable in model.Variables)
        {
            (int index, Domain domain) = (variable.Index, variable.Domain);
            (first[index], isControl[index]) = (isCounter[index] ? Initial.Count : -1, isControl[index] && isCounter[index]);
            for (long i = 0; i < (isControl[index] ? domain.Size : isCounter[index] ? 1 : 0); i++)
            {
                Initial.Add(!isControl[index] ? variable.Initial!.Value - domain.Low : variable.Initial == domain.Low + i ? 1 : 0);
                Most.Add(isControl[index] ? 1 : variable.Bound == BoundKind.Guessed ? null : domain.High - domain.Low);
            }
        }

        HasControl = isControl.Contains(true);
        Moves = InOrderOfEnabling([.. events.Select(known => MoveOf(known.Event, known.Before, known.Changes, budget)).Where(move => move.Effect.Length > 0)]);
        Changes = Moves.SelectMany((move, i) => move.Effect.Select(term => (term.Index, Change: new Summand(i, term.Factor))))
            .ToLookup(entry => entry.Index, entry => entry.Change);
    }

    /// <summary>The values that variables can have, whatever a bound that is only guessed says.</summary>
    public static Bounds Ranges { get; } =
        new(variable => new Interval(variable.Domain.Low, variable.Bound == BoundKind.Guessed ? Bounding.MaximumTokens : variable.Domain.High));

    public List<long> Initial { get; } = [];

    /// <summary>Null for a counter without a known bound. None is ever negative.</summary>
    public List<long?> Most { get; } = [];

    /// <summary>Those that change a counter and may ever fire, the nearest to the start first.</summary>
    public List<CounterMove> Moves { get; }

    /// <summary>For each counter, what moves add to it.</summary>
    public ILookup<int, Summand> Changes { get; }

    public bool HasControl { get; }

    public bool IsControl(Variable variable) => isControl[variable.Index];

    /// <summary>The variable's counter, or the first of a control variable's; null if it is left out.</summary>
    public int? Of(Variable variable) => first[variable.Index] < 0 ? null : first[variable.Index];

    /// <summary>Strikes out the variables that the event changes in any other way.</summary>
    private List<(Variable, long)> ChangesOf(Event @event, Bounds before, bool[] isCounter)
    {
        List<(Variable, long)> changes = [];
        HashSet<Variable> written = [];
        foreach (Statement statement in @event.Clauses.SelectMany(clause => clause.Body))
        {
            if (statement is Assign { Target: Read { Variable: var variable } } assign && written.Add(variable)
                && ChangeOf(variable, assign.Value, before) is long change)
            {
                changes.Add((variable, change));
                isControl[variable.Index] &= before[variable].IsSingle && variable.Domain.Contains(before[variable].Low + change);
                continue;
            }

            foreach (Variable other in Statements.Writes([statement]))
            {
                isCounter[other.Index] = false;
            }
        }

        return changes;
    }

    private static long? ChangeOf(Variable variable, Expression value, Bounds before) => value switch
    {
        Sum { Children: [Read read, Constant added] } when read.Variable == variable => added.Value,
        Binary { Operator: BinaryOperator.Subtract, Left: Read read, Right: Constant taken } when read.Variable == variable => checked(-taken.Value),
        _ when before[variable].IsSingle && value.Reads().All(read => read == variable) && before.Estimate(value) is { Values.IsSingle: true } after =>
            checked(after.Values.Low - before[variable].Low),
        _ => null,
    };

    private CounterMove MoveOf(Event @event, Bounds before, List<(Variable Variable, long Change)> changes, Budget budget)
    {
        budget.Poll(64 * (1 + @event.Guard.Count));
        if (@event.Guard.Any(conjunct => before.Estimate(conjunct).IsFalse))
        {
            return new CounterMove([], []);
        }

        List<Summand> needs = [], effect = [];
        foreach (Variable variable in @event.Guard.SelectMany(Expressions.Reads).Distinct().Where(variable => Of(variable) is not null))
        {
            long least = before[variable].Low - variable.Domain.Low;
            if (IsControl(variable) ? before[variable].IsSingle : least > 0)
            {
                needs.Add(IsControl(variable) ? new(first[variable.Index] + (int)least, 1) : new(first[variable.Index], least));
            }
        }

        foreach ((Variable variable, long change) in changes.Where(known => known.Change != 0 && Of(known.Variable) is not null))
        {
            int counter = first[variable.Index] + (IsControl(variable) ? (int)(before[variable].Low - variable.Domain.Low) : 0);
            effect.AddRange(IsControl(variable) ? [new(counter, -1), new(counter + (int)change, 1)] : [new(counter, change)]);
        }

        return new CounterMove([.. needs], [.. effect]);
    }

    /// <summary>A move that needs more of a counter than there is at the start must wait for one that raises it.</summary>
    private List<CounterMove> InOrderOfEnabling(CounterMove[] moves)
    {
        ILookup<int, int> waiting = moves.SelectMany((move, i) => move.Needs.Where(IsLacking).Select(need => (need.Index, Move: i)))
            .ToLookup(entry => entry.Index, entry => entry.Move);
        int[] lacks = Array.ConvertAll(moves, move => move.Needs.Count(IsLacking));
        List<CounterMove> live = [.. moves.Where((_, i) => lacks[i] == 0)];
        HashSet<int> raised = [];
        for (int i = 0; i < live.Count; i++)
        {
            foreach (Summand term in live[i].Effect.Where(term => term.Factor > 0 && raised.Add(term.Index)))
            {
                live.AddRange(waiting[term.Index].Where(move => --lacks[move] == 0).Select(move => moves[move]));
            }
        }

        for (int counter = 0; counter < Most.Count; counter++)
        {
            Most[counter] = raised.Contains(counter) ? Most[counter] : Initial[counter];
        }

        return live;

        bool IsLacking(Summand need) => need.Factor > Initial[need.Index];
    }
}
