namespace ExplicitCheck.Models;

/// <summary>Tells, without a search, that a condition has one value in every reachable state. It remembers what it has found.</summary>
internal sealed class Prover
{
    private const int MostGuardTests = 100_000, MostSteps = 1024, StepsPerSample = 32;

    private readonly Counters counters;
    private readonly Constraints constraints;
    private readonly List<long[]> samples;
    private readonly Dictionary<Formula, bool?> known = [];

    /// <summary>The work that was not enough for a condition.</summary>
    private readonly Dictionary<Formula, long> tried = [];

    private Prover(Model model, List<long[]> samples, Budget budget)
    {
        (Model, this.samples, counters) = (model, samples, new Counters(model, budget));
        constraints = new Constraints(model, counters);
    }

    public Model Model { get; }

    /// <summary>One of the initial states.</summary>
    public long[] Start => samples[0];

    /// <summary>Null for a model that has no initial state, or in which a short walk meets a fault: a search must report those.</summary>
    public static Prover? For(Model model, Budget budget)
    {
        try
        {
            return InitialStates.Of(model, budget).FirstOrDefault() is long[] start ? new Prover(model, Walk(model, [.. start], budget), budget) : null;
        }
        catch (Exception obstacle) when (obstacle is FaultException or OverflowException)
        {
            return null;
        }
    }

    /// <param name="condition">Connectives over atoms and deadlock.</param>
    public bool Holds(Formula condition, long[] state) => condition switch
    {
        Atom atom => Interpreter.Holds(atom.Condition, state),
        Deadlock => Interpreter.IsDeadlock(Model, state),
        Negation negation => !Holds(negation.Operand, state),
        Conjunction => condition.Children.All(operand => Holds(operand, state)),
        Disjunction => condition.Children.Any(operand => Holds(operand, state)),
        Equivalence same => Holds(same.Left, state) == Holds(same.Right, state),
        _ => throw InternalErrorException.Unhandled(condition),
    };

    /// <summary>The condition's value in every reachable state; null if none was proved with so much work.</summary>
    public bool? ValueOf(Formula condition, long allowance, Budget budget)
    {
        if (known.TryGetValue(condition, out bool? value) || tried.GetValueOrDefault(condition) >= allowance)
        {
            return value;
        }

        bool first = Holds(condition, Start), isConstant = false;
        long size = condition.Conditions().Sum(atom => atom.Descendants().LongCount());
        bool varies = !tried.ContainsKey(condition) && samples.Exists(state =>
        {
            budget.Poll(1 + (size / 4));
            return Holds(condition, state) != first;
        });
        try
        {
            if (!varies && constraints.Of(condition, !first) is var goal
                && !budget.TryWithin(allowance, () => isConstant = new Refutation(counters, constraints, budget).Refutes(goal)))
            {
                tried[condition] = allowance;
                return null;
            }
        }
        catch (OverflowException)
        {
            // Exact numbers have an end, and then nothing is proved.
        }

        return known[condition] = isConstant ? first : null;
    }

    /// <summary>Reachable states, which show at once of most conditions that they vary.</summary>
    private static List<long[]> Walk(Model model, long[] start, Budget budget)
    {
        List<long[]> samples = [start];
        var random = new Random(0);
        long[] state = start;
        for (int step = 1, tests = 0; step <= MostSteps && tests < MostGuardTests && model.Events.Count > 0 && !model.IsSynchronous; step++)
        {
            int first = random.Next(model.Events.Count), passed = 0;
            Step? next = null;
            for (; next is null && passed < model.Events.Count; passed++)
            {
                Event @event = model.Events[(first + passed) % model.Events.Count];
                next = Interpreter.IsEnabled(@event, state) ? new Step(@event, []) : null;
            }

            tests += passed + (state.Length / 64);
            budget.Poll((2 * passed) + (state.Length / 32));
            if (next is null ? step < StepsPerSample : step % StepsPerSample == 0 || int.IsPow2(step))
            {
                samples.Add(state);
            }

            try
            {
                state = next is null ? start : Interpreter.Fire(next, state);
            }
            catch (FaultException fault) when (fault.Overflowing is { Bound: BoundKind.Guessed })
            {
                break;
            }
        }

        return samples;
    }
}
