using BenchmarkDotNet.Attributes;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Benchmarks;

/// <summary>The time to find one state's successors: compiled code against the interpreter.</summary>
public class SuccessorBenchmarks
{
    private const int States = 4096;

    private Model model = null!;
    private Successors successors = null!;
    private long[][] values = [];
    private ulong[][] packed = [];

    [Params("tgc 20", "philosophers 13", "filter_lock 5", "leader_ring 11")]
    public string Example { get; set; } = "";

    [GlobalSetup]
    public void Sample()
    {
        model = Examples.Load(Example).Model;
        var compiled = new CompiledModel(model);
        using var graph = new StateGraph(compiled, hasEvents: false, new Budget());
        new GraphSearch(graph).Run(untilStates: States);
        values = [.. Enumerable.Range(0, States).Select(graph.Values)];
        packed = [.. values.Select(state => compiled.Layout.Pack(state))];
        successors = new Successors(compiled, recordsEvents: false);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = States)]
    public int Compiled()
    {
        int count = 0;
        foreach (ulong[] state in packed)
        {
            successors.Generate(state);
            count += successors.Count;
        }

        return count;
    }

    [Benchmark(OperationsPerInvoke = States)]
    public int Interpreted() => values.Sum(state => Interpreter.Successors(model, state).Count());
}
