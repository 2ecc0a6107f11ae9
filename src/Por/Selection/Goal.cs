namespace ExplicitCheck.Por;

/// <summary>A set of states to steer towards. In a state outside it, it knows events of which one must fire on any way there.</summary>
internal abstract class Goal
{
    /// <summary>The cost of a goal that holds now.</summary>
    public const long Reached = -1;

    /// <param name="goal">One of <see cref="Goals.Each"/>.</param>
    public static Goal Of(ModelAnalysis analysis, Formula goal) => goal switch
    {
        Atom atom => new Holding(analysis.ConditionOf(atom.Condition)),
        Conjunction => new Both([.. goal.Children.Select(operand => Of(analysis, operand))]),
        Disjunction => new Either([.. goal.Children.Select(operand => Of(analysis, operand))]),
        Deadlock => new Stuck(),

        // No set is chosen in a deadlock, so its negation always holds here.
        Negation { Operand: Deadlock } => new Both([]),
        _ => throw InternalErrorException.Unhandled(goal),
    };

    /// <summary>A goal for each event whose statements may fault, and for each trap.</summary>
    public static Goal[] OfFaults(ModelAnalysis analysis) =>
        analysis.Waived.HasFlag(Rules.FaultsAreGoals) ? [] : [.. analysis.Faulting.Select(@event => OfFault(analysis, @event))];

    public static bool SteerToFaults(StubbornSet set, Goal[] faults)
    {
        bool needsEnabled = false;
        foreach (Goal fault in faults)
        {
            if (!fault.Steer(set, ref needsEnabled))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What <see cref="Steer"/> is likely to add to the set, or <see cref="Reached"/>.</summary>
    public abstract long Cost(StubbornSet set);

    /// <summary>Grows the set so that no run without its members reaches the goal. False if the set grows too large.</summary>
    /// <param name="needsEnabled">Set if that is only so once the set has an enabled member, whichever that is.</param>
    public abstract bool Steer(StubbornSet set, ref bool needsEnabled);

    private static Both OfFault(ModelAnalysis analysis, int @event)
    {
        Guard guard = analysis.Guards[@event];
        IEnumerable<Goal> conjuncts = guard.Conjuncts.Select(conjunct => new Holding(conjunct));
        if (@event >= analysis.EventCount)
        {
            return new Both([.. conjuncts]);
        }

        Effect effect = analysis.Effects[@event];
        return new Both([
            .. conjuncts,
            effect.IsExact
                ? Of(analysis, new Atom(FaultConditions.Total(effect.Fault)))
                : new NotYet(new EventSet(analysis.Writers(effect.Reads.Union(guard.Reads)))),
        ]);
    }

    private sealed class Holding(Condition condition) : Goal
    {
        public override long Cost(StubbornSet set) => set.Cost(condition) ?? Reached;

        public override bool Steer(StubbornSet set, ref bool needsEnabled) => set.GrowTowards(condition);
    }

    /// <summary>A fault that the search has not met in this state, and that only one of the events can bring about.</summary>
    private sealed class NotYet(EventSet events) : Goal
    {
        public override long Cost(StubbornSet set) => set.Cost(events);

        public override bool Steer(StubbornSet set, ref bool needsEnabled) => set.Grow(events);
    }

    /// <summary>An enabled member stays enabled until some member fires.</summary>
    private sealed class Stuck : Goal
    {
        public override long Cost(StubbornSet set) => set.Count > 0 ? 0 : StubbornSet.EnabledCost;

        public override bool Steer(StubbornSet set, ref bool needsEnabled) => needsEnabled = true;
    }

    private sealed class Both(Goal[] operands) : Goal
    {
        public override long Cost(StubbornSet set) => Cheapest(set).Cost;

        public override bool Steer(StubbornSet set, ref bool needsEnabled) => Cheapest(set).Operand is Goal operand && operand.Steer(set, ref needsEnabled);

        private (Goal? Operand, long Cost) Cheapest(StubbornSet set)
        {
            (Goal? Operand, long Cost) best = (null, Reached);
            for (int i = 0; i < operands.Length && best.Cost != 0; i++)
            {
                long cost = operands[i].Cost(set);
                if (cost != Reached && (best.Cost == Reached || cost < best.Cost))
                {
                    best = (operands[i], cost);
                }
            }

            return best;
        }
    }

    private sealed class Either(Goal[] operands) : Goal
    {
        public override long Cost(StubbornSet set)
        {
            long total = 0;
            foreach (Goal operand in operands)
            {
                long cost = operand.Cost(set);
                if (cost == Reached)
                {
                    return Reached;
                }

                total += cost;
            }

            return total;
        }

        public override bool Steer(StubbornSet set, ref bool needsEnabled)
        {
            foreach (Goal operand in operands)
            {
                if (!operand.Steer(set, ref needsEnabled))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
