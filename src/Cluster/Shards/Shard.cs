using System.Collections.Concurrent;
using System.Diagnostics;
using ExplicitCheck.Por;

namespace ExplicitCheck.Cluster;

/// <summary>
/// The states of a search that hash to one worker, level by level. Whatever touches them takes one of a few turns, as many as the
/// worker has threads. Turns are given in order, so taking in parcels and expanding never starve each other.
/// </summary>
internal sealed class Shard : IAsyncDisposable
{
    private const int ChunkSize = 512;

    /// <summary>The coordinator looks at its limits between rounds.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.5);

    private readonly CompiledModel compiled;
    private readonly Budget budget;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentExclusiveSchedulerPair turns;
    private readonly StateCodec codec;
    private readonly StateStore store;
    private readonly TableShare[] tables;
    private readonly (Expander Expander, Outbox Outbox)[] workers;
    private readonly ConcurrentStack<(StateLoader Loader, ulong[] Words)> loaders = [];
    private readonly List<long> levelEnds = [];
    private int currentLevel;
    private long next;
    private long expandedBelow;
    private long restoredBelow;
    private long bytesSent;

    /// <summary>A state with a model fault, at which the search stopped. The coordinator names the fault.</summary>
    private ulong[]? faulty;

    /// <param name="reach">Gives the shard at an address.</param>
    public Shard(Guid attempt, ShardSetup setup, int threads, Budget budget, Func<string, IShard> reach)
    {
        (Attempt, Coordinator, this.budget) = (attempt, setup.Coordinator, budget);
        Model model = setup.Model.Read();
        Formula[] specs = [.. setup.Specs.Select(spec => model.Specs[spec].Formula)];
        compiled = new CompiledModel(model, budget: budget);
        ReductionPlan? plan = specs.Length == 0 ? null
            : new ReductionPlanner(compiled, budget) { IsPaced = false }.Plan(SpecProfile.Of(specs[0]), (Reduction)setup.Reduction, explain: false);
        ReachabilityQuestion[] questions = [.. specs.SelectMany(spec => ReachabilityQuestion.Of(model, SpecProfile.Of(spec), () => true)!)];
        tables = [.. InvariantCheck.TablesFor(compiled, questions, budget).Select((table, i) => new TableShare(i, table, compiled, budget))];
        codec = new StateCodec(model, compiled.Layout);
        store = new StateStore(compiled.Layout, hasNumbers: false, budget, threads);
        store.Expect(threads);
        turns = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads);
        IShard[] peers = [.. setup.Workers.Select(reach)];
        workers = [.. Enumerable.Range(0, threads).Select(_ =>
        {
            var outbox = new Outbox(codec, peers.Length, 1 + (2 * tables.Length), budget.FreeBytes / threads, Send) { Home = (setup.Index, store) };
            var router = new ShardRouter(compiled.Layout.Words, peers.Length, tables, outbox);
            IEventSelector? selector = plan is null or { Kind: Reduction.None } ? null : plan.NewSelector();
            return (new Expander(compiled, store, budget, selector, observer: tables.Length == 0 ? null : router, router: router), outbox);
        })];

