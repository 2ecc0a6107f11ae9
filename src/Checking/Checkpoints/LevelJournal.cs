using System.Diagnostics;

namespace ExplicitCheck.Checking;

/// <summary>Keeps a search without edges in a checkpoint: its states in order, and where each level ends.</summary>
internal sealed class LevelJournal(Checkpoint checkpoint, LogFile log, CompiledModel compiled, Budget budget) : ISearchJournal
{
    public const string Kind = "levels";

    /// <summary>Fewer states than this wait for the next round, unless a save is near.</summary>
    public const long StatesPerMark = 1 << 18;

    private readonly LogWriter writer = new(log, compiled.Model, compiled.Layout);
    private readonly Queue<long> levelEnds = [];
    private StateRecords? states;
    private long lastMark = Stopwatch.GetTimestamp();
    private long written;
    private long lastLevelEnd;
    private (long Count, SearchPosition Position)? unwritten;

    /// <summary>Null without a checkpoint.</summary>
    public static LevelJournal? For(Checkpoint? checkpoint, CompiledModel compiled, Budget budget, IEnumerable<Spec> specs, Reduction reduction) =>
        checkpoint is null ? null : new(checkpoint, checkpoint.LogOf(Kind, compiled.Model, specs, reduction), compiled, budget);

    public SearchPosition? Restore(StateStore store, bool keepsStates, List<long> ends)
    {
        if (log.Entry.Length == 0)
        {
            return null;
        }

        SearchPosition position = log.Entry.Position;
        using var reader = new LogReader(log, compiled.Model, compiled.Layout, budget, store);
        while (reader.MoveNext())
        {
            if (reader.Kind == RecordKind.LevelEnd)
            {
                ends.Add(lastLevelEnd = store.Count);
                continue;
            }

            reader.Load();
            store.Tree.Tidy();
            store.ReleaseBefore(keepsStates ? 0 : Math.Min(store.Count, position.Next));
            budget.States = store.Count;
            budget.Poll();
        }

        (written, states) = (store.Count, new StateRecords(writer) { SavedValues = reader.SavedValues });
        checkpoint.Notify($"resuming from a checkpoint of {written:N0} states");
        return position;
    }

    public long Record(StateStore store, SearchPosition position, bool endsLevel)
    {
        if (endsLevel && store.Count > lastLevelEnd)
        {
            levelEnds.Enqueue(lastLevelEnd = store.Count);
        }

        unwritten = (store.Count, position);
        if (store.Count - written >= StatesPerMark || Stopwatch.GetElapsedTime(lastMark) > checkpoint.Interval / 8)
        {
            Close(store);
        }

        return written;
    }

    public void Close(StateStore store)
    {
        if (unwritten is not (long count, SearchPosition position))
        {
            return;
        }

        states ??= new StateRecords(writer);
        while (levelEnds.TryDequeue(out long end))
        {
            states.Write(store, written, end);
            writer.LevelEnd();
            written = end;
        }

        states.Write(store, written, count);
        writer.Mark(position);
        (written, unwritten, lastMark) = (count, null, Stopwatch.GetTimestamp());
    }
}
