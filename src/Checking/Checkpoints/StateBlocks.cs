using ExplicitCheck.Explicit;

namespace ExplicitCheck.Checking;

/// <summary>Appends a store's states to a log, in their order. Threads encode a block each, so one writes while the others encode.</summary>
internal sealed class StateBlocks(LogWriter writer, int threads)
{
    /// <summary>More would only wait for their turn to write.</summary>
    public const int MostThreads = 8;

    private readonly StateBatch?[] batches = new StateBatch?[Math.Clamp(threads, 1, MostThreads)];
    private readonly object turn = new();
    private long written;
    private bool isBroken;

    public void Write(StateStore store, long from, long to)
    {
        int size = Math.Max(1, 2 * LogWriter.BlockBytes / writer.Codec.MostBytes);
        int workers = (int)Math.Min(batches.Length, (to - from + size - 1) / size);
        written = from;
        Workers.Share(workers, from, writer.HasFailed ? from : to, size, (worker, start, end) =>
        {
            bool isDone = false;
            try
            {
                Append(Encode(batches[worker] ??= new StateBatch(writer.Codec), store, start, end), start);
                isDone = true;
            }
            finally
            {
                PassTurn(end, isDone);
            }
        });
    }

    private static StateBatch Encode(StateBatch batch, StateStore store, long from, long to)
    {
        batch.Clear();
        var cursor = new TreeCursor(store.Tree);
        for (long number = from; number < to;)
        {
            ReadOnlySpan<ulong> keys = store.KeysFrom(number, (int)Math.Min(to - number, StateStore.BatchSize));
            batch.Add(keys, cursor);
            number += keys.Length;
        }

        return batch;
    }

    private void Append(StateBatch batch, long start)
    {
        lock (turn)
        {
            while (written != start && !isBroken)
            {
                Monitor.Wait(turn);
            }

            if (!isBroken)
            {
                writer.States(batch.Count, batch.Bytes);
            }
        }
    }

    private void PassTurn(long end, bool isDone)
    {
        lock (turn)
        {
            if (!isDone)
            {
                // A log with a gap must never count as saved.
                isBroken = true;
                writer.Abandon();
            }

            written = end;
            Monitor.PulseAll(turn);
        }
    }
}
