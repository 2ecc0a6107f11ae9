namespace ExplicitCheck.Explicit;

/// <summary>What some steps of a product, repeated for ever, would still owe to the automaton and to fairness.</summary>
internal sealed class Ledger(BuchiAutomaton automaton, FairnessTables fairness)
{
    private readonly ulong[] postponed = new ulong[automaton.Words];
    private readonly ulong[] owed = new ulong[fairness.Words];
    private readonly ulong[] served = new ulong[fairness.Words];

    /// <summary>Whether some until has been put off by every move so far.</summary>
    public bool Postpones => postponed.AsSpan().ContainsAnyExcept(0UL);

    public bool IsSettled => !Postpones && !Lacks(owed);

    /// <summary>Whether all that is left comes from strong fairness, which a smaller loop might escape.</summary>
    public bool OwesOnlyStrongGroups => !Postpones && !Lacks(fairness.Unconditional);

    public void Reset()
    {
        Array.Fill(postponed, ulong.MaxValue);
        fairness.Unconditional.CopyTo(owed, 0);
        Array.Clear(served);
    }

    public void Take(Move move)
    {
        for (int word = 0; word < postponed.Length; word++)
        {
            postponed[word] &= move.Postponed[word];
        }
    }

    public void Fire(int @event) => Serve(fairness.ServedByEvent(@event));

    public void Visit(int state)
    {
        Serve(fairness.ServedByState(state));
        ReadOnlySpan<ulong> enabled = fairness.EnabledIn(state);
        for (int word = 0; word < owed.Length; word++)
        {
            owed[word] |= enabled[word] & fairness.Strong[word];
        }
    }

    /// <summary>Whether the step would pay off something.</summary>
    public bool IsHelpedBy(int state, Move move, int @event)
    {
        for (int word = 0; word < postponed.Length; word++)
        {
            if ((postponed[word] & ~move.Postponed[word]) != 0)
            {
                return true;
            }
        }

        return Lacks(fairness.ServedByState(state)) || Lacks(fairness.ServedByEvent(@event));
    }

    /// <summary>Whether the state enables a group that is owed a step.</summary>
    public bool IsProvokedBy(int state) => Lacks(fairness.EnabledIn(state));

    private bool Lacks(ReadOnlySpan<ulong> among)
    {
        for (int word = 0; word < among.Length; word++)
        {
            if ((among[word] & owed[word] & ~served[word]) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Serve(ReadOnlySpan<ulong> bits)
    {
        for (int word = 0; word < bits.Length; word++)
        {
            served[word] |= bits[word];
        }
    }
}
