namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Keeps the promise that <c>&amp;&amp;</c>, <c>||</c> and <c>-&gt;</c> stop early, in formulas. Engines evaluate each atom in every state,
/// so in <c>i &lt; N -&gt; a[i] &amp;&amp; F p</c> the atom <c>a[i]</c> must become <c>i &lt; N &amp;&amp; a[i]</c>. That changes its value
/// only where an earlier operand has already decided the whole.
/// </summary>
internal static class Protection
{
    /// <param name="spend">Told the size of each copy that is made.</param>
    public static List<Formula> Apply(List<Formula> operands, bool isConjunction, Action<long> spend)
    {
        List<Formula> result = [];
        List<Expression> undecided = [];
        foreach (Formula operand in operands)
        {
            result.Add(undecided.Count == 0 ? operand : Protect(operand));
            AddImplied(operand, isConjunction, undecided);
        }

        return result;

        // Under a temporal or knowledge operator an atom is read in other states, where the earlier operands say nothing.
        Formula Protect(Formula formula)
        {
            spend(1);
            if (formula is Atom atom && new Bounds().MayFault(atom.Condition))
            {
                spend(undecided.Sum(condition => condition.Descendants().LongCount()));
                return atom with { Condition = Expressions.All([.. undecided, atom.Condition]) };
            }

            return formula is Negation or Conjunction or Disjunction or Equivalence or Quantified ? formula.MapChildren(Protect) : formula;
        }
    }

    /// <summary>Adds conditions that hold, in this order, wherever the formula has the given value.</summary>
    private static void AddImplied(Formula formula, bool value, List<Expression> conditions)
    {
        if (formula is Atom atom)
        {
            conditions.Add(value ? atom.Condition : Expressions.Not(atom.Condition));
        }
        else if (formula is Negation || (value ? formula is Conjunction : formula is Disjunction))
        {
            foreach (Formula child in formula.Children)
            {
                AddImplied(child, formula is Negation ? !value : value, conditions);
            }
        }
    }
}
