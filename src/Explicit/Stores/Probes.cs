using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExplicitCheck.Explicit;

/// <summary>A way to look through the eight words of a bucket. Each is read once, or a key that arrives meanwhile could be missed.</summary>
internal unsafe interface IProbe
{
    /// <summary>The lowest bit that is set is that of the first word which is empty or holds the value.</summary>
    static abstract uint Candidates(ulong* bucket, ulong stored);
}

internal readonly unsafe struct PortableProbe : IProbe
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Candidates(ulong* bucket, ulong stored)
    {
        for (int i = 0; i < KeyTable.BucketBytes / sizeof(ulong); i++)
        {
            ulong value = Volatile.Read(ref bucket[i]);
            if (value == 0 || value == stored)
            {
                return 1u << i;
            }
        }

        return 0;
    }
}

internal readonly unsafe struct VectorProbe : IProbe
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Candidates(ulong* bucket, ulong stored)
    {
        if (!Vector256.IsHardwareAccelerated)
        {
            return PortableProbe.Candidates(bucket, stored);
        }

        Vector256<ulong> wanted = Vector256.Create(stored), low = Vector256.Load(bucket), high = Vector256.Load(bucket + 4);
        return (Vector256.Equals(low, wanted) | Vector256.Equals(low, Vector256<ulong>.Zero)).ExtractMostSignificantBits()
            | ((Vector256.Equals(high, wanted) | Vector256.Equals(high, Vector256<ulong>.Zero)).ExtractMostSignificantBits() << 4);
    }
}
