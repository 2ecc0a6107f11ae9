using static ExplicitCheck.Tests.Agreement.Code;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Writes one random spec. Its atoms look at one or two agents, which leaves the others to be reduced.</summary>
internal sealed record FormulaWriter
{
    private readonly Cast cast;
    private readonly Dice dice;
    private readonly Logic logic;
    private readonly Role knower;
    private readonly bool hasNext;

    public FormulaWriter(Cast cast, Logic logic)
    {
        (this.cast, this.logic, dice) = (cast, logic, cast.Dice);
        Role[] watched = dice.Shuffled(cast.Roles)[..dice.Pick(1, 2, 2)];
        Slot[] slots = [.. watched.Select(role => role.Control), .. dice.Shuffled(watched.SelectMany(role => role.Slots).Concat(cast.Shared)).Take(2)];
        Atoms = new ExpressionWriter(cast, slots) { Coupling = 0.02, Faults = 0, Member = dice.Between(1, Cast.FamilySize) };
        knower = dice.Chance(0.6) ? dice.Pick(watched) : dice.Pick(cast.Roles);
        hasNext = logic == Logic.LtlWithNext || (logic > Logic.LtlWithNext && dice.Chance(logic == Logic.Fixpoint ? 0.5 : 0.15));
    }

    private ExpressionWriter Atoms { get; init; }

    /// <summary>The fixpoint variables in scope, each with whether it stands under an even number of negations here.</summary>
    private ImmutableDictionary<string, bool> Bound { get; init; } = [];

    private FormulaWriter Negated => this with { Bound = Bound.ToImmutableDictionary(pair => pair.Key, pair => !pair.Value) };

    private FormulaWriter Closed => this with { Bound = [] };

    private bool IsBranching => logic >= Logic.Ctlk;

    public Code Write() => logic switch
    {
        Logic.Invariant => Prefix(dice.Pick("G", "G", "AG"), !Target()),
        Logic.Reachability => Reachability(),
        Logic.Deadlock => Deadlock(),
        Logic.Ltl or Logic.Ltlk => dice.Chance(0.6) ? Pattern(1) : Path(dice.Between(1, 4), 1),
        Logic.LtlWithNext => Prefix(dice.Pick("G", "F", "X"), Infix(Path(1, 0), dice.Pick("->", "||", "&&", "U"), Prefix("X", Path(dice.Between(0, 1), 0)))),
        Logic.KnowledgeInvariant => KnowledgeInvariant(),
        Logic.CtlStarK => Prefix(dice.Pick("A", "E"), dice.Chance(0.4) ? Pattern(2) : Path(dice.Between(2, 3), 2)),
        Logic.GroupKnowledge => Prefix(dice.Pick("G", "F", "AG", "EF"), Infix(Atom(), dice.Pick("->", "&&"), Maybe(Knows(State(1))))),
        Logic.Fixpoint => dice.Weighted((5, () => Fixpoint(3)), (3, () => Prefix(dice.Pick("AG", "EF", "F"), Fixpoint(2))), (2, Alternation)),
        _ => Branching(dice.Between(2, 3)),
    };

    private Code Atom() => dice.Sometimes(cast.Family.History) ? Past(2) : dice.Weighted(
        (10, () => Atoms.Condition(1)),
        (3, () => Atoms.Test() & Atoms.Test()),
        (2, () => Atoms.Test() | Atoms.Test()),
        (0.5, () => new Code("deadlock")));

    private Code Past(int depth)
    {
        Code Operand() => dice.Chance(0.5) ? Atoms.Test() : Past(depth - 1);
        return dice.Weighted(
            (3, () => new Code($"fired({Action()})")),
            (2, () => new Code($"enabled({Action()})")),
            (depth, () => new Code($"once({Operand()})")),
            (depth, () => new Code($"{dice.Pick("historically", "previously")}({Maybe(Operand())})")),
            (depth, () => new Code($"since({Maybe(Operand())}, {Operand()})")),
            (depth, () => Infix(Maybe(Operand()), dice.Pick("&&", "||", "=="), Past(depth - 1))),
            (depth * cast.Family.Data, () => Atoms.Over("count", Atoms.UnrolledDomain(), inner => new Code($"once({inner.Condition(0)})")).Is(">", 1)));
    }

    private string Action()
    {
        Role role = dice.Chance(0.6) && knower.Actions.Count > 0 ? knower : dice.Pick(cast.Actors);
        return dice.Pick("", $"{role.Name}.", $"{Atoms.Agent(role)}.") + dice.Pick(role.Actions);
    }

    /// <summary>A condition that few states satisfy. Only here may a spec fault, since the whole of it is one atom.</summary>
    private Code Target() =>
        Chain("&&", dice.Several(1, 4, () => dice.Sometimes(cast.Family.History) ? Past(2) : (Atoms with { Faults = cast.Family.Faults }).Condition(1)));

