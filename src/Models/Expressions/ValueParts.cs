namespace ExplicitCheck.Models;

/// <summary>A value of any type as scalar expressions: one, or for a set the condition on which each candidate is a member.</summary>
/// <param name="Candidates">Null unless it is a set that is given member by member. Any part after theirs is only evaluated, for its faults.</param>
internal sealed record ValueParts(Domain Type, ValueList<Expression> Parts, ValueList<long>? Candidates = null)
{
    /// <param name="evaluate">Gives the value of a part.</param>
    public string Format(Func<Expression, long> evaluate) => Format([.. Parts.Select(evaluate)]);

    /// <param name="values">That of each part.</param>
    public string Format(IReadOnlyList<long> values) =>
        Candidates is null ? Type.Format(values[0]) : Type.Element!.FormatSet(Candidates.Where((_, i) => values[i] != 0));
}