        Task Send(int shard, int lane, Parcel parcel)
        {
            Interlocked.Add(ref bytesSent, shard == setup.Index ? 0 : parcel.Bytes.Length);
            return shard == setup.Index
                ? ShardHost.Reporting(() => Deliver(currentLevel, lane, parcel))
                : peers[shard].Deliver(attempt, currentLevel, lane, parcel);
        }
    }

    public Guid Attempt { get; }

    public string Coordinator { get; }

    public Task<long> Deliver(int level, int lane, Parcel parcel) => InTurn(() =>
    {
        Level(level);
        budget.Poll();
        (StateLoader loader, ulong[] buffer) = loaders.TryPop(out var idle) ? idle : (new StateLoader(store), []);
        ReadOnlySpan<ulong> words = codec.Read(parcel.Bytes, parcel.Count, ref buffer);
        if (lane == Outbox.States)
        {
            loader.Add(words);
        }
        else
        {
            (int table, bool isDeadlock) = TableShare.OfLane(lane);
            tables[table].Record(level, words, isDeadlock);
        }

        loaders.Push((loader, buffer));
        return store.Count;
    });

    public Task<long> MarkRestored(bool areExpanded) => InTurn(() =>
    {
        expandedBelow = areExpanded ? store.Count : expandedBelow;
        return restoredBelow = store.Count;
    });

    public async Task<ShardReport> Expand(int level)
    {
        long started = Stopwatch.GetTimestamp();
        (long start, long end) = await InTurn(() => Level(level));
        (currentLevel, next) = (level, Math.Max(Math.Max(next, start), tables.Length == 0 ? expandedBelow : 0));
        await Task.WhenAll(workers.Select(worker => Task.Run(() => Work(worker.Expander, worker.Outbox, end, started))));
        next = Math.Min(next, end);
        return new ShardReport(
            next == end,
            end - start,
            store.Count,
            workers.Sum(worker => worker.Expander.Transitions),
            workers.Sum(worker => worker.Expander.Deadlocks),
            tables.Sum(share => (long)share.Table.Count),
            bytesSent,
            faulty);
    }

    public Task<long> Forget(int level) => InTurn(() =>
    {
        long start = Level(level - 1).End;
        store.ReleaseBefore(start);
        return start;
    });

    public Task<Parcel> Read(int level, long skip) => InTurn(() =>
    {
        (long start, long end) = Level(level);
        var batch = new StateBatch(codec);
        var cursor = new TreeCursor(store.Tree);
        for (long number = Math.Max(start, restoredBelow) + skip; number < end && batch.Length < LogWriter.BlockBytes; number++)
        {
            batch.Add(cursor.MoveTo(store.KeyAt(number)));
        }

        return new Parcel(batch.Count, batch.Bytes.ToArray());
    });

    public Task<Sighting[]> Judge(bool isFinished) => InTurn(() => DeepStack.Run<Sighting[]>(() => [.. tables.SelectMany(share => share.Judge(isFinished))]));

    public Task<ulong[]?> Predecessor(int level, ulong[] state) => InTurn(() =>
    {
        var successors = new Successors(compiled, recordsEvents: false, budget);
        var cursor = new TreeCursor(store.Tree);
        for ((long number, long end) = Level(level); number < end && !stop.IsCancellationRequested; number++)
        {
            if (ReachabilitySearch.Reaches(successors, cursor.MoveTo(store.KeyAt(number)), state))
            {
                return cursor.MoveTo(store.KeyAt(number)).ToArray();
            }
        }

        stop.Token.ThrowIfCancellationRequested();
        return null;
    });

    /// <summary>Waits for the turns that have begun. No other will, so nothing can touch the memory that it frees.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.Factory.StartNew(Free, CancellationToken.None, TaskCreationOptions.HideScheduler, turns.ExclusiveScheduler);

        void Free()
        {
            store.Dispose();
            Array.ForEach(tables, share => share.Dispose());
        }
    }

    private async Task Work(Expander expander, Outbox outbox, long end, long started)
    {
        expander.ExpandedBelow = expandedBelow;
        for (long from; faulty is null && (from = Interlocked.Add(ref next, ChunkSize) - ChunkSize) < end;)
        {
            await InTurn(() =>
            {
                budget.Poll();
                try
                {
                    expander.Expand(from, Math.Min(from + ChunkSize, end));
                }
                catch (StateFaultException met)
                {
                    faulty = store.Layout.Pack(store.Values(met.State));
                }

                return from;
            });
            await outbox.MakeRoom();
            if (Stopwatch.GetElapsedTime(started) > Round)
            {
                break;
            }
        }

        await InTurn(outbox.Drain).Unwrap();
    }

    /// <summary>
    /// The range of a level's states. A level is closed when the shard first hears of it, from the coordinator or from a quicker shard:
    /// by then every parcel of the level before has been taken in, and none of this one.
    /// </summary>
    private (long Start, long End) Level(int level)
    {
        lock (levelEnds)
        {
            while (levelEnds.Count <= level)
            {
                store.Tree.Tidy();
                levelEnds.Add(store.Count);
            }

            return (level < 1 ? 0 : levelEnds[level - 1], level < 0 ? 0 : levelEnds[level]);
        }
    }

    /// <summary>With the scheduler hidden, the next turn is asked for at once and stays on this thread, whose cache is warm.</summary>
    private Task<T> InTurn<T>(Func<T> work) => Task.Factory.StartNew(work, stop.Token, TaskCreationOptions.HideScheduler, turns.ConcurrentScheduler);
}
