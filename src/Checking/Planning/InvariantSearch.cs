using ExplicitCheck.Explicit;

namespace ExplicitCheck.Checking;

/// <summary>Checks specs that need no edges.</summary>
internal sealed class InvariantSearch(Job job, IReadOnlyList<Assignment> assignments, bool isWhole) : SharedSearch(job, assignments, isWhole)
{
    private InvariantCheck? check;

    protected override long States => check?.Search.Store.Count ?? 0;

    protected override long Transitions => check?.Search.Transitions ?? 0;

    public override void Dispose() => check?.Dispose();

    protected override void Search()
    {
        Announce("searching for");
        check = new InvariantCheck(
            Job.Compiled,
            [.. Open.SelectMany(assignment => assignment.Questions!)],
            Job.Budget,
            Job.Options.Threads,
            Plan.Kind == Reduction.None ? null : Plan.NewSelector,
            Job.Deadlocks.IsWatching ? Job.Deadlocks : null);
        check.Search.Journal = LevelJournal.For(Job, Open.Select(assignment => assignment.Spec), Plan.Kind);
        var pauses = new InvariantPauses();
        do
        {
            check.Advance();
            if ((!IsWhole && pauses.IsDue(States, check.Signatures)) || check.Search.IsFinished)
            {
                InvariantAnswers answers = check.Answers();
                foreach (Assignment assignment in Open)
                {
                    Settle(assignment, answers.Decide(assignment.Spec.Formula), check.Search.IsFinished);
                }
            }
        }
        while (!check.Search.IsFinished && Open.Any());
    }
}
