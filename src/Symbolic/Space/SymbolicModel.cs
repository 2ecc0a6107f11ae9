namespace ExplicitCheck.Symbolic;

/// <summary>A model as diagrams, in a manager of its own: its initial states and its steps.</summary>
internal sealed class SymbolicModel : IDisposable
{
    private readonly EventRelation[] relations;
    private readonly EventRelation?[] guards;
    private readonly List<int> spareBits = [];
    private readonly Dictionary<Expression, Term> terms = [];

    /// <param name="manager">Disposed with the model, or at once if encoding fails.</param>
    /// <param name="urgent">A static reduction: where one of these events is enabled, only the first such fires.</param>
    /// <exception cref="FaultException">An initial condition faults.</exception>
    public SymbolicModel(Model model, VariableOrder order, BddManager manager, IReadOnlyList<Event> urgent)
    {
        try
        {
            (Model, Manager, Urgent) = (model, manager, urgent);
            Encoding = new StateEncoding(model, order, manager);
            var expressions = new ExpressionEncoder(Encoding);
            Initial = EncodeInitial(expressions);
            model.RequireStart(!Initial.IsFalse);
            var filters = new Filters(model, Encoding, expressions);
            Events = GiveWay([.. model.Events.Select(@event => EventEncoder.Encode(@event, Encoding, expressions, filters))], urgent);
            relations = [.. Events.Select(@event => @event.StepsWhere(manager.True))];
            guards = new EventRelation?[relations.Length];
            Moves = new Moves(manager, relations);
        }
        catch
        {
            manager.Dispose();
            throw;
        }
    }

    public Model Model { get; }

    public BddManager Manager { get; }

    public StateEncoding Encoding { get; }

    public Bdd Initial { get; }

    public IReadOnlyList<Event> Urgent { get; }

    /// <summary>By the index of the event.</summary>
    public IReadOnlyList<EncodedEvent> Events { get; }

    public Moves Moves { get; }

    public Moves MovesOf(IEnumerable<Event> events) => new(Manager, [.. events.Select(@event => relations[@event.Index])]);

    /// <summary>Relates each state in which the event is enabled to itself.</summary>
    public EventRelation GuardOf(EncodedEvent @event) => guards[@event.Event.Index] ??= @event.EnabledWhere(Manager.True);

    public Term Encode(Expression expression) => terms.Remember(expression, () => new ExpressionEncoder(Encoding).Encode(expression));

    /// <summary>A state bit above the model's own, for a product with an automaton. The same index gives the same bit.</summary>
    public int SpareBit(int index)
    {
        while (spareBits.Count <= index)
        {
            spareBits.Add(Manager.NewBlock(2, above: 0));
        }

        return spareBits[index];
    }

    /// <summary>A step of one of the events from one state to the other, if there is one.</summary>
    public Step? StepBetween(IEnumerable<Event> events, long[] source, long[] target) =>
        events.Select(@event => @event.Choices.Count == 0 ? PlainStep(@event, source, target) : ChooseStep(Events[@event.Index], source, target))
            .FirstOrDefault(step => step is not null);

    public void Dispose() => Manager.Dispose();

    /// <summary>A reduced run to a fault may pass states in which the faulting event was enabled already, and gave way.</summary>
    private static Step? PlainStep(Event @event, long[] source, long[] target)
    {
        try
        {
            return Run.StepBetween([@event], source, target);
        }
        catch (FaultException)
        {
            return null;
        }
    }

    private EncodedEvent[] GiveWay(EncodedEvent[] events, IReadOnlyList<Event> urgent)
    {
        Bdd noneSoFar = Manager.True;
        foreach (Event @event in urgent)
        {
            Bdd enabled = Manager.All([.. events[@event.Index].Guard, .. events[@event.Index].Filter]);
            events[@event.Index].Guard.Add(noneSoFar);
            noneSoFar -= enabled;
        }

        foreach (Event @event in urgent.Count == 0 ? [] : Model.Events.Except(urgent))
        {
            events[@event.Index].Guard.Add(noneSoFar);
        }

        return events;
    }

    /// <summary>The choices are solved for, since there can be too many to try.</summary>
    private Step? ChooseStep(EncodedEvent @event, long[] source, long[] target)
    {
        Bdd ends = Manager.Assignment(Encoding.Literals(source).Concat(Encoding.Literals(target).Select(literal => (literal.Variable + 1, literal.Value))));
        Bdd choices = Manager.All(@event.Conjuncts.Select(conjunct => conjunct.Restrict(ends)));
        Step? step = choices.IsFalse ? null : Encoding.DecodeStep(@event.Event, Manager.Pick(choices));
        return step is not null && Interpreter.Fire(step, source).AsSpan().SequenceEqual(target) ? step : null;
    }

    private Bdd EncodeInitial(ExpressionEncoder expressions)
    {
        Bdd allowed = Manager.Assignment(Model.Variables.SelectMany(variable => variable.Initial is long value ? Encoding.Literals(variable, value) : []));
        Dictionary<Variable, Word> given = Model.Variables.Where(variable => variable.Initial is not null)
            .ToDictionary(variable => variable, variable => Word.Constant(Manager, variable.Initial!.Value));
        allowed &= Manager.All(Model.Variables.Where(variable => variable.Initial is null).Select(Encoding.IsValid));
        Term[] conditions = [.. Model.InitialConditions.SelectMany(Expressions.Conjuncts).Select(condition => expressions.Encode(condition, given))];
        if ((allowed & expressions.FaultOf(conditions)) is { IsFalse: false } faulty)
        {
            throw Faults.Reproduce(new Run([Encoding.Pick(faulty)], []), state => Interpreter.IsInitial(Model, state));
        }

        // From the bottom up, with all that is said about a variable and those below it at once: a part of that can be far larger than the whole.
        List<IGrouping<int, Bdd>> byFirstVariable =
            [.. conditions.Select(condition => condition.Holds).GroupBy(FirstLevel).OrderByDescending(group => group.Key)];
        return byFirstVariable.Count > 256
            ? allowed & Manager.All(byFirstVariable.Select(Manager.All))
            : byFirstVariable.Aggregate(allowed, (states, group) => states & Manager.All(group));

        int FirstLevel(Bdd condition) => condition.Support() is [int first, ..] ? Manager.LevelOf(first) : 0;
    }
}