    private Code Maybe(Code formula) => dice.Chance(0.5) ? formula : !formula;

    private Code Reachability() => dice.Weighted(
        (6, () => Prefix("EF", Target())),
        (1, () => !Prefix("EF", Target())),
        (1, () => !Prefix("AG", !Target())),
        (1, () => Prefix("EF", Atom() | (Atom() & Atom()))),
        (2, () => Atom().Implies(Prefix(dice.Pick("EF", "AG"), Atom()))),
        (2, () => Infix(Prefix(dice.Pick("EF", "AG"), Atom()), dice.Pick("&&", "||", "->", "<->"), Prefix(dice.Pick("EF", "AG"), Atom()))),
        (1, () => Prefix("AG", Prefix("EF", Atom()))));

    private Code Deadlock()
    {
        var deadlock = new Code("deadlock");
        return dice.Pick(
            Prefix("G", !deadlock),
            Prefix("EF", deadlock),
            Prefix("F", deadlock),
            Prefix("G", deadlock.Implies(Atom())),
            Prefix("EF", Maybe(deadlock) & Atom()),
            Prefix("G", Atom().Implies(Maybe(deadlock))));
    }

    /// <summary>The shape that a goal-directed search takes, and its near misses: a premise that is not seen, a second knower, time under K.</summary>
    private Code KnowledgeInvariant()
    {
        Slot[] seen = [.. knower.Slots, .. knower.Observed, .. knower.Observed];
        ExpressionWriter local = new(cast, seen) { Coupling = 0, Faults = 0, Member = Atoms.Member };
        Code premise = Chain("&&", dice.Several(1, 3, () => dice.Chance(0.9) ? local.Condition(1) : Atom()));
        Code Known() => Maybe(Knows(dice.Weighted((12, Atom), (1, () => Maybe(Knows(Atom()))), (1, () => Prefix(dice.Pick("F", "G", "EF"), Atom())))));
        Code claim = dice.Weighted((3, Known), (2, () => Infix(Known(), dice.Pick("&&", "||", "->", "<->"), dice.Chance(0.5) ? Known() : Atom())));
        return dice.Weighted(
            (8, () => Prefix(dice.Pick("G", "AG"), premise.Implies(claim))),
            (1, () => Prefix("G", claim | !premise)),
            (1, () => Prefix("G", !(premise & claim))),
            (1, () => Prefix("G", claim.Implies(premise))),
            (1, () => Prefix("G", premise.Implies(claim) & Atom().Implies(Known()))),
            (2, () => Prefix("EF", premise & claim)));
    }

    private Code Pattern(int depth)
    {
        Code p = Leaf(depth - 1), q = Leaf(depth);
        return dice.Weighted(
            (2, () => Prefix("F", q)),
            (2, () => Prefix("G", Prefix("F", q))),
            (2, () => Prefix("F", Prefix("G", q))),
            (3, () => cast.HasPrelude ? new Code($"leadsTo({p}, {q})") : Prefix("G", p.Implies(Prefix("F", q)))),
            (1, () => Infix(p, "~>", q)),
            (2, () => Prefix("G", p.Implies(Prefix("G", q)))),
            (2, () => Infix(p, dice.Pick("U", "R", "W"), q)),
            (2, () => Prefix("G", p.Implies(Infix(Atom(), dice.Pick("U", "R", "W"), q)))),
            (1, () => Prefix("F", p).Implies(Prefix("F", q))),
            (1, () => Prefix("G", Prefix("F", p)).Implies(Prefix("G", Prefix("F", q)))),
            (1, () => !Prefix("F", p & Prefix("F", q & Prefix("F", Atom())))));
    }

    /// <summary>A path formula with at most the given number of temporal operators, since the tableau doubles with each.</summary>
    private Code Path(int operators, int depth)
    {
        int left = dice.Between(0, Math.Max(0, operators - 1));
        return operators == 0 ? Leaf(depth) : dice.Weighted(
            (5, () => Prefix(hasNext && dice.Chance(0.4) ? "X" : dice.Pick("G", "F"), Path(operators - 1, depth))),
            (3, () => Infix(Path(left, depth), dice.Pick("U", "U", "R", "W"), Path(operators - 1 - left, depth))),
            (2, () => Infix(Path(left, depth), dice.Pick("&&", "||"), Path(operators - left, depth))),
            (1, () => Negated.Path(operators - left, depth).Implies(Path(left, depth))),
            (0.5, () => Infix(Closed.Path(left, depth), "<->", Closed.Path(operators - left, depth))),
            (1, () => !Negated.Path(operators, depth)),
            (operators > 1 ? cast.Family.Richness : 0, () => Unrolled(inner => inner.Path(operators / 2, depth))));
    }

