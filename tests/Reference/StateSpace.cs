namespace ExplicitCheck.Tests.Reference;

/// <summary>An edge, seen from one of its ends.</summary>
/// <param name="State">The other end.</param>
internal readonly record struct Move(int Event, int State)
{
    /// <summary>The event of a deadlock's repetition.</summary>
    public const int Repetition = -1;
}

internal sealed class TooManyStatesException() : Exception("The model is too large for the reference checker.");

/// <summary>Every reachable state and step, in lists and a dictionary. A set of states is a Boolean for each.</summary>
internal sealed class StateSpace
{
    private readonly Dictionary<long[], int> numbers = new(new ByValues());
    private readonly int limit;

    public StateSpace(IEnumerable<long[]> initial, Func<long[], IEnumerable<(int Event, long[] Target)>> successors, int limit)
    {
        this.limit = limit;
        foreach (long[] state in initial)
        {
            Number(state);
        }

        InitialCount = Count;
        for (int source = 0; source < Count; source++)
        {
            List<Move> moves = [.. successors(States[source]).Select(step => new Move(step.Event, Number(step.Target)))];
            Transitions += moves.Count;
            Outgoing.Add(moves.Count > 0 ? moves : [new Move(Move.Repetition, source)]);
            Outgoing[source].ForEach(move => Incoming[move.State].Add(move with { State = source }));
        }
    }

    /// <summary>The initial states come first.</summary>
    public List<long[]> States { get; } = [];

    public List<List<Move>> Outgoing { get; } = [];

    public List<List<Move>> Incoming { get; } = [];

    public int Count => States.Count;

    public int InitialCount { get; }

    /// <summary>Without the repetition of deadlocks.</summary>
    public int Transitions { get; }

    public bool[] Deadlocked => Where(state => Outgoing[state][0].Event == Move.Repetition);

    public int Deadlocks => Deadlocked.Count(isDeadlock => isDeadlock);

    public bool[] Where(Func<int, bool> condition) => [.. Enumerable.Range(0, Count).Select(condition)];

    public bool HoldsInitially(bool[] states) => states.Take(InitialCount).All(holds => holds);

    /// <summary>The states in which everything that looks the same, on the given variables, is in the set.</summary>
    public bool[] Known(IReadOnlyCollection<int> variables, bool[] fact)
    {
        long[][] views = [.. States.Select(state => variables.Select(variable => state[variable]).ToArray())];
        var doubtful = new HashSet<long[]>(views.Where((_, state) => !fact[state]), new ByValues());
        return Where(state => !doubtful.Contains(views[state]));
    }

    public bool[] KnownToEverybody(IReadOnlyList<int[]> localStates, bool[] fact)
    {
        bool[][] known = [.. localStates.Select(variables => Known(variables, fact))];
        return Where(state => known.All(one => one[state]));
    }

    public bool[] KnownTogether(IReadOnlyList<int[]> localStates, bool[] fact) => Known([.. localStates.SelectMany(variables => variables)], fact);

    public bool[] KnownInCommon(IReadOnlyList<int[]> localStates, bool[] fact) =>
        Fixpoint(isLeast: false, common => KnownToEverybody(localStates, Where(state => fact[state] && common[state])));

    public bool[] Fixpoint(bool isLeast, Func<bool[], bool[]> body)
    {
        bool[] current = Where(_ => !isLeast);
        for (int round = 0; round <= Count; round++)
        {
            bool[] next = body(current);
            if (next.SequenceEqual(current))
            {
                return current;
            }

            current = next;
        }

        throw new InvalidOperationException("The body of a fixpoint is not monotone.");
    }

    private int Number(long[] state)
    {
        if (numbers.TryAdd(state, Count))
        {
            States.Add(Count < limit ? state : throw new TooManyStatesException());
            Incoming.Add([]);
        }

        return numbers[state];
    }

    private sealed class ByValues : IEqualityComparer<long[]>
    {
        public bool Equals(long[]? x, long[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(long[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
