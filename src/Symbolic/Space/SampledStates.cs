namespace ExplicitCheck.Symbolic;

/// <summary>
/// Holds the diagrams against the interpreter in the states of one walk. Its length follows the work that exploring took, counted
/// in the kernel's steps, so that it costs about a hundredth and repeats exactly.
/// </summary>
internal sealed class SampledStates
{
    private const long FirstCredit = 5_000, MostCredit = 2_000_000, Share = 100;
    private const int MostStates = 64, StatesPerCondition = 4, CostOfChoice = 4;

    private readonly SymbolicModel symbolic;
    private readonly List<long[]> states = [];
    private readonly HashSet<Expression> compared = [];
    private long credit;

    /// <param name="reachable">No step faults in these.</param>
    public SampledStates(SymbolicModel symbolic, Bdd initial, Bdd reachable)
    {
        (this.symbolic, credit) = (symbolic, Math.Min(FirstCredit + (symbolic.Manager.Steps / Share), MostCredit));
        long[]? state = initial.IsFalse ? null : symbolic.Encoding.Pick(initial);
        if (state is not null && !Interpreter.IsInitial(Model, state))
        {
            throw Disagreement("what is initial", state);
        }

        while (state is not null && credit > 0 && states.Count < MostStates)
        {
            states.Add(state);
            List<long[]> targets = Targets(state);
            if (!targets.TrueForAll(target => Contains(reachable, target)))
            {
                throw Disagreement("what is reachable", state);
            }

            CompareImage(state, targets);
            state = targets.Count == 0 ? null : targets[states.Count * 7919 % targets.Count];
        }
    }

    private Model Model => symbolic.Model;

    /// <param name="holds">Where the diagrams say that it holds. They say that it faults in no reachable state.</param>
    public Bdd Compare(Expression condition, Bdd holds)
    {
        for (int i = compared.Add(condition) ? 0 : states.Count; i < states.Count; i += 1 + (states.Count / StatesPerCondition))
        {
            if (Interpreted(() => Interpreter.Holds(condition, states[i]), states[i]) != Contains(holds, states[i]))
            {
                throw Disagreement("a condition", states[i]);
            }
        }

        return holds;
    }

    /// <summary>All of them, unless the credit runs out.</summary>
    private List<long[]> Targets(long[] state)
    {
        List<long[]> targets = [];
        Interpreted(() =>
        {
            Event? urgent = symbolic.Urgent.FirstOrDefault(@event => Interpreter.IsEnabled(@event, state));
            IEnumerable<Event> events = urgent is null ? Model.Events : [urgent];
            credit -= Model.Events.Count;
            foreach (Step step in events.SelectMany(@event => Interpreter.EnabledSteps(@event, state, () => (credit -= CostOfChoice) > 0)))
            {
                targets.Add(Interpreter.Fire(step, state));
                if ((credit -= CostOfChoice + (state.Length / 4)) <= 0)
                {
                    break;
                }
            }

            return true;
        }, state);
        return targets;
    }

    private void CompareImage(long[] state, List<long[]> targets)
    {
        BddManager manager = symbolic.Manager;
        long before = manager.Steps;
        Bdd? image = credit <= 0 ? null : manager.Within(4 * credit, () => symbolic.Moves.Step(symbolic.Encoding.SetOf(state), Direction.Forward));
        int count = targets.Select(target => new ValueList<long>(target)).Distinct().Count();
        if (image is not null && (!targets.TrueForAll(target => Contains(image, target)) || image.Count(symbolic.Encoding.StateCube) != count))
        {
            throw Disagreement("the steps", state);
        }

        credit -= manager.Steps - before + (8 * symbolic.Encoding.StateBits.Count);
    }

    private bool Contains(Bdd set, long[] state)
    {
        bool[] assignment = symbolic.Encoding.Encode(state);
        return symbolic.Manager.Evaluate(set, variable => assignment[variable]);
    }

    private bool Interpreted(Func<bool> work, long[] state)
    {
        try
        {
            return work();
        }
        catch (FaultException fault)
        {
            throw Disagreement($"a fault ({fault.Message})", state);
        }
    }

    private InternalErrorException Disagreement(string what, long[] state) =>
        Models.Disagreement.Of($"The decision diagrams and the interpreter differ on {what}", Model, state);
}