    private Code Leaf(int depth) =>
        logic >= Logic.Ltlk && depth > 0 && dice.Chance(0.6) ? State(depth)
        : Bound.Where(pair => pair.Value).Select(pair => pair.Key).Order(StringComparer.Ordinal).ToArray() is { Length: > 0 } names && dice.Chance(0.5)
            ? new Code(dice.Pick(names))
        : Atom();

    private Code State(int depth) => depth <= 0 ? Leaf(0) : dice.Weighted(
        (IsBranching ? 2 : 6, () => Knows(dice.Chance(0.25) ? State(1) : Leaf(depth - 1))),
        (1, () => Knows(Path(dice.Between(1, 2), 0))),
        (IsBranching ? 6 : 0, () => Branching(depth)),
        (logic == Logic.CtlStarK ? 3 : 0, () => Prefix(dice.Pick("A", "E"), Path(dice.Between(0, 3), depth - 1))),
        (logic == Logic.Fixpoint ? 3 : 0, () => Fixpoint(depth - 1)),
        (2, () => !Negated.State(depth)),
        (2, () => Infix(State(depth - 1), dice.Pick("&&", "||"), State(depth))),
        (0.5, () => Negated.State(depth - 1).Implies(State(depth))),
        (0.3, () => Infix(Closed.State(depth), "<->", Closed.State(depth - 1))),
        (cast.Family.Richness, () => Conditional(Atoms.Test(), State(depth - 1), State(depth))),
        (cast.Family.Richness, () => Unrolled(inner => inner.State(depth))));

    private Code Branching(int depth) => dice.Weighted(
        (6, () => Prefix(dice.Pick("AG", "AF", "EG", "EF", "EF"), State(depth - 1))),
        (hasNext ? 4 : 0, () => Prefix(dice.Pick("AX", "EX"), State(depth - 1))),
        (2, () => Prefix(dice.Pick("A", "E"), Infix(State(depth - 1), dice.Pick("U", "U", "R", "W"), State(depth - 1)))),
        (2, () => Prefix("EF", Atom() & Prefix(dice.Pick("EF", "EG", "AF"), Leaf(depth - 2)) & Prefix(dice.Pick("EF", "AG"), Leaf(0)))));

    private Code Fixpoint(int depth)
    {
        string name = dice.Pick("Z", "Y", "V");
        FormulaWriter inner = this with { Bound = Bound.SetItem(name, true) };
        Code recursive = dice.Chance(0.5) ? new Code(name) : Infix(new Code(name), dice.Pick("&&", "||"), inner.State(depth - 1));
        Code step = dice.Chance(0.2) ? Knows(recursive) : Prefix(hasNext ? dice.Pick("AX", "EX") : dice.Pick("AF", "EF", "AG", "EG"), recursive);
        Code body = Infix(inner.State(depth - 1), dice.Pick("&&", "||"), dice.Chance(0.5) ? step : Infix(inner.Leaf(0), dice.Pick("&&", "||"), step));
        return new Code($"{dice.Pick("mu", "nu")}({name}: {body})");
    }

    private Code Alternation()
    {
        Code Step(string variable) => Prefix(hasNext ? dice.Pick("AX", "EX") : dice.Pick("AF", "EF", "AG", "EG"), new Code(variable));
        Code body = dice.Chance(0.5) ? (Atom() & Step("Z")) | Step("Y") : (Atom() | Step("Z")) & (Atom() | Step("Y"));
        return new Code(dice.Chance(0.5) ? $"nu(Z: mu(Y: {body}))" : $"mu(Z: nu(Y: {body}))");
    }

    private Code Unrolled(Func<FormulaWriter, Code> body) =>
        dice.Sometimes(cast.Family.Data) && Atoms.UnrolledDomain() is { Sort.Count: 2 } domain
            ? Atoms.Over(dice.Pick("forall", "exists"), domain, atoms => body(this with { Atoms = atoms }))
            : Atoms.Quantified(dice.Pick("forall", "exists"), atoms => body(this with { Atoms = atoms }), new Sort("1..N", 1, Cast.FamilySize));

    private Code Knows(Code fact)
    {
        if (!dice.Chance(logic == Logic.GroupKnowledge ? 0.85 : 0.07))
        {
            return new Code($"K({Atoms.Agent(dice.Chance(0.85) ? knower : dice.Pick(cast.Roles))}, {fact})");
        }

        IEnumerable<string> group = dice.Shuffled(cast.Roles).Take(dice.Pick(1, 2, 2, 2, 3))
            .Select(role => dice.Chance(0.4) ? role.Everyone : Atoms.Agent(role));
        return new Code($"{dice.Pick("EK", "DK", "CK")}({{{string.Join(", ", group)}}}, {fact})");
    }
}
