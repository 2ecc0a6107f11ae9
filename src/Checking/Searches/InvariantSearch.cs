namespace ExplicitCheck.Checking;

/// <summary>Checks specs that need no edges.</summary>
internal sealed class InvariantSearch(Attempt attempt) : ExplicitSearch(attempt)
{
    private InvariantCheck? check;

    public static Method Method { get; } = new("breadth first, without edges", attempt => new InvariantSearch(attempt));

    protected override RunResult Counts => Sizes(check?.Search.Store.Count, check?.Search.Transitions);

    private ReachabilityQuestion[] Questions => [.. Open.SelectMany(assignment => SpecProfile.Of(assignment.Spec).Questions!)];

    protected override IDisposable? Space => check;

    protected override void Run()
    {
        Announce("searching for");
        Func<IEventSelector>? selectors = Approach.Reduction == Reduction.None ? null : Reducer.NewSelector;
        check = new InvariantCheck(Job.Compiled, Questions, Budget, Job.Options.Threads, selectors, Job.Deadlocks.IsWatching ? Job.Deadlocks : null);
        ReachabilitySearch search = check.Search;
        search.Journal = LevelJournal.For(Job.Options.OpenCheckpoint, Job.Compiled, Budget, Specs, Approach.Reduction);
        var pauses = new InvariantPauses(FirstPause);
        do
        {
            check.Advance();
            long states = search.Store.Count;
            if (pauses.IsDue(states, check.Signatures) || search.IsFinished || states >= Approach.Horizon?.States)
            {
                InvariantAnswers answers = check.Answers();
                DecideInTurns(Open, assignment => answers.Decide(assignment.Spec.Formula), search.IsFinished);
                check.KeepOnly(Questions);
                StopAtHorizon(states);
            }
        }
        while (!search.IsFinished && Open.Any());
    }
}
