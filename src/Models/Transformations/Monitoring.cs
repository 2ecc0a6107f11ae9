namespace ExplicitCheck.Models;

/// <summary>
/// Gives each <see cref="Past"/> of some specs a Boolean that remembers enough of the run to evaluate it. The updates have no guard, so
/// the runs stay the same, and no agent sees a monitor. An event updates only the monitors that it must, which keeps it independent.
/// </summary>
internal sealed class Monitoring : ITransformation
{
    private readonly Budget budget;
    private readonly List<Variable> monitors = [];
    private readonly List<Expression> operands = [];
    private readonly Dictionary<Past, Expression> values = [];
    private readonly Dictionary<Spec, Spec> specs = new(ReferenceEqualityComparer.Instance);
    private readonly Move[] moves;

    /// <param name="spec">The place of a spec. All those that speak of the same past share the result.</param>
    public Monitoring(Model source, int spec, Budget budget)
    {
        (Source, Spec, this.budget) = (source, spec, budget);
        moves = [.. source.Events.Select(@event => new Move(@event))];
        Spec[] served = [.. source.Specs.Where(other => SpecProfile.Of(other).Pasts == SpecProfile.Of(source.Specs[spec]).Pasts)];
        Array.ForEach(served, each => specs[each] = each with { Formula = Lower(each.Formula), Premises = [] });
        ValueList<Event> events = [.. moves.Select(move => move.Monitored)];
        Result = source with
        {
            Variables = [.. source.Variables, .. monitors],
            Events = events,
            Fairness = source.Fairness.Over(events),
            Monitors = [.. monitors],
            Monitored = [.. operands],
            Symmetries = [],
            Specs = [.. served.Select(Of)],
        };
    }

    public Model Source { get; }

    public int Spec { get; }

    public Model Result { get; }

    public string Description => monitors.Count == 1 ? "its states include a monitor of the past" : $"its states include {monitors.Count} monitors of the past";

    /// <summary>A spec of <see cref="Source"/> as <see cref="Result"/> has it.</summary>
    public Spec Of(Spec spec) => specs[spec];

    public Run Lift(Run run)
    {
        var states = new StateSequence(run.States[0][..Source.Variables.Count]);
        for (int place = 0; place < run.Steps.Count; place++)
        {
            states.Add(Array.FindAll(run.States.ChangesAfter(place).ToArray(), change => change.Variable < Source.Variables.Count));
        }

        Dictionary<Step, Step> steps = [];
        return new Run(states, [.. run.Steps.Select(step => step is null ? null : Lifted(step))], run.LoopStart);

        Step Lifted(Step step) => steps.Remember(step, () => step with { Event = Source.Events[step.Event.Index] });
    }

    private Formula Lower(Formula formula) =>
        formula is Atom atom ? atom with { Condition = Lower(atom.Condition), Text = atom.ToString() } : formula.MapChildren(Lower);

    private Expression Lower(Expression expression) => expression is Past past ? values.Remember(past, () => ValueOf(past)) : expression.MapChildren(Lower);

    private Expression ValueOf(Past past) => past.Kind switch
    {
        PastKind.Fired => Monitor(past, Expressions.False, (move, _) => past.IsFiredBy(move.Event.Index)),
        PastKind.Previously when Operand(past.Operands[0]) is var earlier => Monitor(past, Expressions.False, (_, _) => earlier),
        PastKind.Since => Since(past, past.Operands[0], past.Operands[1]),
        PastKind.Once => Since(past, Expressions.True, past.Operands[0]),
        PastKind.Historically => Expressions.Not(Since(past, Expressions.True, Expressions.Not(past.Operands[0]))),
        _ => throw InternalErrorException.Unhandled(past.Kind),
    };

    private Expression Operand(Expression operand)
    {
        Expression lowered = Lower(operand);
        operands.Add(lowered);
        return lowered;
    }

    /// <summary>
    /// The value is <c>began || (kept &amp;&amp; its value one step ago)</c>. That repeats while the operands do, so the monitor need only hold
    /// the value from before their last change. Where the operands speak of the last step alone, it holds the value itself.
    /// </summary>
    private Expression Since(Past past, Expression kept, Expression began)
    {
        if (IsAboutSteps(kept) && IsAboutSteps(began))
        {
            return Monitor(past, After(null, began), (move, before) => Recur(After(move.Event, kept), After(move.Event, began), before));
        }

        (kept, began) = (Operand(kept), Operand(began));
        return Recur(kept, began, Monitor(past, Expressions.False, (move, before) =>
            (move.Keeps(kept) && move.Keeps(began)) || move.Gives(began, true) || move.Gives(kept, false) ? before : Recur(kept, began, before)));

        static Expression Recur(Expression kept, Expression began, Expression before) => Expressions.Any(began, Expressions.All(kept, before));

        static bool IsAboutSteps(Expression operand) =>
            operand is Constant or Past { Kind: PastKind.Fired } || (operand is Not or All or Any && operand.Children.All(IsAboutSteps));

        static Expression After(Event? @event, Expression operand) =>
            operand is not Past fired ? operand.MapChildren(part => After(@event, part)) : @event is null ? Expressions.False : fired.IsFiredBy(@event.Index);
    }

    /// <param name="next">Its value after a move, from the state before and its own value there.</param>
    private Read Monitor(Past past, Expression initial, Func<Move, Read, Expression> next)
    {
        var monitor = new Variable(Source.Variables.Count + monitors.Count, past.ToString(), Domain.Boolean) { Initial = ((Constant)initial).Value };
        monitors.Add(monitor);
        foreach (Move move in moves)
        {
            budget.Poll();
            move.Update(monitor, next(move, new Read(monitor)));
        }

        return new Read(monitor);
    }

    /// <summary>An event, with what is plain to see of its effect.</summary>
    private sealed class Move
    {
        private readonly Bounds bounds;
        private readonly Dictionary<Variable, Expression> known = [];
        private readonly HashSet<Variable> unknown = [];
        private readonly List<Statement> updates = [];

        public Move(Event @event)
        {
            Event = @event;
            bounds = @event.Guard.Aggregate(new Bounds(), (narrowed, conjunct) => narrowed.Assume(conjunct));
            foreach (Statement statement in @event.Clauses.SelectMany(clause => clause.Body))
            {
                if (statement is Assign { Target: Read place, Value: Constant value })
                {
                    known[place.Variable] = value;
                }
                else
                {
                    unknown.UnionWith(new[] { statement }.Writes());
                }
            }
        }

        public Event Event { get; }

        public Event Monitored => updates.Count == 0 ? Event : Event.With(new Clause(null, [], [.. updates]) { IsSimultaneous = true });

        public bool Keeps(Expression condition) =>
            !condition.Reads().Any(variable => known.ContainsKey(variable) || unknown.Contains(variable)) || After(condition) == condition.Simplify(bounds);

        public bool Gives(Expression condition, bool value) => After(condition) == Expressions.Truth(value);

        public void Update(Variable monitor, Expression value)
        {
            value = value.Simplify(bounds);
            if (value != new Read(monitor))
            {
                known[monitor] = value;
                updates.Add(new Assign(new Read(monitor), value));
            }
        }

        private Expression? After(Expression condition) => condition.Reads().Any(unknown.Contains) ? null : condition.Substitute(known).Simplify(bounds);
    }
}
