namespace ExplicitCheck.Tests.Reference;

/// <summary>Checks the specs of an <c>.iis</c> text with no code of the product: not its reader, nor its interpreter.</summary>
internal sealed class TextChecker
{
    private static readonly string[] FormulaOperators =
        ["G", "F", "X", "A", "E", "AG", "AF", "AX", "EG", "EF", "EX", "U", "R", "W", "~>", "K", "EK", "DK", "CK", "mu", "nu", "deadlock"];

    private readonly FairRuns runs;

    /// <param name="isCareless">Whether to move only the first agent that can move: a reduction with no conditions at all.</param>
    public TextChecker(TextModel model, int limit = 1_000_000, bool isCareless = false)
    {
        Model = model;
        Space = new StateSpace(model.InitialStates(), state => isCareless ? OfFirstAgent(Successors(state)) : Successors(state), limit);
        runs = new FairRuns(Space, [], []);
        runs = new FairRuns(Space, [.. model.File.OfKind("justice").Select(justice => runs.StatesOf(Meaning(justice[0], model.Top)))], [.. FairGroups()]);
    }

    public TextModel Model { get; }

    /// <summary>A step with a fault is left out.</summary>
    public StateSpace Space { get; }

    /// <summary>The first reachable fault in a guard or a block.</summary>
    public string? Fault { get; private set; }

    /// <summary>Null if evaluating the formula is a fault in some reachable state.</summary>
    public bool? Holds(Tree formula)
    {
        try
        {
            return Space.HoldsInitially(runs.StatesOf(Meaning(formula, Model.Top)));
        }
        catch (UndefinedException)
        {
            return null;
        }
    }

    private List<(int Event, long[] Target)> Successors(long[] state)
    {
        List<(int, long[])> successors = [];
        for (int @event = 0; @event < Model.Events.Count; @event++)
        {
            try
            {
                if (TextModel.Fire(Model.Events[@event], state) is long[] target)
                {
                    successors.Add((@event, target));
                }
            }
            catch (UndefinedException fault)
            {
                Fault ??= fault.Message;
            }
        }

        return successors;
    }

    private IEnumerable<(int Event, long[] Target)> OfFirstAgent(List<(int Event, long[] Target)> successors) =>
        successors.GroupBy(successor => Model.Events[successor.Event][0].Actor.Name).Take(1).SelectMany(moves => moves);

    private IEnumerable<(HashSet<int>, bool)> FairGroups() =>
        from declaration in Model.File.Children
        where declaration.Kind is "weak" or "strong"
        from name in declaration[0].Children
        from actor in Model.Evaluator.Named(name, Model.Top)
        select (Enumerable.Range(0, Model.Events.Count).Where(@event => Model.Events[@event].Any(share => share.Actor == actor))
            .ToHashSet(), declaration.Kind == "strong");

    private static bool IsFormula(Tree tree, Scope scope)
    {
        (tree, scope) = Evaluator.Expand(tree, scope);
        return tree.Kind switch
        {
            "name" => scope[tree.Name] is bool[],
            "." => false,
            "forall" or "exists" => IsFormula(tree[1], scope.With(tree[0].Name, 0L)),
            _ => FormulaOperators.Contains(tree.Kind) || tree.Children.Any(operand => IsFormula(operand, scope)),
        };
    }

    private PathFormula Meaning(Tree tree, Scope scope)
    {
        (tree, scope) = Evaluator.Expand(tree, scope);
        if (!IsFormula(tree, scope))
        {
            Value condition = Model.Evaluator.Compile(tree, scope);
            return new PathFormula.Now(Space.Where(state => condition(Space.States[state]) != 0));
        }

        IEnumerable<PathFormula> Instances() => Model.Evaluator.Unroll(tree[0], scope).Select(inner => Meaning(tree[1], inner));
        return tree.Kind switch
        {
            "name" => new PathFormula.Now((bool[])scope[tree.Name]!),
            "forall" => Instances().Aggregate<PathFormula, PathFormula>(Constant(true), (left, right) => left & right),
            "exists" => Instances().Aggregate<PathFormula, PathFormula>(Constant(false), (left, right) => left | right),
            "mu" or "nu" => new PathFormula.Now(Space.Fixpoint(tree.Kind == "mu", states => runs.StatesOf(Meaning(tree[0], scope.With(tree.Name, states))))),
            "K" or "EK" or "DK" or "CK" => new PathFormula.Now(Known(tree, scope)),
            _ => Apply(tree.Kind, [.. tree.Children.Select(operand => Meaning(operand, scope))]),
        };
    }

    private PathFormula Apply(string kind, PathFormula[] operands) => (kind, operands) switch
    {
        ("deadlock", []) => new PathFormula.Now(Space.Deadlocked),
        ("!", [var f]) => !f,
        ("&&", [var f, var g]) => f & g,
        ("||", [var f, var g]) => f | g,
        ("->", [var f, var g]) => !f | g,
        ("<->", [var f, var g]) => PathFormula.Same(f, g),
        ("?", [var condition, var f, var g]) => (condition & f) | (!condition & g),
        ("X", [var f]) => new PathFormula.Next(f),
        ("F", [var f]) => new PathFormula.Until(Constant(true), f),
        ("G", [var f]) => !Apply("F", [!f]),
        ("U", [var f, var g]) => new PathFormula.Until(f, g),
        ("R", [var f, var g]) => PathFormula.Release(f, g),
        ("W", [var f, var g]) => !new PathFormula.Until(!g, !f & !g),
        ("~>", [var f, var g]) => Apply("G", [!f | Apply("F", [g])]),
        ("A", [var f]) => runs.ForAll(f),
        ("E", [var f]) => runs.Exists(f),
        (['A' or 'E', _], [_]) => Apply(kind[..1], [Apply(kind[1..], operands)]),
        _ => throw new MalformedException($"'{kind}' is no operator of formulas"),
    };

    private PathFormula.Now Constant(bool value) => new(Space.Where(_ => value));

    private bool[] Known(Tree knowledge, Scope scope)
    {
        int[][] localStates = [.. knowledge[0].Children.SelectMany(name => Model.Evaluator.Named(name, scope)).Select(actor => actor.LocalState.ToArray())];
        bool[] fact = runs.StatesOf(Meaning(knowledge[1], scope));
        return knowledge.Kind switch
        {
            "DK" => Space.KnownTogether(localStates, fact),
            "CK" => Space.KnownInCommon(localStates, fact),
            _ => Space.KnownToEverybody(localStates, fact),
        };
    }
}
