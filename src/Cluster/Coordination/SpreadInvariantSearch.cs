namespace ExplicitCheck.Cluster;

/// <summary>
/// Checks specs that need no edges on a cluster. The shards judge their parts of the tables. The coordinator gets only the rows around
/// a target that is reached, and from those gives its verdicts and evidence as a local search does.
/// </summary>
internal sealed class SpreadInvariantSearch(SpreadSearches searches, Job job, IReadOnlyList<Assignment> assignments) : SharedSearch(job, assignments, isWhole: false)
{
    private SpreadSearch? search;

    protected override long States => search?.States ?? 0;

    protected override long Transitions => search?.Transitions ?? 0;

    public override void Dispose()
    {
    }

    protected override void Search()
    {
        Announce("searching for");
        ReachabilityQuestion[] questions = [.. Open.SelectMany(assignment => assignment.Questions!)];
        searches.Attempt(Job, [.. Open.Select(assignment => assignment.Spec)], Plan.Kind, keepsRuns: true, attempt =>
        {
            search = attempt;
            search.EvaluateSpecs = state => WithTables(questions, tables => Array.ForEach(tables, table => table.Find(state, isDeadlock: false)));
            search.Start();
            var pauses = new InvariantPauses();
            while (!search.IsFinished && Open.Any())
            {
                search.Advance();
                if (pauses.IsDue(States, search.Signatures) || search.IsFinished)
                {
                    WithTables(questions, tables => Judge(search, questions, tables));
                }
            }
        });
    }

    private void WithTables(ReachabilityQuestion[] questions, Action<SignatureTable[]> work)
    {
        SignatureTable[] tables = InvariantCheck.TablesFor(Job.Compiled, questions, Job.Budget);
        try
        {
            work(tables);
        }
        finally
        {
            Array.ForEach(tables, table => table.Dispose());
        }
    }

    private void Judge(SpreadSearch search, ReachabilityQuestion[] questions, SignatureTable[] tables)
    {
        Sighting[][] answered = search.Shards.Ask((shard, _) => shard.Judge(search.Shards.Attempt, search.IsFinished));
        IEnumerable<Sighting> initial = InitialStates.Of(Job.Model, Job.Budget.Poll).Take(1)
            .Select(values => new Sighting(Table: -1, Level: 0, IsDeadlock: false, Job.Compiled.Layout.Pack(values)));
        Sighting[] sightings = [.. initial, .. answered.SelectMany(some => some).OrderBy(sighting => sighting.Level)];
        ulong[][] buffers = Array.ConvertAll(tables, table => table.NewBuffer());
        for (int number = 1; number < sightings.Length; number++)
        {
            (int table, _, bool isDeadlock, ulong[] state) = sightings[number];
            tables[table].Record(number, state, isDeadlock, buffers[table]);
        }

        var answers = new InvariantAnswers(
            Job.Compiled, new SightedStates(search, Job.Compiled.Layout, sightings), questions, [.. tables.Select(table => new SignatureValuation(table, search.IsFinished, Job.Budget))]);
        foreach (Assignment assignment in Open)
        {
            Settle(assignment, answers.Decide(assignment.Spec.Formula), search.IsFinished);
        }
    }

    private sealed class SightedStates(SpreadSearch search, StateLayout layout, Sighting[] sightings) : IReachedStates
    {
        public long InitialCount => search.InitialCount;

        public bool IsFinished => search.IsFinished;

        public long[] Values(long number) => layout.Unpack(sightings[number].State);

        public Run RunTo(long number) => search.RunTo(sightings[number].State, sightings[number].Level);
    }
}
