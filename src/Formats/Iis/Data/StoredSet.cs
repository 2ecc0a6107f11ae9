namespace ExplicitCheck.Formats.Iis;

/// <summary>A set in the state, or the counts of an unordered channel: the last dimension of an array has a cell for each element.</summary>
/// <param name="Indices">The other indices, which pick one of an array of sets.</param>
internal sealed record StoredSet(VariableArray Array, IReadOnlyList<Expression> Indices, SourcePosition Position)
{
    private const int MostCellsToldApart = 64;

    public Domain Element => Array.IndexType(Indices.Count);

    /// <summary>Evaluating it meets the faults of the indices.</summary>
    public Expression FirstCell => Expressions.Element(Array, [.. Indices, new Constant(Element.Low)], Position);

    public SetTerm Value => new(Element, Scalars.Evaluated(FirstCell)) { Stored = this };

    public Expression Has(Expression value) =>
        (Element.Kind == DomainKind.Integer ? Scalars.IsIn(value, Scalars.RangeOf(Element), Scalars.RangeOf(value)) : Expressions.True) is var fits
        && fits is Constant { Value: 0 } ? fits : Expressions.All(fits, At(value, cell => cell, Expressions.Conditional));

    public SortedDictionary<long, Expression> Members()
    {
        SortedDictionary<long, Expression> members = [];
        for (long i = 0; i < Element.Size; i++)
        {
            members[Element.Low + i] = Has(new Constant(Element.Low + i));
        }

        return members;
    }

    /// <summary>
    /// Does something with the cell of a value. An index that is picked at run time counts as every cell of its array, so where only
    /// a few cells can be meant, they are told apart by conditions instead.
    /// </summary>
    public T At<T>(Expression value, Func<Expression, T> use, Func<Expression, T, T, T> branch)
    {
        Expression[] indices = [.. Indices, value];
        Expression cell = Expressions.Element(Array, indices, Position);
        if (cell is Read)
        {
            return use(cell);
        }

        var offsets = new Expression[indices.Length];
        long stride = 1;
        for (int i = indices.Length - 1; i >= 0; i--)
        {
            offsets[i] = Scalars.Offset(indices[i], Array.IndexType(i), stride);
            stride *= Array.Dimensions[i].Size;
        }

        Expression offset = Expressions.Sum(offsets);
        return Scalars.Outcomes(offset, new Interval(0, stride - 1), (int)Math.Min(MostCellsToldApart, stride - 1)) is [_, ..] few
            ? Scalars.Switch(offset, few, at => use(new Read(Array.Cells[(int)at])), branch)
            : use(cell);
    }
}
