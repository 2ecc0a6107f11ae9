namespace ExplicitCheck.Formats;

/// <summary>
/// CTL as the Model Checking Contest reads it: a dead marking has no successor, and paths are maximal.
/// Only EX and AX differ from the model's own rule, under which a deadlock repeats.
/// </summary>
internal static class MaximalPaths
{
    public static Formula Rewrite(Formula formula)
    {
        Formula rewritten = formula.MapChildren(Rewrite);
        if (rewritten is not Quantified { Path: Next next } quantified || !next.Operand.IsStateFormula())
        {
            return rewritten;
        }

        Formula guarded = quantified.IsUniversal ? new Disjunction([new Deadlock(), quantified]) : new Conjunction([new Negation(new Deadlock()), quantified]);
        return guarded with { Text = formula.ToString() };
    }
}
