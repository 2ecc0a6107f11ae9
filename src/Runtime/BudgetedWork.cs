using System.Runtime.CompilerServices;

namespace ExplicitCheck.Runtime;

/// <summary>Keeps managed arrays and tight loops within a budget.</summary>
internal static class BudgetedWork
{
    private const int LeastCheckedBytes = 1 << 14, StepsPerPoll = 1 << 12;

    public static T[] NewArray<T>(this Budget budget, long length)
    {
        if (length > Array.MaxLength)
        {
            throw new LimitException($"a table would have more than {Array.MaxLength:N0} entries");
        }

        if (length * Unsafe.SizeOf<T>() >= LeastCheckedBytes)
        {
            budget.Require(length * Unsafe.SizeOf<T>());
        }

        return new T[length];
    }

    /// <summary>Polls at every few thousandth value of a counter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PollAt(this Budget budget, int step)
    {
        if ((step & (StepsPerPoll - 1)) == StepsPerPoll - 1)
        {
            budget.Poll(StepsPerPoll);
        }
    }
}
