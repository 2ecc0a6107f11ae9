using ExplicitCheck.Explicit;

namespace ExplicitCheck.Checking;

/// <summary>Solves games without storing edges. If the states turn out not to lie in layers, it leaves the specs to a search that does.</summary>
internal sealed class LayeredSearch(Job job, IReadOnlyList<Assignment> assignments, Grading grading, bool isWhole) : SharedSearch(job, assignments, isWhole)
{
    private LayeredSpace? space;

    protected override bool MayDecline => true;

    protected override long States => space?.Search.Store.Count ?? 0;

    protected override long Transitions => space?.Search.Transitions ?? 0;

    public override void Dispose() => space?.Dispose();

    protected override void Search()
    {
        Announce("listing the positions for");
        space = new LayeredSpace(Job.Compiled, grading, Job.Budget, Job.Options.Threads);
        if (space.TryBuild())
        {
            Announce("solving");
            Assignment[] open = [.. Open];
            foreach ((Assignment assignment, LayeredGame solution) in open.Zip(LayeredGame.Solve(space, open.Select(assignment => assignment.Game!))))
            {
                Settle(assignment, solution);
            }
        }
    }
}
