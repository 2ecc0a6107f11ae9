namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Makes the events of a file with worlds: one for each direction, which advances all worlds and attitudes at once.
/// The engines then build only the reachable part of their product.
/// </summary>
internal sealed class ProductBuilder(FileElaborator elaborator)
{
    /// <summary>For each direction, the moves of each world and attitude that has any.</summary>
    private readonly OrderedDictionary<string, Dictionary<AgentInstance, List<Clause>>> directions = [];

    public List<Event> Events { get; } = [];

    public List<Agent> Observers { get; } = [];

    public void Build(StateBuilder state)
    {
        WorldSystem? worlds = elaborator.Symbols.Worlds;
        foreach (DeclarationSyntax declaration in elaborator.Symbols.File.Declarations)
        {
            CheckBelongs(declaration, worlds);
        }

        if (worlds is null)
        {
            return;
        }

        List<AgentInstance> attitudes = state.Agents.FindAll(instance => instance.Syntax is { IsAgent: false, IsWorld: false });
        worlds.All.ForEach(world => AddMoves(world.Instance));
        foreach (AgentInstance attitude in attitudes)
        {
            AddMoves(attitude);
            Observers.Add(new Agent(Observers.Count, attitude.Name, [.. state.Variables.Where(variable => variable != worlds.Current)]));
            worlds.Attitudes[attitude.Name] = new Attitude(Observers[^1], Outlooks.Of(elaborator, attitude, worlds));
        }

        if (directions.Count == 0 && !elaborator.Problems.HasErrors)
        {
            elaborator.Error(worlds.Keyword.Span, "no world has a move; time must go on for ever in each");
        }

        if (!elaborator.Problems.HasErrors)
        {
            AddEvents(worlds, attitudes);
        }
    }

    private static Expression AnyEnabled(IEnumerable<Clause> moves) => Expressions.Any(moves.Select(move => Expressions.All(move.Guard)));

    private static ValueList<Statement> If(Expression condition, ValueList<Statement> then, ValueList<Statement> otherwise) =>
        condition is Constant constant ? constant.Value != 0 ? then : otherwise : [new Branch(condition, then, otherwise)];

    /// <summary>The body of the one enabled move. Halving keeps the statements shallow, however many moves there are.</summary>
    private static ValueList<Statement> Dispatch(List<Clause> moves) => moves.Count switch
    {
        0 => [],
        1 => moves[0].Body,
        _ => If(AnyEnabled(moves[..(moves.Count / 2)]), Dispatch(moves[..(moves.Count / 2)]), Dispatch(moves[(moves.Count / 2)..])),
    };

    private static ValueList<Statement> Advance(AgentInstance mover, string direction, List<Clause> moves, ValueList<Statement> withoutMove)
    {
        Expression count = Expressions.Sum(moves.Select(move => Expressions.All(move.Guard)));
        Expression isAmbiguous = moves.Count < 2 ? Expressions.False : Expressions.Binary(BinaryOperator.Greater, count, new Constant(1));
        SourcePosition position = moves.FirstOrDefault()?.Position ?? default;
        var fault = new Faulty($"{mover.Name} has two enabled moves for {direction}; a direction leads to one state") { Position = position };
        return If(isAmbiguous, [new Assign(fault, Expressions.False, fault.Position)], If(AnyEnabled(moves), Dispatch(moves), withoutMove));
    }

    /// <summary>A world that lacks a time point forgets its state, so that it does not multiply the product.</summary>
    private static ValueList<Statement> Vanish(World world) =>
    [
        new Assign(new Read(world.Exists), Expressions.False),
        .. world.Instance.LocalState.Select(variable => new Assign(new Read(variable), new Constant(variable.Initial!.Value))),
    ];

    private void CheckBelongs(DeclarationSyntax declaration, WorldSystem? worlds)
    {
        if (worlds is null)
        {
            if (declaration is ActualSyntax or AgentSyntax { IsAgent: false } && !elaborator.Symbols.File.SkippedNames.Contains("world"))
            {
                elaborator.Error(declaration.Span, "this speaks of worlds, but the file declares none");
            }
        }
        else if (declaration is VariableSyntax or ChannelSyntax or AgentSyntax { IsAgent: true } or ConditionSyntax { Keyword.Text: "init" })
        {
            elaborator.Error(declaration.Span, "a file with worlds has no agents, shared variables, channels or 'init'");
        }
        else if (declaration is ActualSyntax actual)
        {
            if (worlds.Actual is not null)
            {
                elaborator.Error(actual.Span, "the actual world is already declared");
            }

            worlds.Actual = elaborator.Constant(actual.World, Scope.Top, worlds.Current!.Domain, "the actual world");
        }
    }

