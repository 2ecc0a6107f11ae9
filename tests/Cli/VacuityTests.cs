namespace ExplicitCheck.Tests.Cli;

/// <summary>Models whose specs would hold for no good reason.</summary>
public class VacuityTests
{
    private const string Walker = """
        agent Walker {
          var at : {home, road, ditch} = home;
          action out when at == home { at = road; }
          action back when at == road { at = home; }
          action slip when at == road { at = ditch; }
        }
        fairness Walker.at == home;
        spec safe: G Walker.at != ditch;
        spec alive: G !deadlock;
        spec leaves: G (Walker.at == home -> X Walker.at == road);
        """;

    /// <summary>The reader's own short search does not settle this: nine pigeons in eight holes.</summary>
    private const string Pigeons = """
        agent P { var hole[1..9] : 1..8; action idle; }
        init forall(i in 1..9, j in 1..9: i < j -> P.hole[i] != P.hole[j]);
        spec any: G P.hole[1] > 8;
        """;

    [Theory]
    [InlineData("explicit")]
    [InlineData("bdd")]
    public void A_state_that_fairness_hides_is_shown_and_named_at_the_specs_that_it_saves(string engine)
    {
        Outcome outcome = Excheck.RunOn(Walker, "check", "--engine", engine, "--json");

        Assert.Equal(0, outcome.Code);
        Assert.StartsWith("model.iis:7:1: warning: no fair run starts in a reachable state", outcome.Error);
        Assert.Contains("Walker.at = ditch", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("These steps lead there: out, slip.", outcome.Error, StringComparison.Ordinal);
        Assert.Equal([1, 1, 0], outcome.Specs.Select(spec => spec.GetProperty("warnings").GetArrayLength()));
    }

    [Fact]
    public void A_trap_that_is_no_deadlock_is_found_too() => Assert.Contains(
        "no fair run starts",
        Excheck.RunOn(Walker.Replace("action out", "action lie when at == ditch; action out", StringComparison.Ordinal), "check").Error,
        StringComparison.Ordinal);

    [Fact]
    public void Fairness_that_hides_no_state_gets_no_warning()
    {
        Outcome outcome =
            Excheck.RunOn(Walker.Replace("action out", "action climb when at == ditch { at = road; } action out", StringComparison.Ordinal), "check");
        Assert.Equal((1, ""), (outcome.Code, outcome.Error));
    }

    [Theory]
    [InlineData("check", "--engine", "bdd", "--timeout", "500")]
    [InlineData("check", "--engine", "explicit")]
    [InlineData("explore", "--engine", "bdd")]
    [InlineData("compare")]
    [InlineData("solve", "--goal", "true", "--engine", "bdd")]
    [InlineData("export", "--to", "dot")]
    public void An_init_that_nothing_satisfies_is_an_error_however_it_is_found(string command, params string[] options)
    {
        Assert.NotNull(LoadedModel.Parse(Pigeons));
        Outcome outcome = Excheck.RunOn(Pigeons, command, options);
        Assert.Equal(2, outcome.Code);
        Assert.StartsWith("model.iis:2:1: error: no state satisfies", outcome.Error);
    }
}
