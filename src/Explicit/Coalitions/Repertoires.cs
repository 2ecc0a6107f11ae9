namespace ExplicitCheck.Explicit;

/// <summary>
/// What each member may pick in each of its local states: whatever is enabled in some reachable state that looks so. It cannot
/// tell which of those it is in, so it may pick what is not enabled there, and then waits.
/// </summary>
internal sealed class Repertoires
{
    private readonly Partition[] views;
    private readonly int[][][] picks;

    public Repertoires(Structure structure, Arena arena)
    {
        Arena = arena;
        Budget budget = arena.Graph.Budget;
        views = [.. arena.Members.Select(member => structure.LookAlikes.To([member]))];
        picks = Array.ConvertAll(views, view => budget.NewArray<int[]>(view.Count));
        for (int member = 0; member < views.Length; member++)
        {
            Array.Fill(picks[member], []);
            for (int state = 0; state < arena.Graph.Count; state++)
            {
                budget.PollAt(state);
                ref int[] known = ref picks[member][views[member][state]];
                foreach (int move in arena.Moves(state))
                {
                    if (arena.Picks(move)[member] is not Arena.NoPick and int pick && !known.AsSpan().Contains(pick))
                    {
                        known = [.. known, pick];
                    }
                }
            }

            // The order of edges can vary with the threads, and a strategy should not.
            Array.ForEach(picks[member], Array.Sort);
        }
    }

    public Arena Arena { get; }

    /// <summary>The member's local states.</summary>
    public Partition ViewOf(int member) => views[member];

    public int[] Of(int member, int local) => picks[member][local];

    public int[] In(int state, int member) => picks[member][views[member][state]];
}
