namespace ExplicitCheck.Models;

/// <summary>
/// A row of an exact simplex tableau: the sum of each factor times its unknown equals the constant. The unknowns ascend, and the basic
/// one's factor is positive.
/// </summary>
internal sealed record Equation(int Basic, int[] Unknowns, long[] Factors, long Constant)
{
    public long this[int unknown] => Array.BinarySearch(Unknowns, unknown) is >= 0 and int at ? Factors[at] : 0;

    public bool RunsOutBefore(Equation other, int unknown)
    {
        Int128 mine = (Int128)Constant * other[unknown], theirs = (Int128)other.Constant * this[unknown];
        return mine < theirs || (mine == theirs && Basic < other.Basic);
    }

    public Equation SolvedFor(int unknown) =>
        this[unknown] > 0 ? this with { Basic = unknown } : new(unknown, Unknowns, Array.ConvertAll(Factors, factor => checked(-factor)), checked(-Constant));

    /// <summary>Eliminates the pivot's basic unknown.</summary>
    public Equation Without(Equation pivot)
    {
        long scale = pivot[pivot.Basic], times = this[pivot.Basic];
        long constant = checked((scale * Constant) - (times * pivot.Constant)), divisor = Math.Abs(constant);
        int[] unknowns = new int[Unknowns.Length + pivot.Unknowns.Length];
        long[] factors = new long[unknowns.Length];
        int count = 0;
        for (int i = 0, j = 0; i < Unknowns.Length || j < pivot.Unknowns.Length;)
        {
            int mine = i < Unknowns.Length ? Unknowns[i] : int.MaxValue, theirs = j < pivot.Unknowns.Length ? pivot.Unknowns[j] : int.MaxValue;
            long factor = checked((mine <= theirs ? scale * Factors[i++] : 0) - (theirs <= mine ? times * pivot.Factors[j++] : 0));
            if (factor != 0)
            {
                (unknowns[count], factors[count]) = (Math.Min(mine, theirs), factor);
                divisor = divisor == 1 ? 1 : CommonDivisor(divisor, Math.Abs(factor));
                count++;
            }
        }

        for (int i = 0; divisor > 1 && i < count; i++)
        {
            factors[i] /= divisor;
        }

        return new Equation(Basic, unknowns[..count], factors[..count], constant / divisor);
    }

    public static long CommonDivisor(long a, long b) => b == 0 ? a : CommonDivisor(b, a % b);
}
