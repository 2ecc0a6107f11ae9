namespace ExplicitCheck.Formats.Ispl;

/// <summary>
/// Builds the one event of an ISPL model. Each agent chooses an action. Of the evolution lines that compete, one fires: lines that
/// exclude each other share a layer, and where there are several layers, a choice that nobody controls picks one.
/// </summary>
internal sealed class JointStep
{
    public const string Label = "step";

    /// <summary>Comparing lines is quadratic. Past this much work, each further line just gets a layer of its own.</summary>
    private const long ComparisonWork = 20_000_000;

    private readonly Declarations declarations;
    private readonly Findings findings;
    private readonly List<Choice> choices;
    private readonly HashSet<Expression> rangeChecks = new(ReferenceEqualityComparer.Instance);
    private long work;
    private long size;

    public JointStep(Declarations declarations, bool isSingleAssignment, Findings findings)
    {
        (this.declarations, this.findings) = (declarations, findings);
        choices = [.. declarations.Actions];
        ValueList<Clause> clauses =
        [
            .. declarations.Agents.Where(agent => agent.Syntax is not { Actions: [], Protocol: [], Evolution: [] })
                .Select(agent => ClauseOf(agent, isSingleAssignment)),
        ];
        Event = new Event(0, Label, clauses) { Choices = [.. choices] };
    }

    public Event Event { get; }

    /// <summary>False only if every state is sure to have a successor.</summary>
    public bool MayDeadlock { get; private set; }

    /// <summary>The same event, but a value outside its range is a fault. Null if no value can be.</summary>
    public Event? Unchecked => rangeChecks.Count == 0 ? null
        : new Event(0, Label, [.. Event.Clauses.Select(WithoutRangeChecks)]) { Choices = Event.Choices };

    private Clause WithoutRangeChecks(Clause clause) => clause with { Guard = [.. clause.Guard.Where(conjunct => !rangeChecks.Contains(conjunct))] };

    private static Expression Is(Choice choice, int value) => Expressions.Binary(BinaryOperator.Equal, new Chosen(choice), new Constant(value));

    private static Expression Implies(Expression premise, Expression conclusion) => Expressions.Any(Expressions.Not(premise), conclusion);

    private static Expression AnyOf(IEnumerable<Line> lines) => Expressions.Any(lines.Select(line => line.Condition));

    private static Line LineOf(EvolutionLine line, Scope scope, bool isSingleAssignment)
    {
        if (isSingleAssignment && line.Assignments is [_, var second, ..])
        {
            throw second.Target.Head.Refusal("under SingleAssignment a line assigns one variable");
        }

        HashSet<string> assigned = [];
        if (line.Assignments.FirstOrDefault(assignment => !assigned.Add(assignment.Target.Head.Text)) is { Target.Head: var twice })
        {
            throw twice.Refusal($"this line assigns {twice} twice");
        }

        return new([.. line.Assignments.Select(scope.Assignment)], scope.Condition(line.Condition));
    }

    private Clause ClauseOf(IsplAgent agent, bool isSingleAssignment)
    {
        List<Expression> guard = Protocol(agent);
        List<Statement> body = [];
        var scope = new Scope(declarations, agent, findings) { SeesActions = true };
        List<Line> lines = findings.Each(agent.Syntax.Evolution, line => LineOf(line, scope, isSingleAssignment));
        foreach (var rivals in lines.GroupBy(line => isSingleAssignment ? line.Assignments[0].Target.Name : agent.Agent.Name))
        {
            Evolve(rivals.Key, Layers(rivals), guard, body);
        }

        return new Clause(agent.Agent, [.. guard.SelectMany(Expressions.Conjuncts)], [.. body])
        {
            IsSimultaneous = true,
            Position = agent.Syntax.Name.Position,
        };
    }

