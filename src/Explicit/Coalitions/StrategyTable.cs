namespace ExplicitCheck.Explicit;

/// <summary>Writes down a strategy, as far as plays need it, and checks the formula on the model restricted to what is written.</summary>
internal sealed class StrategyTable(IStrategy strategy)
{
    /// <summary>A table with more values than this is checked all the same, but only its first rules are handed on.</summary>
    private const int MostValues = 1 << 21;

    private const int Unwritten = int.MinValue;

    private readonly Arena arena = strategy.Arena;
    private readonly int[][] table = [.. strategy.Arena.Members.Select((_, member) => Blank(strategy, member))];
    private readonly List<(int State, StrategyRule Rule)> rules = [];
    private long count;

    /// <param name="losing">The runs on which the formula, as the user wrote it, is false.</param>
    public Strategy Verified(PathProperty losing, int[] starts)
    {
        var restricted = new ProductSearch(losing, new StrategySteps(arena, Lookup), FairnessTables.None(arena.Graph));
        return Array.Exists(starts, restricted.HasRun)
            ? throw new InternalErrorException("A strategy does not win in the model restricted to it.")
            : new Strategy([.. rules.OrderBy(row => (row.Rule.Agent.Index, row.State)).Select(row => row.Rule)], count);
    }

    private static int[] Blank(IStrategy strategy, int member)
    {
        StateGraph graph = strategy.Arena.Graph;
        int[] rows = graph.Budget.NewArray<int>(strategy.Repertoires?.ViewOf(member).Count ?? graph.Count);
        Array.Fill(rows, Unwritten);
        return rows;
    }

    private int Lookup(int state, int member)
    {
        ref int pick = ref table[member][strategy.Repertoires?.ViewOf(member)[state] ?? state];
        if (pick != Unwritten)
        {
            return pick;
        }

        pick = strategy.PickIn(state, member);
        int[] options = strategy.Repertoires?.In(state, member) ?? [.. arena.EnabledPicks(state, member)];
        if (options.Length > 0 ? !options.Contains(pick) : pick != Arena.NoPick)
        {
            throw new InternalErrorException($"A strategy has {arena.Members[member]} pick what it cannot.");
        }

        if (pick != Arena.NoPick && count++ * arena.Graph.Model.Variables.Count < MostValues)
        {
            rules.Add(
                (state, new StrategyRule(arena.Members[member], arena.Graph.Values(state), arena.NameOf(member, pick), IsOnlyChoice: options.Length == 1)));
        }

        return pick;
    }
}
