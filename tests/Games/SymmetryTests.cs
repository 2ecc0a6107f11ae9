using ExplicitCheck.Tests.Language;
using ExplicitCheck.Tests.Library;

namespace ExplicitCheck.Tests.Games;

public class SymmetryTests
{
    private const string Pair = "var x[1..2] : 0..2 = 0; symmetry swap[i in 1..2]: x[i] -> x[3 - i];";
    private const string Counters = "agent P[i in 1..2] { action up when x[i] < 2 { x[i] = x[i] + 1; } action reset when x[i] == 2 { x[i] = 0; } }";

    private static readonly CheckOptions Symmetric = new() { Symmetry = true };

    [Theory]
    [InlineData(Pair + "agent P { action a when x[1] == 0 { x[1] = 1; } action b when x[2] < 2 { x[2] = x[2] + 1; } }", "G x[1] + x[2] < 3",
        "takes the action a to none")]
    [InlineData("var x[i in 1..2] : 0..2 = i; symmetry swap: x[1] -> x[2], x[2] -> x[1];" + Counters, "G x[1] + x[2] < 4", "initial states")]
    [InlineData("var x[1..2] : 0..2; init x[1] == 0; symmetry swap: x[1] -> x[2], x[2] -> x[1];" + Counters, "G x[1] + x[2] < 4", "initial states")]
    [InlineData(Pair + Counters, "G x[1] <= x[2]", "each condition of the formula")]
    [InlineData(Pair + Counters + "fairness weak P[*];", "G F x[1] == x[2]", "fair run")]
    [InlineData("var x[1..2] : 0..2 = 0;" + Counters, "G x[1] == x[2]", "declares none")]
    [InlineData(
        "var h[1..2] : bool; var a[1..2] : bool; agent Obs { observes a; } init a[1] != a[2] && forall(i in 1..2: !(h[i] && a[i]));"
        + "symmetry swap[i in 1..2]: h[i] -> h[3 - i], a[i] -> a[3 - i];",
        "G (!h[1] && !h[2] -> K(Obs, !h[1] && !h[2]))",
        "look alike")]
    public void It_is_off_where_it_would_be_unsound_and_says_why(string model, string formula, string reason)
    {
        RunResult run = LoadedModel.Parse(model).Check(formula, Symmetric);

        Assert.Equal(Verdict.Fails, run.Verdict);
        Assert.Matches($"symmetry is off: .*{reason}", run.Reason);
    }

    [Fact]
    public void A_loop_goes_round_until_a_real_state_repeats()
    {
        LoadedModel model = LoadedModel.Parse("""
            var t[0..2] : bool;
            init count(i in 0..2: t[i]) == 1;
            symmetry turned[i in 0..2]: t[i] -> t[(i + 1) % 3];
            agent P { action pass[i in 0..2] when t[i] { t[i] = false; t[(i + 1) % 3] = true; } }
            """);

        RunResult run = model.Check("F deadlock", Symmetric);

        Assert.Equal((Verdict.Fails, 1, 3), (run.Verdict, run.States, run.Evidence!.Run!.Steps.Count));
    }

    [Fact]
    public void A_fault_comes_with_a_real_run_to_the_variable_that_it_names()
    {
        LoadedModel model = LoadedModel.Parse(Pair + "agent P[i in 1..2] { action up { x[i] = x[i] + 1; } }");

        ModelFaultException fault = Assert.Throws<ModelFaultException>(() => Checker.Explore(model, Symmetric));

        Assert.Equal(2, fault.Trace.Steps.Count);
        Assert.Contains(fault.Trace.Steps[^1].Changes.Single().Variable, fault.Message);
    }

    [Theory]
    [InlineData("x[1] -> x[2]", "does not say where")]
    [InlineData("x[1] -> x[2], x[1] -> x[1]", "twice")]
    [InlineData("x[1] -> x[2], x[2] -> x[2]", "two variables")]
    [InlineData("x[1] -> y, y -> x[1]", "differ in type")]
    [InlineData("x[y] -> x[1]", "constant indices")]
    [InlineData("x[3] -> x[1]", "outside")]
    public void What_is_no_permutation_is_an_error(string mappings, string message) =>
        Assert.Contains(message, Iis.Errors($"var x[1..2] : 0..2; var y : 1..2; symmetry s: {mappings}; agent P {{ action a; }}")[0].Message);

    [Fact]
    public void An_initial_value_may_depend_on_the_cell() =>
        Assert.Equal(["1 2 2 4"], Iis.States("var x[r in 1..2, c in 1..2] : 0..4 = r * c; agent P { action a; }"));
}
