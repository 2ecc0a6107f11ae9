namespace ExplicitCheck.Explicit;

/// <summary>Where a variable lies in a packed state. It holds the value less <paramref name="Low"/>, and never straddles words.</summary>
internal sealed record Field(int Word, int Shift, int Bits, long Low)
{
    /// <summary>The field's bits, moved down to the start of a word.</summary>
    public ulong Ones => ulong.MaxValue >> (64 - Bits);

    /// <summary>The field's bits where they lie in their word.</summary>
    public ulong Mask => Ones << Shift;

    public ulong Encode(long value) => (ulong)(value - Low) << Shift;

    public long Decode(ulong word) => (long)((word >> Shift) & Ones) + Low;
}
