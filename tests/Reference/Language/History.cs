namespace ExplicitCheck.Tests.Reference;

/// <summary>The atoms about actions and the past. Each one that needs memory gets a monitor: a Boolean after the places of the state.</summary>
internal sealed class History
{
    private static readonly string[] Remembering = ["fired", "once", "historically", "since", "previously"];

    private readonly TextModel model;

    public History(TextModel model)
    {
        this.model = model;
        model.Evaluator.Builtins["enabled"] = (Builtin)Enabled;
        Array.ForEach(Remembering, name => model.Evaluator.Builtins[name] = (Builtin)Remember);
    }

    /// <param name="before">Null at the start, where there is no event either.</param>
    /// <param name="now">With the new values of the monitors before this one.</param>
    public delegate bool Monitor(Datum[]? before, int @event, Datum[] now);

    /// <summary>Those of the spec that is being read, inner ones first.</summary>
    public List<Monitor> Monitors { get; } = [];

    public static bool IsMonitor(Tree tree, Scope scope) => tree.Kind == "call" && Remembering.Contains(tree.Name) && scope[tree.Name] is Builtin;

    /// <summary>A state of the model with the values that its monitors have after a step.</summary>
    public Datum[] Advance(Datum[]? before, int @event, Datum[] state)
    {
        Datum[] now = [.. state, .. Monitors.Select(Datum (_) => false)];
        for (int i = 0; i < Monitors.Count; i++)
        {
            now[state.Length + i] = Monitors[i](before, @event, now);
        }

        return now;
    }

    private Value Enabled(Tree call, Scope scope)
    {
        HashSet<int> events = model.EventsOf(call[0], scope);
        return state => events.Any(@event => TextModel.Fire(model.Events[@event], state).Length > 0);
    }

    private Value Remember(Tree call, Scope scope)
    {
        HashSet<int> events = call.Name == "fired" ? model.EventsOf(call[0], scope) : [];
        Value[] operands = call.Name == "fired" ? [] : [.. call.Children.Select(operand => model.Evaluator.Compile(operand, scope))];
        int place = model.PlaceCount + Monitors.Count;
        Monitors.Add((call.Name, operands) switch
        {
            ("fired", []) => (before, @event, _) => before is not null && events.Contains(@event),
            ("previously", [var f]) => (before, _, _) => before is not null && f(before).IsTrue,
            ("once", [var f]) => (before, _, now) => f(now).IsTrue || (before is not null && before[place].IsTrue),
            ("historically", [var f]) => (before, _, now) => f(now).IsTrue && (before is null || before[place].IsTrue),
            ("since", [var f, var g]) => (before, _, now) => g(now).IsTrue || (f(now).IsTrue && before is not null && before[place].IsTrue),
            _ => throw new MalformedException($"{call.Name} has another number of operands"),
        });
        return state => state[place];
    }
}
