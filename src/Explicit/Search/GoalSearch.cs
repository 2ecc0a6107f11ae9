using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Breadth-first search for a shortest plan. Each level is scanned for the goal before any of it is expanded.</summary>
internal sealed class GoalSearch(CompiledModel compiled, Expression goal, Budget budget, int threads) : IDisposable
{
    private const int ChunkSize = 8192;
    private const long None = long.MaxValue;

    private readonly CompiledConditions condition = compiled.Compile([goal]);
    private readonly ReachabilitySearch search = new(compiled, budget, threads, keepsRuns: true);
    private readonly Lock gate = new();
    private long found = None;
    private StateFaultException? firstFault;

    public long States => search.Store.Count;

    /// <summary>Null if no reachable state meets the goal.</summary>
    /// <exception cref="FaultException">A step or the goal faults nearer to the start than the end of any plan.</exception>
    /// <param name="onLevel">Told how many states have been scanned in vain.</param>
    public Run? Find(Action<long>? onLevel = null)
    {
        budget.Phase = "searching for a plan";
        search.Start();
        for (long start = 0, end; start < States; start = end)
        {
            end = States;
            Workers.Share(Workers.For((end - start) / 16, threads), start, end, ChunkSize, (_, from, to) => Scan(from, to));
            if (found != None)
            {
                return search.RunTo(found);
            }

            if (firstFault is not null)
            {
                throw firstFault.Fault.ReachedBy(() => search.RunTo(firstFault.State));
            }

            onLevel?.Invoke(end);
            do
            {
                search.Advance();
            }
            while (!search.IsBetweenLevels);
        }

        return null;
    }

    public void Dispose() => search.Dispose();

    /// <summary>A fault waits for the end of its level, so that the order of states within one never changes the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(long from, long to)
    {
        budget.Poll();
        var cursor = new TreeCursor(search.Store.Tree);
        for (long number = from; number < to && number < Volatile.Read(ref found); number++)
        {
            ulong holds = 0;
            try
            {
                condition.Evaluate(cursor.MoveTo(search.Store.KeyAt(number)), new Span<ulong>(ref holds));
            }
            catch (FaultException fault)
            {
                firstFault ??= new StateFaultException(number, fault);
            }

            if (holds != 0)
            {
                lock (gate)
                {
                    found = Math.Min(found, number);
                }
            }
        }
    }
}
