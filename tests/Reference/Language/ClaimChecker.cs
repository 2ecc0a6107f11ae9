namespace ExplicitCheck.Tests.Reference;

/// <summary>A formula with its macros expanded and its binders unrolled.</summary>
/// <param name="Kind">The operator; <c>atom</c> for a condition, or <c>name</c> for a fixpoint's variable.</param>
internal sealed record Claim(string Kind, params Claim[] Operands)
{
    public Value? Condition { get; init; }

    /// <summary>The fixpoint that this is, or that binds it.</summary>
    public Tree? Fixpoint { get; init; }

    /// <summary>For each knower, the column of a state that holds what it sees.</summary>
    public int[][] Group { get; init; } = [];

    public static Claim Atom(Value condition) => new("atom") { Condition = condition };
}

/// <summary>Finds where a claim holds.</summary>
/// <param name="states">The values in each state of the space.</param>
internal sealed class ClaimChecker(FairRuns runs, IReadOnlyList<Datum[]> states)
{
    private StateSpace Space => runs.Space;

    public bool[] StatesOf(Claim claim) => StatesOf(claim, []);

    private bool[] StatesOf(Claim claim, ImmutableDictionary<Tree, bool[]> bound) => runs.StatesOf(Meaning(claim, bound));

    private PathFormula Meaning(Claim claim, ImmutableDictionary<Tree, bool[]> bound) => claim.Kind switch
    {
        "atom" => new PathFormula.Now(Space.Where(state => claim.Condition!(states[state]).IsTrue)),
        "name" => new PathFormula.Now(bound[claim.Fixpoint!]),
        "mu" or "nu" => new PathFormula.Now(Space.Fixpoint(claim.Kind == "mu", set => StatesOf(claim.Operands[0], bound.SetItem(claim.Fixpoint!, set)))),
        "K" or "EK" => new PathFormula.Now(Space.KnownToEverybody(claim.Group, StatesOf(claim.Operands[0], bound))),
        "DK" => new PathFormula.Now(Space.KnownTogether(claim.Group, StatesOf(claim.Operands[0], bound))),
        "CK" => new PathFormula.Now(Space.KnownInCommon(claim.Group, StatesOf(claim.Operands[0], bound))),
        _ => Apply(claim.Kind, [.. claim.Operands.Select(operand => Meaning(operand, bound))]),
    };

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
}
