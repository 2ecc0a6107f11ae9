namespace ExplicitCheck.Tests.Reference;

/// <summary>The states and steps that an <c>.iis</c> text describes. It uses no code of the product.</summary>
internal sealed class TextModel
{
    /// <summary>For each place in a state, the values with which it may start.</summary>
    private readonly List<IEnumerable<Datum>> starts = [];

    /// <param name="constants">A Boolean is 0 or 1.</param>
    /// <param name="path">Where the text is, if it imports other files.</param>
    public TextModel(string text, IReadOnlyDictionary<string, long>? constants = null, string path = "model.iis")
    {
        File = new Tree("block", "", [.. WithImports(text, path, [])], default);
        DeclareNames(constants ?? new Dictionary<string, long>());
        foreach (Tree variable in File.OfKind("var").Concat(File.OfKind("channel")))
        {
            Allocate(variable, Top);
        }

        foreach (Tree agent in File.OfKind("agent"))
        {
            DeclareAgents(agent);
        }

        foreach (Actor actor in Evaluator.Actors)
        {
            actor.LocalState.AddRange(
                actor.Members.OfKind("observes").SelectMany(list => list[0].Children).SelectMany(item => Evaluator.Observed(item, actor.Scope)));
        }

        Events = [.. Evaluator.Actors.SelectMany(SharesOf).GroupBy(share => share.Label)
            .SelectMany(label => DataType.Product(label.GroupBy(share => share.Actor.Name)))];
        History = new History(this);
    }

    public Tree File { get; }

    public Scope Top => Evaluator.Top;

    public Evaluator Evaluator { get; } = new();

    public History History { get; }

    public int PlaceCount => starts.Count;

    /// <summary>Each is one clause for each participant.</summary>
    public IReadOnlyList<Share[]> Events { get; }

    public IEnumerable<Datum[]> InitialStates()
    {
        Value[] conditions = [.. File.OfKind("init").Select(condition => Evaluator.Compile(condition[0], Top))];
        return DataType.Product(starts).Where(state => conditions.All(condition => condition(state).IsTrue));
    }

    /// <summary>The state after each way through the blocks; none if the event is not enabled.</summary>
    public static Datum[][] Fire(Share[] @event, Datum[] state)
    {
        foreach (Share share in @event)
        {
            foreach (Value condition in share.Guard)
            {
                if (!condition(state).IsTrue)
                {
                    return [];
                }
            }
        }

        return [.. DataType.Product(@event.Select(share => share.Body(new Course(state, state, [])).ToList())).Select(courses => Merge(state, courses))];
    }

    /// <summary>The events of <c>name[1]</c> or <c>Agent[1].name</c>, where an index that is left out means any.</summary>
    public HashSet<int> EventsOf(Tree action, Scope scope)
    {
        Tree name = action.Kind == "." ? action[1] : action;
        Actor[] actors = action.Kind == "." ? Evaluator.Named(action[0], scope) : [.. Evaluator.Actors];
        return EventsWith(share => share.Clause.Name == name.Name && actors.Contains(share.Actor) && Evaluator.Matches(name.Children, share.Indices, scope));
    }

    public HashSet<int> EventsWith(Func<Share, bool> test) => [.. Enumerable.Range(0, Events.Count).Where(@event => Events[@event].Any(test))];

    private static Datum[] Merge(Datum[] state, Course[] courses)
    {
        Datum[] target = [.. state];
        HashSet<int> written = [];
        foreach (Course course in courses)
        {
            foreach (int place in course.Written.Distinct())
            {
                target[place] = written.Add(place) ? course.State[place] : throw new UndefinedException("two writers");
            }
        }

        return target;
    }

    private static IEnumerable<Tree> WithImports(string text, string path, HashSet<string> seen) => TreeParser.File(text).Children.SelectMany(declaration =>
        declaration.Kind != "import" ? [declaration]
        : Path.GetFullPath(Path.Combine(Path.GetDirectoryName(path)!, declaration.Name)) is var other && seen.Add(other)
            ? WithImports(System.IO.File.ReadAllText(other), other, seen)
        : []);

    private static void DeclareMacros(Tree members, Scope scope)
    {
        foreach (Tree macro in members.Children.Where(member => member.Kind is "def" or "procedure"))
        {
            scope[macro.Name] = new Macro(macro[0].Children, macro[1], scope);
        }
    }