    /// <summary>A conjunct for each set of actions that the same lines allow.</summary>
    private List<Expression> Protocol(IsplAgent agent)
    {
        var scope = new Scope(declarations, agent, findings);
        var lines = findings.Each(agent.Syntax.Protocol, line =>
            (Condition: line.Condition is null ? null : scope.Condition(line.Condition),
                Actions: line.Actions.Select(name => declarations.ActionOf(agent, name)).Distinct().ToList()));
        if (lines.Count == 0)
        {
            return [];
        }

        MayDeadlock |= lines[^1].Condition is not null;
        Choice choice = agent.Action!;
        Expression other = Expressions.All(lines.Select(line => line.Condition).OfType<Expression>().Select(Expressions.Not));
        ILookup<int, int> linesOf = lines.SelectMany((line, index) => line.Actions.Select(action => (action, index)))
            .ToLookup(pair => pair.action, pair => pair.index);
        List<Expression> conjuncts = [];
        foreach (var alike in Enumerable.Range(0, (int)choice.Domain.Size).GroupBy(ValueList<int> (action) => [.. linesOf[action]]))
        {
            Expression isChosen = alike.Count() == choice.Domain.Size ? Expressions.True : Expressions.Any(alike.Select(action => Is(choice, action)));
            conjuncts.Add(Implies(isChosen, Expressions.Any(alike.Key.Select(index => lines[index].Condition ?? other))));
            InputLimits.Require(size += conjuncts[^1].Descendants().Count(), InputLimits.Unrolling, "operators in the protocols, once they are translated",
                agent.Syntax.Name.Position);
        }

        return conjuncts;
    }

    private List<List<Line>> Layers(IEnumerable<Line> rivals)
    {
        List<List<Line>> layers = [];
        foreach (var alike in rivals.GroupBy(ValueList<Expression> (line) =>
            [.. line.Assignments.SelectMany(IEnumerable<Expression> (part) => [new Read(part.Target), part.Value, part.IsInteger])]))
        {
            var line = new Line(alike.First().Assignments, AnyOf(alike));
            List<Line>? home = work > ComparisonWork ? null : layers.Find(layer => layer.TrueForAll(member =>
            {
                work += 1 + line.Footprint.Size;
                return line.Footprint.Excludes(member.Footprint);
            }));
            if (home is null)
            {
                layers.Add(home = []);
            }

            home.Add(line);
        }

        return layers;
    }

    private void Evolve(string subject, List<List<Line>> layers, List<Expression> guard, List<Statement> body)
    {
        Choice? choice = layers.Count == 1 ? null : new Choice(choices.Count, $"{subject}.Evolution", Domain.Range(0, layers.Count - 1), owner: null);
        choices.AddRange(choice is null ? [] : [choice]);
        for (int i = 0; i < layers.Count; i++)
        {
            Expression isPicked = choice is null ? Expressions.True : Is(choice, i);

            // The first layer also stands for staying as it is, which is open only when no line is enabled.
            Expression noOtherLine = i == 0 ? Expressions.Not(AnyOf(layers.Skip(1).SelectMany(layer => layer))) : Expressions.False;
            guard.Add(Implies(isPicked, Expressions.Any(AnyOf(layers[i]), noOtherLine)));
            foreach (Line line in layers[i])
            {
                Expression fires = Expressions.All(isPicked, line.Condition);
                body.Add(new Branch(fires, [.. line.Assignments.Select(part => new Assign(new Read(part.Target), part.Value, part.Position))], []));
                AddValueChecks(line, fires, guard);
            }
        }
    }

    private void AddValueChecks(Line line, Expression fires, List<Expression> guard)
    {
        Bounds? bounds = null;
        Expression isInteger = Implies(fires, Expressions.All(line.Assignments.Select(part => part.IsInteger)));
        Expression isInRange = Implies(fires, Expressions.All(line.Assignments
            .Where(part => part.Target.Domain.Kind == DomainKind.Integer)
            .SelectMany(part => FaultConditions.Inside(part.Value, part.Target.Domain, bounds ??= new Bounds().Assume(line.Condition)))));
        guard.AddRange(isInteger, isInRange);
        rangeChecks.UnionWith(isInRange.Conjuncts());
        MayDeadlock |= isInteger != Expressions.True || isInRange != Expressions.True;
    }

    private sealed record Line(IReadOnlyList<IsplAssignment> Assignments, Expression Condition)
    {
        public Footprint Footprint => field ??= Footprint.Of(Condition);
    }
}
