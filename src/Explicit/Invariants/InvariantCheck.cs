namespace ExplicitCheck.Explicit;

/// <summary>Answers questions of reachability, with knowledge or without, in one search that stores no edges.</summary>
internal sealed class InvariantCheck : IDisposable
{
    private readonly CompiledModel compiled;
    private readonly Budget budget;
    private IReadOnlyList<ReachabilityQuestion> questions;

    /// <summary>Null once no open question needs it.</summary>
    private readonly SignatureTable?[] tables;

    public InvariantCheck(CompiledModel compiled, IReadOnlyList<ReachabilityQuestion> questions, Budget budget, int threads,
        Func<IEventSelector>? selectors = null, DeadlockWatch? deadlocks = null)
    {
        (this.compiled, this.questions, this.budget) = (compiled, questions, budget);
        tables = [.. TablesFor(compiled, questions, budget)];
        Search = new ReachabilitySearch(compiled, budget, threads, keepsRuns: true, selectors, () => new Recorder(tables, compiled.Layout, deadlocks));
    }

    public ReachabilitySearch Search { get; }

    /// <summary>The signatures so far. <see cref="Answers"/> takes time in proportion to this.</summary>
    public long Signatures => Tables.Sum(table => (long)table.Count);

    private IEnumerable<SignatureTable> Tables => tables.OfType<SignatureTable>();

    public static SignatureTable[] TablesFor(CompiledModel compiled, IEnumerable<ReachabilityQuestion> questions, Budget budget) =>
    [
        .. questions.SelectMany(question => question.Targets).Distinct()
            .GroupBy(target => (Seen: SignatureTable.SeenIn(target), Relevant: Propositions.Relevance(target)))
            .Select(group => new SignatureTable(compiled, [.. group], group.Key.Relevant, budget)),
    ];

    public void Advance()
    {
        Search.Advance();
        Array.ForEach(tables, table => table?.Tidy());
    }

    /// <summary>Spares the rest of the search the tables that only settled questions need.</summary>
    public void KeepOnly(IReadOnlyList<ReachabilityQuestion> open)
    {
        HashSet<Target> wanted = [.. (questions = open).SelectMany(question => question.Targets)];
        for (int i = 0; i < tables.Length; i++)
        {
            if (tables[i] is SignatureTable table && !wanted.Overlaps(table.Targets))
            {
                table.Dispose();
                tables[i] = null;
            }
        }
    }

    /// <summary>What the search so far settles; valid until it goes on.</summary>
    public InvariantAnswers Answers() =>
        new(compiled, Search, questions, [.. Tables.Select(table => new SignatureValuation(table, Search.IsFinished, budget))]);

    public void Dispose()
    {
        Search.Dispose();
        Array.ForEach(tables, table => table?.Dispose());
    }

    private sealed class Recorder(SignatureTable?[] tables, StateLayout layout, DeadlockWatch? deadlocks) : IStateObserver
    {
        private readonly ulong[][] buffers = Array.ConvertAll(tables, table => table?.NewBuffer() ?? []);

        public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
        {
            if (isDeadlock && deadlocks is { IsWatching: true })
            {
                deadlocks.Notice(layout.Unpack(state));
            }

            for (int i = 0; i < tables.Length; i++)
            {
                tables[i]?.Record(number, state, isDeadlock, buffers[i]);
            }
        }
    }
}
