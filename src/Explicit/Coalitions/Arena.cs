namespace ExplicitCheck.Explicit;

/// <summary>
/// A graph as a game between a coalition and the rest. Each edge has a move, which says what each member must pick for it to fire.
/// In an interleaved model a member picks a label; in a synchronous one, values for the choices that it owns. For one thread.
/// </summary>
internal sealed class Arena
{
    /// <summary>What a move asks of a member that takes no part in it.</summary>
    public const int NoPick = -1;

    /// <summary>Stands for any pick that no edge of the state asks for.</summary>
    private const int Waiting = -2;

    private readonly List<string>[] names;
    private readonly Dictionary<(int Member, string Name), int> numbers = [];
    private readonly List<int[]> moves = [];
    private readonly JointActions? joint;
    private readonly int[] chosen;
    private Repertoires? repertoires;
    private int[] alive = [];
    private int steps;

    public Arena(StateGraph graph, ValueList<Agent> members)
    {
        (Graph, Members, chosen) = (graph, members, new int[members.Count]);
        names = [.. members.Select(_ => new List<string>())];
        if (graph.Model.IsSynchronous)
        {
            joint = new JointActions(graph, members, AddMove);
            return;
        }

        foreach (Event @event in graph.HasEvents ? graph.Model.Events : throw new InternalErrorException("A coalition needs a graph with events."))
        {
            AddMove([.. members.Select(member => @event.LabelFor(member))]);
        }
    }

    public StateGraph Graph { get; }

    public ValueList<Agent> Members { get; }

    public ReadOnlySpan<int> Targets(int state) => joint is null ? Graph.Successors(state) : joint.Targets(state);

    /// <summary>The move of each of <see cref="Targets"/>.</summary>
    public ReadOnlySpan<int> Moves(int state) => joint is null ? Graph.Events(state) : joint.Moves(state);

    /// <summary>What the move asks of each member.</summary>
    public int[] Picks(int move) => moves[move];

    public string NameOf(int member, int pick) => names[member][pick];

    /// <summary>Whether the members, seeing the whole state, can make sure that the next one lies inside the set, or outside it.</summary>
    /// <param name="among">What they may pick, if that is more than what is enabled.</param>
    public bool CanForce(int state, StateSet set, bool inside, Repertoires? among = null)
    {
        // In a synchronous model, members who see the state do not pick what cannot happen together.
        repertoires = among;
        ReadOnlySpan<int> targets = Targets(state);
        bool mayRepeat = set[state] == inside && (joint is null || among is not null || targets.IsEmpty);
        if (alive.Length < targets.Length * (Members.Count + 1L))
        {
            alive = Graph.Budget.NewArray<int>(targets.Length * (Members.Count + 1L));
        }

        // An edge that loses is written as the complement of its move.
        ReadOnlySpan<int> all = Moves(state);
        for (int edge = 0; edge < targets.Length; edge++)
        {
            alive[edge] = set[targets[edge]] == inside ? all[edge] : ~all[edge];
        }

        return Wins(state, 0, targets.Length, 0, mayRepeat);
    }

    /// <summary>A member's pick in the last call of <see cref="CanForce"/>, which was about this state and true.</summary>
    public int WinningPick(int state, int member) => chosen[member] != NoPick ? chosen[member] : EnabledPicks(state, member).DefaultIfEmpty(NoPick).First();

    public IEnumerable<int> EnabledPicks(int state, int member) =>
        Moves(state).ToArray().Select(move => moves[move][member]).Where(pick => pick != NoPick).Distinct();

    private static int MoveOf(int edge) => edge < 0 ? ~edge : edge;

    /// <summary>Tries the picks of one member after another, on the edges that the earlier picks have left.</summary>
    private bool Wins(int state, int start, int end, int member, bool mayRepeat)
    {
        Graph.Budget.PollAt(steps++);
        bool anyWins = false, anyLoses = false;
        foreach (int edge in alive.AsSpan(start..end))
        {
            (anyWins, anyLoses) = (anyWins || edge >= 0, anyLoses || edge < 0);
            if (edge < 0 && !moves[~edge].AsSpan(member).ContainsAnyExcept(NoPick))
            {
                return false;
            }
        }

        if (!anyWins && !mayRepeat)
        {
            return false;
        }

        if (member == Members.Count || (!anyLoses && mayRepeat))
        {
            chosen.AsSpan(member).Fill(NoPick);
            return true;
        }

        ReadOnlySpan<int> all = Moves(state);
        int enabled = 0;
        for (int i = 0; i < all.Length; i++)
        {
            int pick = moves[all[i]][member];
            if (pick != NoPick && IsFirst(all[..i], member, pick))
            {
                (enabled, chosen[member]) = (enabled + 1, pick);
                if (Wins(state, end, Keep(start, end, member, pick), member + 1, mayRepeat))
                {
                    return true;
                }
            }
        }

        chosen[member] = NoPick;
        return (enabled == 0 || repertoires?.In(state, member).Length > enabled) && Wins(state, end, Keep(start, end, member, Waiting), member + 1, mayRepeat);
    }

    private bool IsFirst(ReadOnlySpan<int> earlier, int member, int pick)
    {
        for (int i = earlier.Length - 1; i >= 0; i--)
        {
            if (moves[earlier[i]][member] == pick)
            {
                return false;
            }
        }

        return true;
    }

    private int Keep(int start, int end, int member, int pick)
    {
        int kept = end;
        for (int i = start; i < end; i++)
        {
            int asked = moves[MoveOf(alive[i])][member];
            if (asked == pick || asked == NoPick)
            {
                alive[kept++] = alive[i];
            }
        }

        return kept;
    }

    private int AddMove(string?[] picks)
    {
        moves.Add([.. picks.Select((name, member) => name is null ? NoPick : numbers.Remember((member, name), () =>
        {
            names[member].Add(name);
            return names[member].Count - 1;
        }))]);
        return moves.Count - 1;
    }
}