    private void DeclareNames(IReadOnlyDictionary<string, long> constants)
    {
        foreach (Tree literal in File.Descendants.Where(tree => tree.Kind == "literal").DistinctBy(literal => literal.Name))
        {
            Top[literal.Name] = new Datum(Shape.Literal, Evaluator.Literals.Count, []);
            Evaluator.Literals.Add(literal);
        }

        foreach (Tree declaration in File.Children.Where(declaration => declaration.Kind is "const" or "type" or "table"))
        {
            Top[declaration.Name] = declaration.Kind != "const" ? declaration
                : constants.TryGetValue(declaration.Name, out long value) ? (Datum)value
                : new Macro([], declaration[0], Top);
        }

        DeclareMacros(File, Top);
    }

    private void DeclareAgents(Tree agent)
    {
        foreach (Instance instance in Instances(agent[0].Children, Top))
        {
            var actor = new Actor(agent.Name, instance.Indices, agent[1], new Scope(instance.Scope));
            Evaluator.Actors.Add(actor);
            DeclareMacros(actor.Members, actor.Scope);
            foreach (Tree variable in actor.Members.OfKind("var"))
            {
                actor.LocalState.AddRange(Allocate(variable, actor.Scope).Places.Select(Value (place) => state => state[place]));
            }
        }
    }

    private Storage Allocate(Tree variable, Scope scope)
    {
        IReadOnlyList<Tree> dimensions = variable[0].Children;
        var storage = new Storage(
            starts.Count,
            [.. dimensions.Select(dimension => Evaluator.Candidates(dimension.Kind == "binder" ? dimension[0] : dimension, scope).ToArray())],
            Evaluator.TypeOf(variable[1], scope) ?? throw new MalformedException($"{variable.Name} has no type"));
        if (variable.Kind == "channel")
        {
            bool Is(string kind) => variable[3].OfKind(kind).Any();
            storage = storage with { Capacity = Evaluator.Constant(variable[2], scope).Number, IsUnordered = Is("unordered"), IsLossy = Is("lossy") };
        }

        foreach (Datum[] cell in DataType.Product(storage.Dimensions))
        {
            Scope inner = dimensions.Zip(cell).Where(index => index.First.Kind == "binder")
                .Aggregate(scope, (outer, index) => outer.With(index.First.Name, index.Second));
            starts.Add(variable.Kind == "channel" ? [Datum.Sequence([])]
                : variable[2].Children is [Tree initial] ? [Evaluator.Constant(initial, inner)]
                : storage.Type.Values);
        }

        scope[variable.Name] = storage;
        return storage;
    }

    private IEnumerable<Share> SharesOf(Actor actor) =>
        from clause in actor.Members.Children
        where clause.Kind is "action" or "sync"
        from instance in Instances(clause[0].Children, actor.Scope)
        let executor = new Executor(Evaluator)
        let written = clause[1].Children.Select(condition => Evaluator.Compile(condition, instance.Scope))
        let guard = instance.Guard.Concat(executor.Awaited(clause[2], instance.Scope)).Concat(written)
        select new Share(actor, clause, instance.Indices, [.. guard], executor.Execute(clause[2], instance.Scope));

    private IEnumerable<Instance> Instances(IEnumerable<Tree> indices, Scope scope) =>
        indices.Aggregate<Tree, IEnumerable<Instance>>([new Instance([], [], scope)], (instances, index) => instances.SelectMany(outer =>
            index.Kind != "binder" ? [outer with { Indices = [.. outer.Indices, Evaluator.Constant(index, outer.Scope)] }]
            : Evaluator.Unroll(index, outer.Scope)
                .Select(inner => new Instance([.. outer.Indices, (Datum)inner.Scope[index.Name]!], [.. outer.Guard, inner.IsIn], inner.Scope))));

    internal sealed record Share(Actor Actor, Tree Clause, Datum[] Indices, Value[] Guard, Effect Body)
    {
        public string Label => $"{(Clause.Kind == "sync" ? "" : Actor.Name)}.{Clause.Name}[{string.Join(", ", Indices)}]";
    }

    /// <param name="Guard">That each index is in its domain.</param>
    private sealed record Instance(Datum[] Indices, Value[] Guard, Scope Scope);
}
