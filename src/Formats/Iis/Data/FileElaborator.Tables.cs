namespace ExplicitCheck.Formats.Iis;

/// <param name="Entries">In row-major order.</param>
internal sealed record Table(Domain[] Dimensions, Term[] Entries);

// Constants with indices.
internal sealed partial class FileElaborator
{
    /// <summary>The types of the indices of an array, a table or an array of channels; null after an error.</summary>
    public Domain[]? Dimensions(IReadOnlyList<ExpressionSyntax> written, Scope scope, out long count)
    {
        count = 1;
        var dimensions = new Domain[written.Count];
        for (int i = 0; i < dimensions.Length; i++)
        {
            ExpressionSyntax syntax = written[i] is BinderSyntax binder ? binder.Type : written[i];
            if (ScalarType(syntax, scope) is not { } type
                || (syntax is not RangeSyntax && !IsSmall(type, InputLimits.Variables, "index an array", syntax.Span, Quotation.Of(syntax.Span, longest: 80))))
            {
                return null;
            }

            count *= Math.Min(type.Size, int.MaxValue);
            Problems.Require(count, InputLimits.Variables, "variables", written[i].Span.Position);
            dimensions[i] = type;
        }

        return dimensions;
    }

    /// <summary>The scope in which the binders among the dimensions have the indices of one cell.</summary>
    public static Scope AtCell(Scope scope, IReadOnlyList<ExpressionSyntax> written, Domain[] dimensions, long[] indices)
    {
        for (int i = 0; i < written.Count; i++)
        {
            scope = written[i] is BinderSyntax binder ? scope.With(new ValueBinding(binder.Name.Text, ConstantOf(dimensions[i], indices[i]))) : scope;
        }

        return scope;
    }

    /// <summary>The entries are listed, flat or row by row; or one expression gives each from the binders.</summary>
    private Table? TableOf(ConstantSyntax syntax, ExpressionSyntax value)
    {
        const string Role = "an entry of a table";
        if (Dimensions(syntax.Dimensions, Scope.Top, out long count) is not { } dimensions)
        {
            return null;
        }

        Interval[] ranges = Array.ConvertAll(dimensions, Scalars.RangeOf);
        List<ExpressionSyntax> written = [];
        if (value is RowSyntax && !AddRows(value, 0, count))
        {
            return null;
        }

        Written[] entries = [.. Enumerable.Range(0, (int)count).Select(i => (value is RowSyntax ? written[i] : value) is var entry
            ? new Written(ConstantTerm(entry, AtCell(Scope.Top, syntax.Dimensions, dimensions, Naming.IndicesAt(i, ranges)), Role), entry.Span)
            : default)];
        Domain? type = TypeAmong(entries.Select(entry => entry.Term), value.Span);
        foreach (Written entry in entries)
        {
            _ = type?.Element is { } element ? AsSet(entry.Term, element, entry.Span).Check : Coerce(entry.Term, type, entry.Span);
        }

        return new Table(dimensions, Array.ConvertAll(entries, entry => entry.Term));

        bool AddRows(ExpressionSyntax row, int depth, long wanted)
        {
            bool isNested = depth + 1 < dimensions.Length && row.Children.All(entry => entry is RowSyntax);
            long own = isNested ? dimensions[depth].Size : wanted;
            if (row.Children.Count != own)
            {
                Error(row.Span, $"expected {own} {(isNested ? "rows" : "entries")} of '{syntax.Name.Text}' here, not {row.Children.Count}");
                return false;
            }

            written.AddRange(isNested ? [] : row.Children);
            return !isNested || row.Children.All(inner => AddRows(inner, depth + 1, wanted / own));
        }
    }

    private Term Entry(Table table, Segment segment)
    {
        Expression[] indices = [.. segment.Indices.Select((index, i) => Value(index, segment.IndexScope, table.Dimensions[i]))];
        long stride = table.Entries.Length;
        Expression offset = Scalars.Add(table.Dimensions.Select((type, i) =>
            Scalars.Offset(Scalars.Within(indices[i], type, "index", segment.Text, segment.Span), type, stride /= type.Size)));
        if (offset is Constant known)
        {
            return table.Entries[known.Value];
        }

        long[] cases = Scalars.Outcomes(offset, new Interval(0, table.Entries.Length - 1), table.Entries.Length) is [_, ..] some ? some : [0];
        Spend(cases.Length * (2 + Scalars.SizeOf(offset)), segment.Span);
        Term entry = Scalars.Switch(offset, cases, at => table.Entries[at], (test, then, otherwise) => Select(test, then, otherwise, segment.Span));
        return cases.Length > 1 ? entry : Select(Scalars.Evaluated(offset), entry, entry, segment.Span);
    }
}
