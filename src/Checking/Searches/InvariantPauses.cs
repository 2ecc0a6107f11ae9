namespace ExplicitCheck.Checking;

/// <summary>When an unfinished search without edges looks whether its specs are settled.</summary>
internal sealed class InvariantPauses(long first)
{
    /// <summary>So few signatures are looked at again whenever there is a new one.</summary>
    private const long FewSignatures = 256;

    private (long States, long Signatures) last;

    public bool IsDue(long states, long signatures)
    {
        bool isDue = states >= first && signatures > last.Signatures && (signatures <= FewSignatures || states >= 4 * last.States);
        last = isDue ? (states, signatures) : last;
        return isDue;
    }
}
