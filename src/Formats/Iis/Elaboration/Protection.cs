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
            undecided.AddRange(operand.Implied(isConjunction));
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

            return formula.IsConnective() || formula is Quantified ? formula.MapChildren(Protect) : formula;
        }
    }
}
