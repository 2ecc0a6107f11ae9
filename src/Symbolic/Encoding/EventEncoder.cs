namespace ExplicitCheck.Symbolic;

/// <summary>An event as conjuncts over the current state, its choices and the next values of the bits that it writes.</summary>
/// <param name="Guard">Also keeps each choice within its domain.</param>
/// <param name="Effects">One conjunct for each variable that may change.</param>
/// <param name="Written">The current variables of their bits.</param>
/// <param name="GuardFault">Where evaluating the guard faults.</param>
/// <param name="BodyFaults">Where the statements fault, if the guard holds.</param>
/// <param name="Escapes">Where they leave a variable outside its window.</param>
internal sealed record EncodedEvent(
    Event Event, List<Bdd> Guard, List<Bdd> Effects, int[] Written, int[] ChoiceBits, Bdd GuardFault, List<Bdd> BodyFaults, List<Bdd> Escapes)
{
    /// <summary>The rest of the guard: see <see cref="Filters"/>.</summary>
    public ValueList<Bdd> Filter { get; init; } = [];

    /// <summary>A step that faults leads nowhere, so all that a search finds is really reachable.</summary>
    public IEnumerable<Bdd> Conjuncts =>
        Guard.Concat(BodyFaults.Concat(Escapes).Append(GuardFault).Where(fault => !fault.IsFalse).Select(fault => !fault)).Concat(Effects);

    /// <summary>Its steps, as far as a further condition allows them.</summary>
    public EventRelation StepsWhere(Bdd condition) =>
        EventRelation.Of(condition.Manager, Conjuncts.Append(condition), Written, ChoiceBits) with { Filter = Filter };

    /// <summary>Relates each state in which it is enabled, and a further condition holds, to itself.</summary>
    public EventRelation EnabledWhere(Bdd condition) => EventRelation.Of(condition.Manager, Guard.Append(condition), [], ChoiceBits) with { Filter = Filter };
}

/// <summary>Runs an event's statements in all states at once.</summary>
internal sealed class EventEncoder
{
    private readonly StateEncoding encoding;
    private readonly ExpressionEncoder expressions;
    private readonly BddManager manager;
    private readonly List<Bdd> faults = [];

    /// <summary>For each variable that the clauses so far may write: its new value, and where they write it.</summary>
    private readonly Dictionary<Variable, (Word Value, Bdd When)> results = [];

    private EventEncoder(StateEncoding encoding, ExpressionEncoder expressions) =>
        (this.encoding, this.expressions, manager) = (encoding, expressions, encoding.Manager);

    public static EncodedEvent Encode(Event @event, StateEncoding encoding, ExpressionEncoder expressions, Filters filters)
    {
        Expression[] guard = [.. @event.Guard.SelectMany(Expressions.Conjuncts)];

        // Where a conjunct faults depends on all those before it.
        bool keepsApart = guard.Any(filters.Contains) && guard.All(conjunct => filters.Contains(conjunct) || expressions.Encode(conjunct).Fault.IsFalse);
        EncodedEvent encoded =
            new EventEncoder(encoding, expressions).Encode(@event, keepsApart ? guard.Where(conjunct => !filters.Contains(conjunct)) : guard);
        return keepsApart ? encoded with { Filter = filters.Of(@event) } : encoded;
    }

    private EncodedEvent Encode(Event @event, IEnumerable<Expression> conjuncts)
    {
        Term[] conditions = [.. conjuncts.Select(conjunct => expressions.Encode(conjunct))];
        List<Bdd> guard =
            [.. conditions.Select(condition => condition.Holds).Concat(@event.Choices.Select(encoding.IsValid)).Where(conjunct => !conjunct.IsTrue)];
        foreach (Clause clause in @event.Clauses)
        {
            var own = new Writes(clause.IsSimultaneous);
            Execute(clause.Body, manager.True, own);
            Merge(own);
        }

        List<Bdd> effects = [], escapes = [];
        List<int> written = [];
        foreach ((Variable variable, (Word value, _)) in results)
        {
            int[] bits = encoding.BitsOf(variable);
            Domain window = encoding.WindowOf(variable);
            escapes.AddRange(value.IsOutside(window.Low, window.High) is { IsFalse: false } escape ? [escape] : []);
            Word code = value.Minus(Word.Constant(manager, window.Low));
            effects.Add(manager.All(bits.Select((bit, place) => manager.Variable(bit + 1).Iff(code[place]))));
            written.AddRange(bits);
        }

        return new EncodedEvent(
            @event, guard, effects, [.. written], [.. @event.Choices.SelectMany(encoding.BitsOf)], expressions.FaultOf(conditions), faults, escapes);
    }

    private void Merge(Writes clause)
    {
        foreach ((Variable variable, Word value) in clause.Values)
        {
            Bdd when = clause.When[variable];
            if (results.TryGetValue(variable, out var earlier))
            {
                Fault(when, earlier.When);
                results[variable] = (Word.Select(when, value, earlier.Value), when | earlier.When);
            }
            else
            {
                results[variable] = (value, when);
            }
        }
    }

    /// <param name="path">The states in which control comes here.</param>
    private void Execute(IEnumerable<Statement> body, Bdd path, Writes writes)
    {
        foreach (Statement statement in path.IsFalse ? [] : body)
        {
            switch (statement)
            {
                case Branch branch:
                    Term condition = expressions.Encode(branch.Condition, writes.View);
                    Fault(path, condition.Fault);
                    Execute(branch.Then, path & condition.Holds, writes);
                    Execute(branch.Else, branch.Else.Count == 0 ? manager.False : path - condition.Holds, writes);
                    break;
                case ChannelStatement step:
                    Execute(step.Expansion, path, writes);
                    break;
                case Assign assign:
                    Store(assign, path, writes);
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }
    }

    private void Store(Assign assign, Bdd path, Writes writes)
    {
        List<(Variable Cell, Bdd When)> cells = expressions.Resolve(assign.Target, writes.View, out Bdd fault);
        Term term = expressions.Encode(assign.Value, writes.View);
        Fault(path, fault | term.Fault);
        if (cells.Count == 0)
        {
            return;
        }

        Domain domain = cells[0].Cell.Domain;
        Fault(path, term.Value.IsOutside(domain.Low, domain.High));
        Word value = term.Value.Narrow(domain.Low, domain.High);
        foreach ((Variable cell, Bdd picked) in cells)
        {
            Bdd when = path & picked;
            writes.Values[cell] = Word.Select(when, value, writes.Values.GetValueOrDefault(cell) ?? expressions.Encode(new Read(cell)).Value);
            writes.When[cell] = when | writes.When.GetValueOrDefault(cell, manager.False);
        }
    }

    private void Fault(Bdd path, Bdd condition)
    {
        if ((path & condition) is { IsFalse: false } fault)
        {
            faults.Add(fault);
        }
    }

    /// <summary>What one clause has written so far.</summary>
    private sealed class Writes(bool isSimultaneous)
    {
        public Dictionary<Variable, Word> Values { get; } = [];

        public Dictionary<Variable, Bdd> When { get; } = [];

        public Dictionary<Variable, Word>? View => isSimultaneous ? null : Values;
    }
}
