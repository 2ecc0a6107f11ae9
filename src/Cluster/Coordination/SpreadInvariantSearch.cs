namespace ExplicitCheck.Cluster;

/// <summary>
/// Checks specs that need no edges on a cluster. The shards judge their parts of the tables. The coordinator gets only the rows around
/// a target that is reached, and from those gives its verdicts and evidence as a local search does.
/// </summary>
internal sealed class SpreadInvariantSearch(SpreadSearches searches, Attempt attempt) : ExplicitSearch(attempt)
{
    private SpreadSearch? search;

    protected override RunResult Counts => Sizes(search?.States, search?.Transitions);

    protected override void Run()
    {
        Announce("searching for");
        ReachabilityQuestion[] questions = [.. Specs.SelectMany(spec => SpecProfile.Of(spec).Questions!)];
        searches.Attempt(Job, Specs, Approach.Reduction, keepsRuns: true, started =>
        {
            search = started;
            search.EvaluateSpecs = state => WithTables(questions, tables => Array.ForEach(tables, table => table.Find(state, isDeadlock: false)));
            search.Start();
            var pauses = new InvariantPauses(FirstPause);
            while (!search.IsFinished && Open.Any())
            {
                search.Advance();
                if (pauses.IsDue(search.States, search.Signatures) || search.IsFinished)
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
        IEnumerable<Sighting> initial = InitialStates.Of(Job.Model, Job.Budget).Take(1)
            .Select(values => new Sighting(Table: -1, Level: 0, IsDeadlock: false, Job.Compiled.Layout.Pack(values)));
        Sighting[] sightings = [.. initial, .. answered.SelectMany(some => some).OrderBy(sighting => sighting.Level)];
        ulong[][] buffers = Array.ConvertAll(tables, table => table.NewBuffer());
        for (int number = 1; number < sightings.Length; number++)
        {
            (int table, _, bool isDeadlock, ulong[] state) = sightings[number];
            tables[table].Record(number, state, isDeadlock, buffers[table]);
        }

        var answers = new InvariantAnswers(
            Job.Compiled, new SightedStates(search, Job.Compiled.Layout, sightings), questions,
                [.. tables.Select(table => new SignatureValuation(table, search.IsFinished, Job.Budget))]);
        DecideInTurns(Open, assignment => answers.Decide(assignment.Spec.Formula), search.IsFinished, mayBreakOff: false);
    }

    private sealed class SightedStates(SpreadSearch search, StateLayout layout, Sighting[] sightings) : IReachedStates
    {
        public long InitialCount => search.InitialCount;

        public bool IsFinished => search.IsFinished;

        public long[] Values(long number) => layout.Unpack(sightings[number].State);

        public Run RunTo(long number) => search.RunTo(sightings[number].State, sightings[number].Level);
    }
}
