namespace ExplicitCheck.Tests.Cli;

public class SimulateTests
{
    private static readonly string Trains = Paths.Example("tgc.iis");
    private static readonly string Philosophers = Paths.Example("philosophers.iis");

    [Theory]
    [InlineData("enter[2]\nwhy enter[1]", "enter[1]: Controller needs Controller.light == green, but Controller.light = red")]
    [InlineData("1\nknows Train[1]", "deduces   Controller.light = red\n  unsure of Train[2].at = waiting or away")]
    [InlineData("1\neval K(Train[1], !inTunnel(2))", "\ntrue\n")]
    [InlineData("eval K(Train[1], !inTunnel(2))", "\nfalse\n")]
    [InlineData("1\neval AX Train[1].at == away", "\ntrue\n")]
    [InlineData("1\nleave\nback\nstate", "> state\nafter step 1  Train[1].at = tunnel")]
    [InlineData("random 5\nback 99\ntrace", "> trace\nstart  Train[1].at = waiting, Train[2].at = waiting, Controller.light = green\n>")]
    public void It_answers_about_the_state_that_it_is_in(string input, string expected)
    {
        Outcome outcome = Excheck.Type(input, "simulate", Trains);

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Contains(expected, outcome.Output);
    }

    [Theory]
    [InlineData("7", "there is no step 7 here")]
    [InlineData("enter", "names 2 steps")]
    [InlineData("leave[1]", "is blocked")]
    [InlineData("knwos", "did you mean 'knows'?")]
    [InlineData("knows Nobody", "Train[1], Train[2], Controller")]
    [InlineData("eval 1 +", "formula:1:")]
    [InlineData("back -1", "a whole number")]
    [InlineData("next", "no saved run")]
    [InlineData("initial 2", "no initial state 2")]
    public void A_mistake_is_reported_and_the_session_goes_on(string input, string cause)
    {
        Outcome outcome = Excheck.Type(input + "\n2", "simulate", Trains);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error);
        Assert.Contains("1  enter[2]", outcome.Output);
    }

    [Fact]
    public void A_seed_fixes_the_run()
    {
        string Run(string seed) => Excheck.Run("simulate", Philosophers, "--steps", "30", "--seed", seed, "--json").Json.GetProperty("run").ToString();

        Assert.Equal(Run("5"), Run("5"));
        Assert.NotEqual(Run("5"), Run("6"));
    }

    [Theory]
    [InlineData("noDeadlock")]
    [InlineData("fed")]
    public void A_counterexample_replays(string spec)
    {
        using var scratch = new Scratch();
        Outcome check = Excheck.Run("check", Philosophers, "--json");
        string saved = scratch.Write("result.json", check.Output);

        Outcome replay = Excheck.Run("simulate", Philosophers, "--replay", saved, "--spec", spec, "--steps", "1000", "--json");

        string Squeezed(System.Text.Json.JsonElement parent) => parent.GetProperty("run").ToString().Replace(" ", "", StringComparison.Ordinal);
        Assert.Equal(Squeezed(check.Specs.Single(result => result.Text("name") == spec).GetProperty("evidence")), Squeezed(replay.Json));
    }

    [Fact]
    public void A_saved_run_is_followed_and_refused_by_another_model()
    {
        using var scratch = new Scratch();
        Excheck.Type($"enter[2]\nleave[2]\nsave {scratch["run.json"]}", "simulate", Trains);
        string changed = scratch.Write("changed.iis", File.ReadAllText(Trains).Replace("when light == red", "when light == green", StringComparison.Ordinal));

        Assert.Contains("Train[2].at = away, Controller.light = green\nThe saved run ends here.",
            Excheck.Type("\n\n", "simulate", Trains, "--replay", scratch["run.json"]).Output);
        Assert.Contains(
            "step 2 of the run is no step of this model: leave[2] is not enabled", Excheck.Run("simulate", changed, "--replay", scratch["run.json"]).Error);
        Assert.Contains("does not start in an initial state", Excheck.Run("simulate", Trains, "-D", "N=3", "--replay", scratch["run.json"]).Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("{\"specs\": 3}")]
    [InlineData("{\"specs\": [{}]}")]
    [InlineData("{\"run\": {\"start\": {\"x\": 1}, \"steps\": []}}")]
    [InlineData("{\"run\": {\"start\": {}, \"steps\": [], \"loopStart\": 1e99}}")]
    public void A_file_that_is_no_run_is_bad_input(string text)
    {
        using var scratch = new Scratch();

        Assert.Equal(2, Excheck.Run("simulate", Trains, "--replay", scratch.Write("run.json", text)).Code);
    }

    [Fact]
    public void A_fault_shows_its_run()
    {
        Outcome outcome = Excheck.RunOn("agent P { var x : 0..1 = 0; action up { x = x + 1; } }", "simulate", "--steps", "9");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("1  up  P  P.x = 1", outcome.Error);
    }
}
