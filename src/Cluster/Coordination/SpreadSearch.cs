namespace ExplicitCheck.Cluster;

/// <summary>The coordinator's side of one attempt at a breadth-first search: it takes all shards through each level in step.</summary>
internal sealed class SpreadSearch : IDisposable
{
    /// <summary>Shards are told to free what lies behind them once it is so many states.</summary>
    private const long StatesWorthFreeing = 1 << 18;

    private readonly Job job;
    private readonly IReadOnlyList<Spec> specs;
    private readonly bool keepsRuns;
    private readonly SpreadJournal? journal;

    /// <summary>The number of states, in all shards, up to the end of each level whose size is known.</summary>
    private readonly List<long> ends = [];

    private ShardReport[] reports = [];
    private SearchPosition resumed;
    private int level;
    private long freedBelow;

    /// <param name="specs">None for an exploration.</param>
    /// <param name="keepsRuns">If not, a fault in a large space comes without its run.</param>
    public SpreadSearch(Job job, Shards shards, IReadOnlyList<Spec> specs, Reduction reduction, bool keepsRuns)
    {
        (this.job, Shards, this.specs, Reduction, this.keepsRuns) = (job, shards, specs, reduction, keepsRuns);
        journal = job.Options.OpenCheckpoint is Checkpoint checkpoint
            ? new SpreadJournal(checkpoint, checkpoint.LogOf(LevelJournal.Kind, job.Model, specs, reduction), job.Compiled, shards)
            : null;
    }

    public Shards Shards { get; }

    public long States { get; private set; }

    public long InitialCount => ends.FirstOrDefault();

    public long Transitions => resumed.Transitions + reports.Sum(report => report.Transitions);

    public long Deadlocks => resumed.Deadlocks + reports.Sum(report => report.Deadlocks);

    public long Signatures => reports.Sum(report => report.Signatures);

    public long BytesSent => reports.Sum(report => report.BytesSent);

    public bool IsFinished { get; private set; }

    /// <summary>Names the fault of a spec in a state, by throwing it.</summary>
    public Action<ulong[]>? EvaluateSpecs { get; set; }

    private Reduction Reduction { get; }

    /// <summary>Makes the shards, and gives them the saved states or the initial ones.</summary>
    public void Start()
    {
        int[] places = [.. specs.Select(spec => job.Model.Specs.Index().First(known => ReferenceEquals(known.Item, spec)).Index)];
        Shards.Start(ModelMessage.Of(job), places, Reduction == Reduction.None ? Reduction.None : job.Options.Reduction, job.Options.MaximumMemory);
        if (journal?.Restore(NewOutbox, ends, FreeBefore, job.Budget) is SearchPosition position)
        {
            // The tables are not saved, so a check goes through the expanded levels again to fill them.
            (resumed, States, level) = (position, job.Budget.States, specs.Count > 0 ? 0 : ends.Count(end => end <= position.Next));
            return;
        }

        Outbox outbox = NewOutbox(() => -1);
        foreach (long[] values in InitialStates.Of(job.Model, job.Budget))
        {
            outbox.Route(job.Compiled.Layout.Pack(values));
            job.Budget.States = ++States;
            if (outbox.IsFull)
            {
                Shards.Await(outbox.MakeRoom());
            }
        }

        Shards.Await(outbox.Drain());
    }

    /// <summary>Takes the search a level further. It is finished when a level turns out to be empty.</summary>
    public void Advance()
    {
        do
        {
            SearchPosition before = new(ends.Count == 0 ? 0 : ends[^1], Transitions, Deadlocks);
            Round();
            if (level == ends.Count)
            {
                CloseLevel(before);
            }

            if (Array.Find(reports, report => report.Faulty is not null) is { Faulty: ulong[] faulty })
            {
                throw FaultIn(faulty);
            }
        }
        while (!Array.TrueForAll(reports, report => report.HasFinishedLevel));

        if (!IsFinished)
        {
            FreeBefore(Math.Min(level++, journal?.Levels ?? int.MaxValue));
        }
    }

    /// <summary>A run to a state of a level, found by asking the shards for a predecessor in each level before it.</summary>
    public Run RunTo(ulong[] state, int stateLevel)
    {
        List<ulong[]> states = [state];
        for (int earlier = stateLevel - 1; earlier >= 0; earlier--)
        {
            state = Array.Find(Shards.Ask((shard, _) => shard.Predecessor(Shards.Attempt, earlier, state)), found => found is not null)
                ?? throw new InternalErrorException("A stored state has no predecessor in the level before it.");
            states.Add(state);
            job.Budget.Poll();
        }

        states.Reverse();
        return Run.Through(job.Model, job.Compiled.Unpack(states, job.Budget), job.Budget);
    }

    /// <summary>Saves what it still can.</summary>
    public void Dispose()
    {
        try
        {
            journal?.Close();
        }
        catch (Exception failure) when (failure is ShardException or LimitException)
        {
            // A worker is gone, so the checkpoint stays as it was last saved.
        }

        Shards.Dispose();
    }

    private void Round()
    {
        reports = Shards.Ask((shard, _) => shard.Expand(Shards.Attempt, level));
        job.Budget.States = States = reports.Sum(report => report.Stored);
    }

    /// <summary>The first round of a level tells its size.</summary>
    private void CloseLevel(SearchPosition position)
    {
        long size = reports.Sum(report => report.LevelSize);
        IsFinished = size == 0;
        if (!IsFinished)
        {
            ends.Add(position.Next + size);
        }

        journal?.Record(ends.Count, position.Next + size, position);
    }

    private void FreeBefore(int firstKept)
    {
        if (!keepsRuns && firstKept > 0 && ends[firstKept - 1] - freedBelow >= StatesWorthFreeing)
        {
            freedBelow = ends[firstKept - 1];
            Shards.Tell((shard, _) => shard.Forget(Shards.Attempt, firstKept));
        }
    }

    private Outbox NewOutbox(Func<int> parentLevel) =>
        new(new StateCodec(job.Model, job.Compiled.Layout), Shards.Count, lanes: 1, job.Budget.FreeBytes, (shard, lane, parcel) =>
            Shards[shard].Deliver(Shards.Attempt, parentLevel(), lane, parcel));

    private FaultException FaultIn(ulong[] state)
    {
        FaultException fault = FaultException.In(() => new Successors(job.Compiled).Generate(state))
            ?? FaultException.In(() => EvaluateSpecs?.Invoke(state))
            ?? throw new InternalErrorException("A worker met a fault that the coordinator does not.");
        return freedBelow == 0 ? fault.ReachedBy(() => RunTo(state, level)) : fault;
    }
}
