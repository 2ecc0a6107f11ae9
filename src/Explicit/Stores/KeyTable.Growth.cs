using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

internal sealed unsafe partial class KeyTable
{
    /// <summary>A thread moves so many buckets at a time. A segment is a whole number of slices.</summary>
    private const int SliceBuckets = 1 << 11;

    /// <summary>
    /// Moves the keys to an empty table of at most twice the size, and frees this one as it goes. Homes keep their order, so each
    /// slice has a range of the larger table to itself, and needs no atomic writes. The few keys that belong outside it come last.
    /// </summary>
    public void MoveTo(KeyTable larger, int threads)
    {
        List<Stray> strays = [];
        long[] moved = new long[segments.Length];
        long slices = ((Buckets - 1) / SliceBuckets) + 1;

        // Threads far apart do not wait for the same new page.
        int workers = (int)Math.Clamp(slices / 4, 1, threads);
        var stretches = new Stretches(workers, 0, slices, step: 1);
        Workers.Run(workers, worker =>
        {
            while (stretches.TryTake(worker, out long slice, out _))
            {
                long from = slice * SliceBuckets, to = Math.Min(from + SliceBuckets, Buckets);
                int segment = (int)(from >> SegmentShift);
                MoveSlice(from, to, larger, strays);
                if (Interlocked.Add(ref moved[segment], to - from) == BucketsIn(segment))
                {
                    blocks[segment].Dispose();
                }
            }
        });
        int added = 0;
        foreach ((ulong stored, int number) in strays)
        {
            ulong* slot = larger.Claim<PortableProbe>(larger.Bucket(larger.Home(~stored)), ~stored, ref added);
            if (HasNumbers)
            {
                NumberOf((nint)slot) = number;
            }
        }
    }

    private void MoveSlice(long from, long to, KeyTable larger, List<Stray> strays)
    {
        long first = (long)((ulong)from * (ulong)larger.Buckets / (ulong)Buckets), owned = (long)((ulong)to * (ulong)larger.Buckets / (ulong)Buckets) - first;
        Span<byte> filled = stackalloc byte[2 * SliceBuckets];
        int slots = SlotsPerBucket;
        for (ulong* bucket = Bucket(from), end = bucket + ((to - from) * BucketWords); bucket < end; bucket += BucketWords)
        {
            for (ulong* slot = bucket; slot < bucket + slots && *slot != 0; slot++)
            {
                long place = larger.Home(~*slot) - first;
                while ((ulong)place < (ulong)owned && filled[(int)place] == slots)
                {
                    place++;
                }

                if ((ulong)place >= (ulong)owned)
                {
                    Keep(slot, strays);
                    continue;
                }

                ulong* moved = larger.Bucket(first + place) + filled[(int)place]++;
                *moved = *slot;
                if (HasNumbers)
                {
                    NumberOf((nint)moved) = NumberOf((nint)slot);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Keep(ulong* slot, List<Stray> strays)
    {
        lock (strays)
        {
            strays.Add(new Stray(*slot, HasNumbers ? NumberOf((nint)slot) : 0));
        }
    }

    private sealed record Stray(ulong Stored, int Number);
}
