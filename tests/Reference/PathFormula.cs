namespace ExplicitCheck.Tests.Reference;

/// <summary>Linear temporal logic over sets of states, with the fewest operators. A state formula is a <see cref="Now"/>.</summary>
internal abstract record PathFormula
{
    public static PathFormula operator !(PathFormula operand) =>
        operand is Now now ? new Now([.. now.States.Select(holds => !holds)]) : new Not(operand);

    public static PathFormula operator &(PathFormula left, PathFormula right) =>
        left is Now a && right is Now b ? new Now([.. a.States.Zip(b.States, (x, y) => x && y)]) : new And(left, right);

    public static PathFormula operator |(PathFormula left, PathFormula right) => !(!left & !right);

    public static PathFormula Same(PathFormula left, PathFormula right) => (left & right) | (!left & !right);

    public static PathFormula Release(PathFormula left, PathFormula right) => !new Until(!left, !right);

    internal sealed record Now(bool[] States) : PathFormula;

    internal sealed record Not(PathFormula Operand) : PathFormula;

    internal sealed record And(PathFormula Left, PathFormula Right) : PathFormula;

    internal sealed record Next(PathFormula Operand) : PathFormula;

    internal sealed record Until(PathFormula Left, PathFormula Right) : PathFormula;
}
