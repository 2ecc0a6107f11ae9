namespace ExplicitCheck.Explicit;

/// <summary>Brings the observers of a resumed search up to date, so that no checkpoint need hold what they have seen.</summary>
internal static class Observation
{
    private const int ChunkSize = 8192;

    /// <summary>Shows them each state that was expanded before the position.</summary>
    public static void Repeat(CompiledModel compiled, StateStore store, SearchPosition position, Func<IStateObserver> observers, Budget budget, int threads) =>
        Workers.Share(Workers.For(position.Next / 8, threads), 0, position.Next, ChunkSize, (_, from, to) =>
        {
            budget.Poll();
            IStateObserver observer = observers();
            var cursor = new TreeCursor(store.Tree);
            Successors? successors = position.Deadlocks == 0 ? null : new Successors(compiled, recordsEvents: false, budget);
            for (long number = from; number < to; number++)
            {
                ReadOnlySpan<ulong> state = cursor.MoveTo(store.KeyAt(number));
                successors?.Generate(state);
                observer.Observe(number, state, successors is { Count: 0 });
            }
        });
}
