namespace ExplicitCheck.Tests.Reference;

/// <summary>The path quantifiers, over the fair runs of a state space.</summary>
/// <param name="Justice">Sets of states that a fair run visits infinitely often.</param>
/// <param name="Groups">Sets of events that a fair run does not starve.</param>
internal sealed record FairRuns(StateSpace Space, IReadOnlyList<bool[]> Justice, IReadOnlyList<(HashSet<int> Events, bool IsStrong)> Groups)
{
    public PathFormula Exists(PathFormula path) => new PathFormula.Now(new Tableau(this, path).StatesWithARun());

    public PathFormula ForAll(PathFormula path) => !Exists(!path);

    /// <summary>Where a state formula holds. A path formula gets its implicit A.</summary>
    public bool[] StatesOf(PathFormula formula) => formula is PathFormula.Now now ? now.States : StatesOf(ForAll(formula));
}