    private void AddMoves(AgentInstance mover)
    {
        elaborator.World = mover.Syntax.IsWorld ? mover : null;
        foreach (DeclarationSyntax member in mover.Syntax.Members)
        {
            switch (member)
            {
                case VariableSyntax { Initial: null } variable:
                    elaborator.Error(variable.Name.Span, $"'{variable.Name.Text}' needs an initial value: a world or an attitude has one start");
                    break;
                case LabelSyntax label:
                    elaborator.Condition(label.Condition, mover.Scope);
                    break;
                case ActionSyntax move:
                    elaborator.UnrollWhere(move.Indices, mover.Scope, (scope, values, when) => AddMove(mover, move, scope, values, when));
                    break;
            }
        }

        elaborator.World = null;
    }

    private void AddMove(AgentInstance mover, ActionSyntax syntax, Scope scope, Term[] values, Expression when)
    {
        long before = elaborator.Steps;
        List<Way> ways = ClauseBuilder.Build(elaborator, mover, syntax, scope, when);
        Clause move = ways[0].Clause with { Guard = [.. ways[0].Clause.Guard, .. ways[0].Sequel.SelectMany(late => late.Guard)] };
        if (!Elaborator.IsReal(values))
        {
            return;
        }

        if (ways.Count > 1 || move.IsSimultaneous)
        {
            elaborator.Error(syntax.Name.Span, ways.Count > 1
                ? "a move cannot choose, since a direction leads to one state; make the choice an index of the move"
                : "a move cannot use a value after it has written what that value was made from; write that variable last");
        }

        string direction = Naming.Of(syntax.Name, values);
        if (!mover.Syntax.IsWorld && move.Guard.Concat(move.Body.Evaluates()).Any(value => value.Reads().Contains(elaborator.Symbols.Worlds!.Current)))
        {
            elaborator.Error(syntax.Name.Span, "the moves of an attitude follow the directions alone, and cannot read 'world' or a label");
        }

        if (!directions.TryGetValue(direction, out Dictionary<AgentInstance, List<Clause>>? movers))
        {
            if (!mover.Syntax.IsWorld)
            {
                elaborator.ReportUnknown(syntax.Name, "direction", [], $": no world has the move {direction}{NearNames.Hint(direction, directions.Keys)}");
                return;
            }

            elaborator.Problems.Require(directions.Count + 1, InputLimits.Events, "events", syntax.Name.Span.Position);
            directions[direction] = movers = [];
        }

        movers.TryAdd(mover, []);
        movers[mover].Add(move);

        // The guard is copied into four tests, and into each level of the dispatch.
        elaborator.Spend((elaborator.Steps - before) * (4 + (int)Math.Log2(movers[mover].Count)), syntax.Name.Span);
    }

    private void AddEvents(WorldSystem worlds, List<AgentInstance> attitudes)
    {
        foreach ((string direction, Dictionary<AgentInstance, List<Clause>> movers) in directions)
        {
            elaborator.Spend(worlds.All.Sum(world => 8L + world.Instance.LocalState.Count), worlds.Keyword.Span);
            List<Clause> MovesOf(AgentInstance mover) => movers.GetValueOrDefault(mover) ?? [];
            Expression guard = Expressions.Any(worlds.All.Select((world, i) => Expressions.All(worlds.IsCurrent(i), AnyEnabled(MovesOf(world.Instance)))));

            // A dead end is a fault, not a deadlock: repeating the state would stop time. One guard is enough to meet it.
            guard = Events.Count == 0 ? Expressions.Any(guard, DeadEnd(worlds)) : guard;
            ValueList<Statement> body =
            [
                .. worlds.All.SelectMany(world => If(new Read(world.Exists), Advance(world.Instance, direction, MovesOf(world.Instance), Vanish(world)), [])),
                .. attitudes.SelectMany(attitude => Advance(attitude, direction, MovesOf(attitude), [])),
            ];
            Events.Add(new Event(Events.Count, direction, [new Clause(null, [.. guard.Conjuncts()], body) { Position = movers.Values.First()[0].Position }]));
        }
    }

    private Expression DeadEnd(WorldSystem worlds) => Expressions.Any(worlds.All.Select((world, i) => Expressions.All(
        worlds.IsCurrent(i),
        Expressions.Not(AnyEnabled(directions.Values.SelectMany(movers => movers.GetValueOrDefault(world.Instance) ?? []))),
        new Faulty($"the world {world.Instance.Name} has no move here; time must go on for ever in each world") { Position = world.Exists.Position })));
}
