using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace ExplicitCheck.Benchmarks;

/// <summary>Whole calls of the library on one thread, with the runtime warm.</summary>
public class CheckBenchmarks
{
    private static readonly CheckOptions Explicit = new() { Engine = Engine.Explicit, Threads = 1 };

    private LoadedModel model = null!;

    [Params("tgc 14", "dining_cryptographers 5", "filter_lock 4", "leader_ring 7")]
    public string Example { get; set; } = "";

    [GlobalSetup]
    public void Load() => model = Read();

    [Benchmark]
    public LoadedModel Read() => Examples.Load(Example);

    [Benchmark(Baseline = true)]
    public BigInteger Explore() => Checker.Explore(model, Explicit).States;

    [Benchmark]
    public IReadOnlyList<SpecResult> Unreduced() => Checker.Check(model, Explicit with { Reduction = Reduction.None });

    [Benchmark]
    public IReadOnlyList<SpecResult> Reduced() => Checker.Check(model, Explicit);

    [Benchmark]
    public IReadOnlyList<SpecResult> Symbolic() => Checker.Check(model, Explicit with { Engine = Engine.Bdd });
}
