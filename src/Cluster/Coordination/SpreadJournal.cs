using System.Diagnostics;

namespace ExplicitCheck.Cluster;

/// <summary>
/// Keeps a spread search in the coordinator's checkpoint, a whole level at a time. The log is that of a local search, so either can
/// go on from the other, with any number of workers.
/// </summary>
internal sealed class SpreadJournal(Checkpoint checkpoint, LogFile log, CompiledModel compiled, Shards shards)
{
    private readonly LogWriter writer = new(log, compiled.Model, compiled.Layout);
    private long lastMark = Stopwatch.GetTimestamp();
    private long written;
    private (int Levels, long States, SearchPosition Position)? unwritten;

    /// <summary>The levels that the log holds whole.</summary>
    public int Levels { get; private set; }

    /// <summary>Deals the saved states out to the shards. Null if there are none.</summary>
    /// <param name="ends">Gets the number of states up to the end of each whole level.</param>
    public SearchPosition? Restore(Func<Func<int>, Outbox> newOutbox, List<long> ends, Action<int> onExpandedLevels, Budget budget)
    {
        if (log.Entry.Length == 0)
        {
            return null;
        }

        SearchPosition position = log.Entry.Position;
        Outbox outbox = newOutbox(() => Levels - 1);
        using var reader = new LogReader(log, compiled.Model, compiled.Layout, budget);
        while (reader.MoveNext())
        {
            if (reader.Kind == RecordKind.LevelEnd)
            {
                shards.Await(outbox.Drain());
                ends.Add(written);
                Levels++;
                onExpandedLevels(written <= position.Next ? Levels - 1 : 0);
                continue;
            }

            ReadOnlySpan<ulong> words = reader.States();
            int expanded = (int)Math.Clamp(position.Next - written, 0, reader.Count);
            outbox.Route(words[..(expanded * compiled.Layout.Words)]);
            if (expanded > 0 && written + expanded == position.Next)
            {
                MarkRestored(outbox, areExpanded: true);
            }

            outbox.Route(words[(expanded * compiled.Layout.Words)..]);
            budget.States = written += reader.Count;
            shards.Await(outbox.MakeRoom());
        }

        MarkRestored(outbox, areExpanded: false);
        checkpoint.Notify($"resuming from a checkpoint of {written:N0} states");
        return position;
    }

    /// <summary>Called when so many levels are whole, and all but the last have been expanded.</summary>
    public void Record(int levels, long states, SearchPosition position)
    {
        unwritten = (levels, states, position);
        if (states - written >= LevelJournal.StatesPerMark || Stopwatch.GetElapsedTime(lastMark) > checkpoint.Interval / 8)
        {
            Close();
        }
    }

    /// <summary>Saves up to the last level that was recorded.</summary>
    public void Close()
    {
        if (unwritten is not (int levels, long states, SearchPosition position))
        {
            return;
        }

        (bool ignoredLimits, shards.IgnoresLimits, unwritten) = (shards.IgnoresLimits, true, null);
        for (; Levels < levels; Levels++)
        {
            WriteLevel();
        }

        writer.Mark(position);
        (written, lastMark, shards.IgnoresLimits) = (states, Stopwatch.GetTimestamp(), ignoredLimits);
    }

    private void MarkRestored(Outbox outbox, bool areExpanded)
    {
        shards.Await(outbox.Drain());
        shards.Tell((shard, _) => shard.MarkRestored(shards.Attempt, areExpanded));
    }

    private void WriteLevel()
    {
        long[] read = new long[shards.Count];
        for (bool hasMore = log.Failure is null; hasMore;)
        {
            Parcel[] parcels = shards.Ask((shard, index) => shard.Read(shards.Attempt, Levels, read[index]));
            for (int index = 0; index < parcels.Length; index++)
            {
                read[index] += parcels[index].Count;
                writer.States(parcels[index].Count, parcels[index].Bytes);
            }

            hasMore = Array.Exists(parcels, parcel => parcel.Bytes.Length >= LogWriter.BlockBytes);
        }

        writer.LevelEnd();
    }
}
