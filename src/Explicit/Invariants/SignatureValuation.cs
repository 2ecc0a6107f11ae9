namespace ExplicitCheck.Explicit;

/// <summary>
/// The truth of formulas in the signatures recorded so far. While the search is unfinished a later state may yet refute what an
/// agent seems to know, so knowledge is then false or unsettled, which is null.
/// </summary>
internal sealed class SignatureValuation(SignatureTable table, bool isFinished, Budget budget)
{
    private readonly Dictionary<Formula, bool?[]> known = [];

    public SignatureTable Table => table;

    public int Count { get; } = table.Count;

    public LookAlikes LookAlikes { get; } = new(table.Count, view => table.Classes(view, budget), budget);

    public bool?[] Of(Formula formula) => known.Remember(formula, () => Evaluate(formula));

    /// <summary>Whether the formula is a part of one that has been evaluated.</summary>
    public bool Has(Formula formula) => known.ContainsKey(formula);

    /// <summary>Of the signatures that pass the test, the one that the search met first; -1 if there is none.</summary>
    public int Earliest(Func<int, bool> test)
    {
        int best = -1;
        for (int signature = 0; signature < Count; signature++)
        {
            best = test(signature) && (best < 0 || table.Representative(signature) < table.Representative(best)) ? signature : best;
        }

        return best;
    }

    public int Earliest(Target target)
    {
        bool?[] values = Of(target.Formula);
        return Earliest(signature => values[signature] == target.Value);
    }

    private bool?[] Evaluate(Formula formula)
    {
        budget.Poll();
        bool?[] values = budget.NewArray<bool?>(Count);
        if (table.BitOf(formula) is int bit)
        {
            for (int signature = 0; signature < Count; signature++)
            {
                values[signature] = table.Bit(signature, bit);
            }

            return values;
        }

        values.AsSpan().Fill(formula is not Disjunction);
        if (formula is Knowledge knowledge)
        {
            foreach (Partition classes in LookAlikes.For(knowledge))
            {
                Know(Of(knowledge.Operand), classes, values);
            }

            return values;
        }

        foreach (bool?[] operand in formula.Children.Select(Of))
        {
            for (int signature = 0; signature < Count; signature++)
            {
                values[signature] = formula switch
                {
                    Negation => !operand[signature],
                    Conjunction => values[signature] & operand[signature],
                    Disjunction => values[signature] | operand[signature],
                    Equivalence => !(values[signature] ^ operand[signature]),
                    _ => throw InternalErrorException.Unhandled(formula),
                };
            }
        }

        return values;
    }

    private void Know(bool?[] operand, Partition classes, bool?[] values)
    {
        bool?[] throughout = new bool?[classes.Count];
        throughout.AsSpan().Fill(isFinished ? true : null);
        for (int signature = 0; signature < Count; signature++)
        {
            throughout[classes[signature]] &= operand[signature];
        }

        for (int signature = 0; signature < Count; signature++)
        {
            values[signature] &= throughout[classes[signature]];
        }
    }
}
