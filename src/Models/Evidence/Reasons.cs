namespace ExplicitCheck.Models;

/// <summary>Picks the few facts along a run that a reader needs in order to see why a formula has its value.</summary>
internal static class Reasons
{
    /// <summary>State formulas without an outer connective, each with its place. The formula must be settled at the place given.</summary>
    public static IEnumerable<(Formula Formula, int Place)> For(RunValuation run, Formula formula, int place)
    {
        bool? truth = run.At(formula, place);
        switch (formula)
        {
            case Atom { Condition: Constant }:
                return [];
            case Conjunction or Disjunction when truth == formula is Disjunction:
                return For(run, formula.Children.First(operand => run.At(operand, place) == truth), place);
            case Negation or Conjunction or Disjunction or Equivalence:
                return formula.Children.SelectMany(operand => For(run, operand, place));
            case Next next:
                return For(run, next.Operand, run.After(place)!.Value);
            case Until or Release:
                return ForBinary(run, formula, place, truth);
            default:
                return [(formula, place)];
        }
    }

    private static IEnumerable<(Formula Formula, int Place)> ForBinary(RunValuation run, Formula formula, int start, bool? truth)
    {
        // A true U and a false R are settled by their right operand. The other two are settled by both, or hold out for ever.
        Formula left = formula.Children[0], right = formula.Children[1];
        bool byRight = truth == formula is Until;
        int? place = start;
        for (int seen = 0; seen < run.Length && place is int here; seen++, place = run.After(here))
        {
            if (run.At(byRight ? right : left, here) == truth)
            {
                return byRight ? For(run, right, here) : For(run, left, here).Concat(For(run, right, here));
            }
        }

        return For(run, right, Math.Max(start, run.LoopStart!.Value));
    }
}
