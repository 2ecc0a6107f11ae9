namespace ExplicitCheck.Formats;

/// <summary>
/// A signal transition graph in the terms of the one model. Beside the places, a state may hold signals' levels and whether an
/// edge has just happened. Those never affect what fires but can multiply the states, so a model has only the ones that its specs read.
/// </summary>
internal sealed class SignalEncoding
{
    private readonly SignalGraph graph;
    private readonly NetEncoding net;
    private readonly OrderedDictionary<Signal, Variable> levels = [];
    private readonly OrderedDictionary<SignalEdge, Variable> edges = [];
    private readonly ILookup<Signal?, (NetTransition Transition, SignalEdge? Edge)> transitionsOf;

    public SignalEncoding(SignalGraph graph)
    {
        (this.graph, net) = (graph, new NetEncoding(graph.Net));
        transitionsOf = graph.Net.Transitions.Zip(graph.Edges).ToLookup(pair => pair.Second?.Signal);
        HashSet<Signal> high = InitialLevels.High(graph);
        foreach (Signal signal in graph.Signals)
        {
            levels.Add(signal, Flag(net.Places.Count + levels.Count, signal.Name, high.Contains(signal) ? 1 : 0));
        }

        foreach (SignalEdge edge in graph.Signals.SelectMany(signal => Enum.GetValues<EdgeDirection>().Select(direction => new SignalEdge(signal, direction))))
        {
            edges.Add(edge, Flag(net.Places.Count + levels.Count + edges.Count, edge.Name, 0));
        }

        Circuit = new Agent(0, "circuit", [.. levels.Values]);
    }

    /// <summary>Sees every signal's level and no place.</summary>
    public Agent Circuit { get; }

    /// <summary>Everything that a formula may name. It has no events: <see cref="ModelFor"/> makes the model to search.</summary>
    public Model Vocabulary => field ??= new()
    {
        Position = graph.Net.Position,
        Variables = [.. net.Places, .. levels.Values, .. edges.Values],
        Agents = [Circuit],
        Events = [],
        Definitions =
        [
            .. graph.Net.Transitions.Zip(graph.Edges)
                .SelectMany(pair => NamesOf(pair.First, pair.Second).Distinct().Select(name => (Name: name, Transition: pair.First)))
                .GroupBy(pair => pair.Name, pair => net.Enabled(pair.Transition))
                .Select(group => new Definition(NetEncoding.EnabledName(group.Key), Expressions.Any(group), Domain.Boolean)),
        ],
    };

    /// <summary>Whether some transition of the signal is enabled; with a direction, only such a one.</summary>
    public Expression Enabled(Signal signal, EdgeDirection? direction = null) =>
        Expressions.Any(
            transitionsOf[signal].Where(pair => direction is null || pair.Edge!.Direction == direction).Select(pair => net.Enabled(pair.Transition)));

    public Expression Level(Signal signal) => new Read(levels[signal]);

    public Model ModelFor(IReadOnlyList<Spec> specs)
    {
        HashSet<string> read = [.. specs.SelectMany(spec => spec.Formula.Conditions()).SelectMany(Expressions.Reads).Select(variable => variable.Name)];
        bool seesAll = specs.Any(spec => SpecProfile.Of(spec) is { HasKnowledge: true } or { HasCoalitions: true });
        SignalEdge[] watched = [.. edges.Keys.Where(edge => read.Contains(edge.Name))];
        HashSet<Signal> shown = [.. graph.Signals.Where(signal => seesAll || read.Contains(signal.Name)), .. watched.Select(edge => edge.Signal)];
        IEnumerable<Variable> flags = graph.Signals.Where(shown.Contains).Select(signal => levels[signal]).Concat(watched.Select(edge => edges[edge]));
        ValueList<Variable> variables = [.. net.Places, .. flags.Select((flag, i) => Flag(net.Places.Count + i, flag.Name, flag.Initial))];
        var rebinding = new Rebinding(variables);
        ValueList<Event> events = net.Events(transition => Notes(graph.Edges[transition]));
        var dead = new Atom(Expressions.All(graph.Net.Transitions.Select(transition => Expressions.Not(net.Enabled(transition))))) { Text = "deadlock" };
        return new Model
        {
            Position = graph.Net.Position,
            Variables = variables,
            Agents = [rebinding.Of(Circuit)],
            Events = watched.Length == 0 ? events : [.. events, Rest()],
            Specs = [.. specs.Select(spec => rebinding.Of(watched.Length == 0 ? spec : spec with { Formula = WithDeadlock(spec.Formula, dead) }))],
            Warnings = [.. graph.Warnings],
        };

        IEnumerable<Statement> Notes(SignalEdge? fired) =>
        [
            .. watched.Select(edge => Set(edges[edge], fired?.Signal == edge.Signal ? Makes(fired, edge.Direction) : Expressions.False)),
            .. fired is not null && shown.Contains(fired.Signal) ? [Set(levels[fired.Signal], Makes(fired, EdgeDirection.Rise))] : Array.Empty<Statement>(),
        ];

        Statement Set(Variable flag, Expression value) => new Assign(rebinding.Of(new Read(flag)), rebinding.Of(value));

        // A dead marking repeats, but the edge that led to it must not seem to.
        Event Rest() => new(
            events.Count,
            "(nothing fires)",
            [new Clause(null, [rebinding.Of(Expressions.Any(watched.Select(edge => new Read(edges[edge])))), .. dead.Condition.Conjuncts()],
                [.. Notes(null)])]);
    }

    private static Variable Flag(int index, string name, long? initial) => new(index, name, Domain.Boolean) { Initial = initial };

    private static Formula WithDeadlock(Formula formula, Formula dead) => formula is Deadlock ? dead : formula.MapChildren(part => WithDeadlock(part, dead));

    /// <summary><c>a+/1</c> is one transition, <c>a+</c> any that is labelled so, and <c>a</c> or <c>a~</c> any transition of a.</summary>
    private static string[] NamesOf(NetTransition transition, SignalEdge? edge) =>
    [
        transition.Name.Contains('/') ? transition.Name : transition.Name + "/0",
        transition.Name.Split('/')[0],
        .. edge is null ? [] : (string[])[edge.Signal.Name, (edge with { Direction = EdgeDirection.Toggle }).Name],
    ];

    /// <summary>Whether firing this, from the present level, is a change in that direction.</summary>
    private Expression Makes(SignalEdge fired, EdgeDirection direction) =>
        direction == EdgeDirection.Toggle ? Expressions.True
        : fired.Direction != EdgeDirection.Toggle ? Expressions.Truth(fired.Direction == direction)
        : direction == EdgeDirection.Fall ? Level(fired.Signal)
        : Expressions.Not(Level(fired.Signal));
}
