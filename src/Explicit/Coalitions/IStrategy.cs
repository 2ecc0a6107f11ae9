namespace ExplicitCheck.Explicit;

/// <summary>A memoryless strategy of a coalition.</summary>
internal interface IStrategy
{
    Arena Arena { get; }

    /// <summary>What the picks depend on: null for the whole state, else local states.</summary>
    Repertoires? Repertoires { get; }

    /// <summary><see cref="Arena.NoPick"/> if the member has nothing to pick.</summary>
    int PickIn(int state, int member);
}

/// <summary>A pick for each local state of each member; at first, the first of its repertoire.</summary>
internal sealed class UniformStrategy : IStrategy
{
    private readonly int[][] picks;

    public UniformStrategy(Repertoires repertoires)
    {
        Repertoires = repertoires;
        picks = [.. Arena.Members.Select((_, member) => Arena.Graph.Budget.NewArray<int>(repertoires.ViewOf(member).Count))];
        for (int member = 0; member < picks.Length; member++)
        {
            for (int local = 0; local < picks[member].Length; local++)
            {
                picks[member][local] = repertoires.Of(member, local) is [int first, ..] ? first : Arena.NoPick;
            }
        }
    }

    public Arena Arena => Repertoires.Arena;

    public Repertoires Repertoires { get; }

    public ref int this[int member, int local] => ref picks[member][local];

    public int PickIn(int state, int member) => picks[member][Repertoires.ViewOf(member)[state]];
}

/// <summary>The winning strategy, with perfect information, for a coalition over one temporal operator.</summary>
internal sealed class GlobalStrategy(ILabels labels, Coalition formula) : IStrategy
{
    private readonly Formula path = formula.Path.PushNegation();
    private WinningRegion? region;
    private StateSet? goal;

    public Arena Arena { get; } = labels.ArenaOf(formula.Agents);

    public Repertoires? Repertoires => null;

    public int PickIn(int state, int member)
    {
        // Staying where it can win is not enough for an until: each step must come nearer.
        if (path is Until)
        {
            return (region ??= new WinningRegion(labels, Arena, path, null)).PickIn(state, member);
        }

        goal ??= labels.Surely(path is Next next ? next.Operand : formula, true);
        return Arena.CanForce(state, goal, inside: true) ? Arena.WinningPick(state, member) : Arena.NoPick;
    }
}
