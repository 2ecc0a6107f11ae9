namespace ExplicitCheck.Tests.Reference;

/// <summary>Checks the specs of an <c>.iis</c> text with no code of the product: not its reader, nor its interpreter.</summary>
internal sealed class TextChecker
{
    private static readonly string[] FormulaOperators =
        ["G", "F", "X", "A", "E", "AG", "AF", "AX", "EG", "EF", "EX", "U", "R", "W", "~>", "K", "EK", "DK", "CK", "mu", "nu", "deadlock"];

    /// <summary>A state space sees a state as a row of numbers: its own, and for each agent that of its local state.</summary>
    private readonly Dictionary<Datum, long[]> rows = [];
    private readonly Dictionary<Datum, long> localStates = [];
    private readonly List<Datum[]> states = [];
    private readonly ClaimChecker claims;

    /// <param name="isCareless">Whether to move only the first agent that can move: a reduction with no conditions at all.</param>
    public TextChecker(TextModel model, int limit = 1_000_000, bool isCareless = false)
    {
        Model = model;
        Space = new StateSpace(model.InitialStates().Select(RowOf), row => Successors(ValuesOf(row), isCareless), limit);
        claims = CheckerOf(Space);
    }

    public TextModel Model { get; }

    /// <summary>A step with a fault is left out.</summary>
    public StateSpace Space { get; }

    /// <summary>The first reachable fault in a guard or a block.</summary>
    public string? Fault { get; private set; }

    private Evaluator Evaluator => Model.Evaluator;

    /// <summary>Null if evaluating the formula is a fault in some reachable state.</summary>
    public bool? Holds(Tree formula)
    {
        try
        {
            Model.History.Monitors.Clear();
            Claim claim = Resolve(formula, Model.Top);
            StateSpace space = Model.History.Monitors.Count == 0 ? Space : Monitored();
            return space.HoldsInitially((space == Space ? claims : CheckerOf(space)).StatesOf(claim));
        }
        catch (UndefinedException)
        {
            return null;
        }
    }

    private Datum[] ValuesOf(long[] row) => states[(int)row[0]];

    private long[] RowOf(Datum[] state)
    {
        var whole = new Datum(Shape.Sequence, 0, state);
        if (!rows.TryGetValue(whole, out long[]? row))
        {
            IEnumerable<Datum> views = Evaluator.Actors.Select(actor => Datum.Sequence(actor.LocalState.Select(part => part(state))));
            rows[whole] = row = [states.Count, .. views.Select(NumberOf)];
            states.Add(state);
        }

        return row;
    }

    private long NumberOf(Datum localState) => localStates.TryAdd(localState, localStates.Count) ? localStates.Count - 1 : localStates[localState];

    private IEnumerable<(int Event, long[] Target)> Successors(Datum[] state, bool isCareless)
    {
        List<(int Event, long[] Target)> successors = [];
        for (int @event = 0; @event < Model.Events.Count; @event++)
        {
            try
            {
                foreach (Datum[] target in TextModel.Fire(Model.Events[@event], state))
                {
                    successors.Add((@event, RowOf(target)));
                }
            }
            catch (UndefinedException fault)
            {
                Fault ??= fault.Message;
            }
        }

        return isCareless ? successors.GroupBy(successor => Model.Events[successor.Event][0].Actor.Name).Take(1).SelectMany(moves => moves) : successors;
    }

    /// <summary>The same steps, between states that also hold the monitors.</summary>
    private StateSpace Monitored()
    {
        Dictionary<long, int> numbers = Enumerable.Range(0, Space.Count).ToDictionary(state => Space.States[state][0]);
        long[] After(Datum[]? before, Move move) => RowOf(Model.History.Advance(before, move.Event, ValuesOf(Space.States[move.State])));
        return new StateSpace(
            Enumerable.Range(0, Space.InitialCount).Select(state => After(null, new Move(Move.Repetition, state))),
            row => Space.Outgoing[numbers[RowOf(ValuesOf(row)[..Model.PlaceCount])[0]]].Where(move => move.Event != Move.Repetition)
                .Select(move => (move.Event, After(ValuesOf(row), move))),
            limit: 1_000_000);
    }

    private ClaimChecker CheckerOf(StateSpace space)
    {
        Datum[][] values = [.. space.States.Select(ValuesOf)];
        var unfair = new ClaimChecker(new FairRuns(space, [], []), values);
        bool[][] justice = [.. Model.File.OfKind("justice").Select(condition => unfair.StatesOf(Resolve(condition[0], Model.Top)))];
        return new ClaimChecker(new FairRuns(space, justice, [.. FairGroups()]), values);
    }

    private IEnumerable<(HashSet<int>, bool)> FairGroups() =>
        from declaration in Model.File.Children
        where declaration.Kind is "weak" or "strong"
        from subject in declaration[0].Children
        from actor in Evaluator.Named(subject.Kind == "." ? subject[0] : subject, Model.Top)
        select (Model.EventsWith(share => share.Actor == actor && (subject.Kind != "." || share.Clause.Name == subject[1].Name)), declaration.Kind == "strong");

    private static bool IsFormula(Tree tree, Scope scope) => FormulaOperators.Contains(tree.Kind) || scope[tree.Name] is Tree { Kind: "mu" or "nu" };

    private Claim Resolve(Tree tree, Scope scope)
    {
        (tree, scope) = Evaluator.Expand(tree, scope);
        if (!Evaluator.Mentions(tree, scope, IsFormula))
        {
            return Claim.Atom(Evaluator.Compile(tree, scope));
        }

        Claim Unrolled(bool isEvery) => Evaluator.Unroll(tree[0], scope)
            .Select(inner => new Claim(isEvery ? "->" : "&&", Claim.Atom(inner.IsIn), Resolve(tree[1], inner.Scope)))
            .Aggregate(Claim.Atom(_ => isEvery), (left, right) => new Claim(isEvery ? "&&" : "||", left, right));
        return tree.Kind switch
        {
            "name" => new Claim("name") { Fixpoint = (Tree)scope[tree.Name]! },
            "forall" or "exists" => Unrolled(tree.Kind == "forall"),
            "mu" or "nu" => new Claim(tree.Kind, Resolve(tree[0], scope.With(tree.Name, tree))) { Fixpoint = tree },
            "K" or "EK" or "DK" or "CK" => new Claim(tree.Kind, Resolve(tree[1], scope))
            {
                Group = [.. tree[0].Children.SelectMany(name => Evaluator.Named(name, scope)).Select(int[] (actor) => [1 + Evaluator.Actors.IndexOf(actor)])],
            },
            _ => new Claim(tree.Kind, [.. tree.Children.Select(operand => Resolve(operand, scope))]),
        };
    }
}
