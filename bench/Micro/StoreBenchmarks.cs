using BenchmarkDotNet.Attributes;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Benchmarks;

/// <summary>The time to offer the visited set one state, new or known: the set against the runtime's own.</summary>
public class StoreBenchmarks
{
    private const int Offers = 1 << 22;

    private readonly StateLayout layout = new(Examples.Load("tgc 20").Model);
    private readonly ulong[] keys = new ulong[Offers];

    /// <summary>Random keys from a range a quarter as large, so that most are known, as in a search.</summary>
    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = (ulong)random.Next(Offers / 4);
        }
    }

    [Benchmark(OperationsPerInvoke = Offers)]
    [Arguments(true)]
    [Arguments(false)]
    public long VisitedSet(bool usesVectors)
    {
        using var store = new StateStore(layout, hasNumbers: false, new Budget(), threads: 1, usesVectors);
        for (int start = 0; start < keys.Length; start += StateStore.BatchSize)
        {
            store.Add(keys.AsSpan(start, StateStore.BatchSize), []);
        }

        return store.Count;
    }

    [Benchmark(OperationsPerInvoke = Offers)]
    public long HashSet()
    {
        HashSet<ulong> set = [];
        foreach (ulong key in keys)
        {
            set.Add(key);
        }

        return set.Count;
    }
}
