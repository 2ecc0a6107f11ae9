using System.Numerics;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Symbolic;

/// <summary>The BDD engine, and the choice between engines, as the library's users meet them.</summary>
public class BddEngineTests
{
    private static readonly CheckOptions Bdd = new() { Engine = Engine.Bdd };

    [Fact]
    public void A_hundred_trains_and_thirty_cryptographers_are_counted_exactly()
    {
        RunResult trains = Checker.Check(Example("tgc", 100), Bdd)[0].Run, diners = Checker.Check(Example("dining_cryptographers", 30), Bdd)[0].Run;
        Assert.Equal((Verdict.Holds, 102 * BigInteger.Pow(2, 99), Reduction.None), (trains.Verdict, trains.States, trains.Reduction));
        Assert.Equal((Verdict.Holds, 31 * BigInteger.Pow(6, 30)), (diners.Verdict, diners.States));
    }

    [Fact]
    public void Static_reduction_leaves_the_trains_a_linear_state_space()
    {
        RunResult run = Checker.Check(Example("tgc", 20), Bdd with { Reduction = Reduction.Ample })[0].Run;
        Assert.Equal((Verdict.Holds, Reduction.Ample, 3 + (4 * 19)), (run.Verdict, run.Reduction, (int)run.States));
    }

    [Fact]
    public void Static_reduction_gives_way_to_X_and_says_so()
    {
        RunResult run = Checker.Check(Example("tgc", 3).WithSpecs([], ["EX Train[1].at == tunnel"]), Bdd with { Reduction = Reduction.Ample })[0].Run;
        Assert.Equal((Verdict.Holds, Reduction.None, "not reduced: X counts steps"), (run.Verdict, run.Reduction, run.Reason));
    }

    [Fact]
    public void Wide_variables_cost_only_the_values_that_they_take()
    {
        LoadedModel model = LoadedModel.Parse("""
            var x : 0..4000000000 = 1; var y : -4000000000..4000000000 = 3;
            agent P { action grow when x < 700 { y = x * y % 5 - 2; x = x + 1; } }
            spec ends: F x == 700;
            """);
        RunResult run = Checker.Check(model, Bdd with { Timeout = TimeSpan.FromMinutes(1) })[0].Run;
        Assert.Equal((Verdict.Holds, 700), (run.Verdict, (int)run.States));
    }

    [Fact]
    public void A_hint_decides_the_variable_order()
    {
        static long? Nodes(string hint) => Checker.Check(
            LoadedModel.Parse($"var a[1..8] : bool; var b[1..8] : bool; var order : bool; init forall(i in 1..8: a[i] == b[i]); {hint} agent P {{ action idle; }} spec s: true;"),
            Bdd)[0].Run.Nodes;
        Assert.Equal(23, Nodes(""));
        Assert.Equal(23, Nodes("order order; order[i in 1..8]: b[i], a[i];"));
        Assert.Equal(764, Nodes("order[i in 1..8]: a[i];"));
    }

    [Theory]
    [InlineData("order a[x];", "constant indices")]
    [InlineData("order[i in 0..2]: a[i];", "inside their arrays")]
    [InlineData("order y;", "'y'")]
    public void A_hint_names_cells_that_exist(string hint, string cause) =>
        Assert.Contains(cause, Iis.Errors($"var a[0..1] : bool; var x : 0..1; {hint} agent P {{ action idle; }}")[0].ToString());

    [Fact]
    public void A_memory_limit_leaves_the_verdict_unknown()
    {
        RunResult run = Checker.Check(Example("tgc", 3), Bdd with { MaximumMemory = 1 })[0].Run;
        Assert.Equal(Verdict.Unknown, run.Verdict);
        Assert.Contains("memory", run.Reason);
    }

    [Fact]
    public void Compare_ends_with_the_BDD_run_and_its_nodes()
    {
        IReadOnlyList<RunResult> runs = Checker.Compare(Example("tgc", 4))[0].Runs;
        Assert.Equal((Engine.Bdd, runs[0].States, runs[0].Transitions), (runs[^1].Engine, runs[^1].States, runs[^1].Transitions));
        Assert.InRange(runs[^1].Nodes!.Value, 1, 30);
    }

    [Fact]
    public void Auto_starts_with_the_engine_that_suits_the_model()
    {
        Assert.Equal(Engine.Explicit, Checker.Explore(Example("tgc", 2)).Engine);
        Assert.Equal(Engine.Bdd, Checker.Explore(Example("dining_cryptographers", 20)).Engine);
        Assert.Equal(Engine.Bdd, Checker.Explore(LoadedModel.Parse(new RandomIspl(1).Write(), "model.ispl")).Engine);
    }

    [Fact]
    public void Auto_moves_to_BDDs_when_the_explicit_search_does_not_finish()
    {
        Exploration result = Checker.Explore(Example("tgc", 50), new CheckOptions { Threads = 1 });
        Assert.Equal((Engine.Bdd, true, 52 * BigInteger.Pow(2, 49)), (result.Engine, result.IsComplete, result.States));
        Assert.StartsWith("the explicit engine was tried first", result.Reason);
    }

    [Fact]
    public void A_time_limit_stops_both_engines()
    {
        LoadedModel endless =
            LoadedModel.Parse("var x : 0..1000000000000 = 0; agent P { action up when x < 1000000000000 { x = x + 1; } } spec s: F x > 900000000000;");
        RunResult run = Checker.Check(endless, new CheckOptions { Threads = 1, Timeout = TimeSpan.FromSeconds(1.2) })[0].Run;
        Assert.Equal(Verdict.Unknown, run.Verdict);
        Assert.Contains("time limit", run.Reason);
    }

    private static LoadedModel Example(string name, int n) => new(Iis.File(File.ReadAllText(Paths.Example($"{name}.iis")), $"N={n}"));
}
