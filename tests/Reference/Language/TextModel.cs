namespace ExplicitCheck.Tests.Reference;

/// <summary>The states and steps that an <c>.iis</c> text describes. It uses no code of the product.</summary>
internal sealed class TextModel
{
    /// <summary>For each place in a state, the values with which it may start.</summary>
    private readonly List<long[]> starts = [];

    public TextModel(string text, IReadOnlyDictionary<string, long>? constants = null)
    {
        File = TreeParser.File(text);
        DeclareNames(constants ?? new Dictionary<string, long>());
        foreach (Tree variable in File.OfKind("var").Concat(File.OfKind("channel")))
        {
            Allocate(variable, Top, prefix: "");
        }

        foreach (Tree agent in File.OfKind("agent"))
        {
            DeclareAgents(agent);
        }

        foreach (Actor actor in Evaluator.Actors)
        {
            actor.LocalState.AddRange(
                actor.Members.OfKind("observes").SelectMany(list => list[0].Children).SelectMany(name => Evaluator.Observed(name, actor.Scope)));
        }

        Events = [.. Evaluator.Actors.SelectMany(SharesOf).GroupBy(share => share.Label)
            .SelectMany(label => Product(label.GroupBy(share => share.Actor.Name)))];
    }

    public Tree File { get; }

    public Scope Top { get; } = new();

    public Evaluator Evaluator { get; } = new();

    public List<Storage> Variables { get; } = [];

    /// <summary>Each is one clause for each participant.</summary>
    public IReadOnlyList<Share[]> Events { get; }

    public IEnumerable<long[]> InitialStates()
    {
        Value[] conditions = [.. File.OfKind("init").Select(condition => Evaluator.Compile(condition[0], Top))];
        return Product(starts).Where(state => conditions.All(condition => condition(state) != 0));
    }

    /// <summary>The state after an event; null if it is not enabled.</summary>
    public static long[]? Fire(Share[] @event, long[] state)
    {
        if (!Array.TrueForAll(@event, share => Array.TrueForAll(share.Guard, condition => condition(state) != 0)))
        {
            return null;
        }

        long[] target = [.. state];
        HashSet<int> writtenByAny = [];
        foreach (Share share in @event)
        {
            long[] own = [.. state];
            HashSet<int> written = [];
            share.Body(own, written);
            foreach (int place in written)
            {
                target[place] = writtenByAny.Add(place) ? own[place] : throw new UndefinedException("two writers");
            }
        }

        return target;
    }

    private static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> factors) =>
        factors.Aggregate<IEnumerable<T>,
            IEnumerable<T[]>>([[]], (prefixes, factor) => prefixes.SelectMany(prefix => factor.Select(T[] (item) => [.. prefix, item])));

    private void DeclareNames(IReadOnlyDictionary<string, long> constants)
    {
        foreach (Tree literal in File.Descendants.Where(tree => tree.Kind == "enumeration").SelectMany(type => type[0].Children)
            .DistinctBy(literal => literal.Name))
        {
            Top[literal.Name] = (long)Evaluator.Literals.Count;
            Evaluator.Literals.Add(literal.Name);
        }

        foreach (Tree declaration in File.Children.Where(declaration => declaration.Kind is "const" or "type" or "def"))
        {
            Top[declaration.Name] = declaration.Kind switch
            {
                "const" => constants.TryGetValue(declaration.Name, out long value) ? value : new Macro([], declaration[0], Top),
                "def" => new Macro(declaration[0].Children, declaration[1], Top),
                _ => declaration[0],
            };
        }
    }

    private void DeclareAgents(Tree agent)
    {
        Tree? binder = agent[0].Children.SingleOrDefault();
        foreach (Scope scope in binder is null ? [Top] : Evaluator.Unroll(binder, Top))
        {
            var actor = new Actor(agent.Name, binder is null ? null : (long?)scope[binder.Name], agent[1], new Scope(scope));
            Evaluator.Actors.Add(actor);
            foreach (Tree variable in actor.Members.OfKind("var"))
            {
                actor.LocalState.AddRange(Allocate(variable, actor.Scope, $"{actor.Name}.").Places);
            }
        }
    }

    private Storage Allocate(Tree variable, Scope scope, string prefix)
    {
        Tree type = variable[1];
        while (type.Kind == "name" && scope[type.Name] is Tree named)
        {
            type = named;
        }

        long[] literals = type.Kind == "enumeration" ? [.. type[0].Children.Select(literal => Evaluator.Constant(literal, Top))] : [];
        (long low, long high) = type.Kind == "enumeration" || type.Name == "bool" ? (0, 1) : Evaluator.Bounds(type, scope);
        var storage =
            new Storage(prefix + variable.Name, starts.Count, [.. variable[0].Children.Select(range => Evaluator.Bounds(range, scope))], low, high, literals);
        bool isChannel = variable.Kind == "channel";
        storage = isChannel ? storage with { Width = 1 + (int)Evaluator.Constant(variable[2], scope) } : storage;
        long[] values = isChannel ? [0] : variable[2].Children is [Tree initial] ? [Evaluator.Constant(initial, scope)] : [.. storage.Values];
        starts.AddRange(storage.Places.Select(_ => values));
        Variables.Add(storage);
        scope[variable.Name] = storage;
        return storage;
    }

    private IEnumerable<Share> SharesOf(Actor actor) =>
        from clause in actor.Members.Children
        where clause.Kind is "action" or "sync"
        from instance in Instances(clause[0].Children, clause.Kind == "sync" ? clause.Name : $"{actor.Name}.{clause.Name}", actor.Scope)
        select new Share(
            actor,
            instance.Label,
            [
                .. clause[2].Children.Where(statement => statement.Kind is "send" or "receive").Select(transfer => Evaluator.Awaited(transfer, instance.Scope)),
                .. clause[1].Children.Select(guard => Evaluator.Compile(guard, instance.Scope)),
            ],
            Evaluator.Execute(clause[2], instance.Scope));

    private IEnumerable<(string Label, Scope Scope)> Instances(IEnumerable<Tree> indices, string label, Scope scope) => indices.FirstOrDefault() switch
    {
        null => [(label, scope)],
        { Kind: "binder" } binder => Evaluator.Unroll(binder, scope).SelectMany(inner => Instances(indices.Skip(1), $"{label} {inner[binder.Name]}", inner)),
        Tree index => Instances(indices.Skip(1), $"{label} {Evaluator.Constant(index, scope)}", scope),
    };

    internal sealed record Share(Actor Actor, string Label, Value[] Guard, Effect Body);
}
