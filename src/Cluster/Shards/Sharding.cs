using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Cluster;

/// <summary>Which shard owns a state, or a local state.</summary>
internal static class Sharding
{
    /// <summary>Unrelated to the visited set's hash. With that one, each shard would fill only a part of its table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ReadOnlySpan<ulong> words) => words.Length == 1 ? Hash(words[0]) : XxHash3.HashToUInt64(MemoryMarshal.AsBytes(words), seed: 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong word)
    {
        ulong hash = (word ^ (word >> 33)) * 0xFF51AFD7ED558CCD;
        hash = (hash ^ (hash >> 33)) * 0xC4CEB9FE1A85EC53;
        return hash ^ (hash >> 33);
    }

    /// <summary>Reads the high half of the hash, and leaves the low half to <see cref="RecentVectors"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(ulong hash, int shards) => (int)(((hash >> 32) * (uint)shards) >> 32);
}
