namespace ExplicitCheck.Checking;

/// <summary>Solves games without storing edges. If the states turn out not to lie in layers, it leaves the specs to a search that does.</summary>
internal sealed class LayeredSearch(Attempt attempt) : ExplicitSearch(attempt)
{
    private LayeredSpace? space;

    public static Method Method { get; } = new("layer by layer, then backwards", attempt => new LayeredSearch(attempt));

    protected override RunResult Counts => Sizes(space?.Search.Store.Count, space?.Search.Transitions);

    protected override IDisposable? Space => IsKept ? null : space;

    protected override void Run()
    {
        Announce("listing the positions for");
        space = new LayeredSpace(Job.Compiled, Grading.Of(Job.Compiled)!, Budget, Job.Options.Threads);
        if (space.TryBuild())
        {
            Announce("solving");
            Assignment[] open = [.. Open];
            foreach ((Assignment assignment, LayeredGame solution) in open.Zip(LayeredGame.Solve(space, open.Select(game => SpecProfile.Of(game.Spec).Game!))))
            {
                Answer(assignment, solution, space);
            }
        }
    }
}
