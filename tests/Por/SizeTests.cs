namespace ExplicitCheck.Tests.Por;

public class SizeTests
{
    [Theory]
    [InlineData(3, "Crypt", 1)]
    [InlineData(8, "Crypt", 1)]
    [InlineData(8, "Diner", 1)]
    [InlineData(8, "Crypt", 5)]
    public void Goals_leave_the_cryptographers_one_run_from_each_start(int count, string name, int knower)
    {
        string text = File.ReadAllText(Paths.Example("dining_cryptographers.iis")).Replace("Crypt[", $"{name}[", StringComparison.Ordinal);
        string spec = $"G (odd && !{name}[{knower}].pays -> K({name}[{knower}], exists(j in 1..N: {name}[j].pays)) && forall(j in 1..N: !K({name}[{knower}], {name}[j].pays)))";

        Assert.InRange(Proved(Cases.Sized(text, count).WithSpecs([], [spec]), Reduction.Auto, Reduction.Goal), 1, ((count + 1) * ((2 * count) + 1)) << count);
    }

    [Fact]
    public void Additions_to_one_counter_commute()
    {
        LoadedModel model = LoadedModel.Parse("""
            var total : 0..12 = 0;
            agent Adder[i in 1..12] { var done : bool = false; action add when !done { total = (total + i) % 13; done = true; } }
            agent Lamp { var on : bool = false; action light when !on { on = true; } }
            spec lights: F Lamp.on;
            """);

        Assert.InRange(Proved(model, Reduction.Stubborn, Reduction.Stubborn), 1, 14);
    }

    [Fact]
    public void Weak_fairness_still_allows_reduction()
    {
        LoadedModel model = LoadedModel.Parse("""
            agent Walker[i in 1..8] { var at : 0..3 = 0; action step when at < 3 { at = at + 1; } }
            agent Idler { action idle when Walker[1].at < 3; }
            fairness weak Walker[*];
            spec arrives: F Walker[1].at == 3;
            """);

        Assert.InRange(Proved(model, Reduction.Auto, Reduction.Stubborn), 1, 30);
    }

    [Fact]
    public void A_cycle_wakes_no_agent_that_the_spec_cannot_see()
    {
        LoadedModel model = LoadedModel.Parse("""
            agent Spinner[i in 1..12] { var at : 0..2 = 0; action turn { at = (at + 1) % 3; } }
            agent Lamp { var on : bool = false; action light when !on { on = true; } }
            spec staysLit: G (Lamp.on -> G Lamp.on);
            """);

        Assert.Equal(6, Proved(model, Reduction.Stubborn, Reduction.Stubborn));
    }

    private static int Proved(LoadedModel model, Reduction asked, Reduction expected)
    {
        RunResult run = model.Check(asked);
        Assert.Equal((Verdict.Holds, expected), (run.Verdict, run.Reduction));
        return (int)run.States;
    }
}
