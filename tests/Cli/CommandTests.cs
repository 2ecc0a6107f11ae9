using System.Text.Json;

namespace ExplicitCheck.Tests.Cli;

public class CommandTests
{
    private static readonly string Trains = Paths.Example("tgc.iis");

    [Fact]
    public void Explore_gives_counts_as_strings()
    {
        Outcome outcome = Excheck.Run("explore", Paths.Example("dining_cryptographers.iis"), "--json");

        Assert.Equal((0, 1), (outcome.Code, outcome.Json.GetProperty("schema").GetInt32()));
        Assert.Equal(["864", "1728", "32"], [outcome.Json.Text("states"), outcome.Json.Text("transitions"), outcome.Json.Text("deadlocks")]);
    }

    [Fact]
    public void Check_gives_specs_in_file_order_with_evidence()
    {
        Outcome outcome = Excheck.Run("check", Paths.Example("philosophers.iis"), "--spec", "noDeadlock", "--spec", "neighbourWaits", "--json");

        Assert.Equal(1, outcome.Code);
        Assert.Equal(["neighbourWaits holds", "noDeadlock fails"], outcome.Specs.Select(spec => $"{spec.Text("name")} {spec.Text("verdict")}"));
        Assert.Equal(10, outcome.Specs[1].GetProperty("evidence").GetProperty("run").GetProperty("steps").GetArrayLength());
    }

    [Fact]
    public void Compare_builds_each_space_whole()
    {
        Outcome outcome = Excheck.Run("compare", Trains, "-D", "N=8", "--json");
        JsonElement[] runs = [.. outcome.Specs.Single().GetProperty("runs").EnumerateArray()];

        Assert.Equal(0, outcome.Code);
        Assert.Equal(["none 1280", "ample 31"], runs.Take(2).Select(run => $"{run.Text("por")} {run.Text("states")}"));
    }

    [Fact]
    public void Explain_names_a_condition_and_its_cause() =>
        Assert.Matches(@"What kept ample from reducing:\n.*\n +\d+  C\w +\S", Excheck.Run("compare", Trains, "-D", "N=3", "--explain").Output);

    [Fact]
    public void An_error_has_a_place_and_a_caret()
    {
        Outcome outcome = Excheck.RunOn("var light : bool = true;\nspec s: G ligth;\n", "check");

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Matches(@"^model.iis:2:11: error: .*'light'.*\n    2 \| spec s: G ligth;\n      \| {11}\^\n$", outcome.Error);
    }

    [Fact]
    public void A_fault_comes_with_its_run()
    {
        Outcome outcome = Excheck.RunOn("agent P { var x : 0..2 = 0; action up { x = x + 1; } }", "explore", "--json");

        Assert.Equal((2, "fault"), (outcome.Code, outcome.Json.GetProperty("error").Text("kind")));
        Assert.Contains("2  up  P  P.x = 2", outcome.Error);
    }

    [Theory]
    [InlineData("--timeout", "0.05", "time limit")]
    [InlineData("--max-memory", "1M", "memory limit")]
    public void Past_a_limit_a_spec_is_unknown(string option, string value, string reason)
    {
        Outcome outcome = Excheck.Run("check", Trains, "-D", "N=40", "--engine", "explicit", "--por", "none", option, value, "--json");

        Assert.Equal((3, "unknown"), (outcome.Code, outcome.Specs.Single().Text("verdict")));
        Assert.Contains(reason, outcome.Specs.Single().Text("reason"));
    }

    [Fact]
    public void The_examples_in_the_help_are_accepted()
    {
        string[] commands = [.. Excheck.Run("--help").Output.Split('\n')
            .Where(line => line.StartsWith("  excheck ", StringComparison.Ordinal) && line.Contains('/')).Select(line => line.Split(' ')[3])];

        Assert.Contains("export", commands);
        foreach (string command in commands)
        {
            string[] help = Excheck.Run(command, "--help").Output.Split("Examples:");
            foreach (string word in help[1].Split(' ', '\n'))
            {
                Assert.True(!word.StartsWith("examples/", StringComparison.Ordinal) || File.Exists(Path.Combine(Paths.Root, word)), word);
                Assert.True(!word.StartsWith("--", StringComparison.Ordinal) || help[0].Contains(word.TrimEnd('\''), StringComparison.Ordinal), word);
            }
        }
    }

    [Fact]
    public void The_warm_up_reaches_the_end_of_a_search()
    {
        Assert.Matches("knows +holds", ExplicitCheck.Cli.WarmUp.Run(checks: true));
        Assert.Matches("states +2\n", ExplicitCheck.Cli.WarmUp.Run(checks: false));
    }

    [Fact]
    public void The_starter_model_holds_without_a_warning_and_is_not_overwritten()
    {
        using var scratch = new Scratch();

        Assert.Equal(0, Excheck.Run("new", scratch["mine"]).Code);
        Outcome check = Excheck.Run("check", scratch["mine.iis"]);
        scratch.Write("mine.iis", scratch.Read("mine.iis").Replace("// spec", "spec", StringComparison.Ordinal));

        Assert.Equal((0, ""), (check.Code, check.Error));
        Assert.Equal(2, Excheck.Run("new", scratch["mine.iis"]).Code);
        Assert.Contains("served fails", Excheck.Run("check", scratch["mine.iis"]).Output);
    }
}
