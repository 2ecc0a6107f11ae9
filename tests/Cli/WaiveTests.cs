using System.Text.Json;
using System.Xml.Linq;

namespace ExplicitCheck.Tests.Cli;

/// <summary>No result with a rule waived can be taken for a sound one.</summary>
public class WaiveTests
{
    private static readonly string Rival = Paths.Example("conditions/disabled_rival.iis");

    [Fact]
    public void Every_report_says_that_the_verdict_is_unsound()
    {
        using var scratch = new Scratch();

        Outcome text = Excheck.Run("check", Rival, "--waive", "C1", "--junit", scratch["tests.xml"], "--report", scratch["page.html"]);

        Assert.Equal(3, text.Code);
        Assert.Equal(2, text.Output.Split("holds (unsound)").Length - 1);
        Assert.Equal("unsound", XDocument.Parse(scratch.Read("tests.xml")).Descendants("error").Single().Attribute("type")!.Value);
        Assert.Contains("\"waived\":[\"C1\"]", scratch.Read("page.html"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("holds", "--por", "ample")]
    [InlineData("holds", "--symmetry")]
    [InlineData("fails", "--por", "none")]
    [InlineData("unknown", "--engine", "bdd")]
    public void The_exit_code_is_3_whatever_the_verdict(string verdict, params string[] options)
    {
        Outcome outcome = Excheck.Run(["check", Rival, "--json", "--waive", "cj", "--waive", "C1", "--waive", "C1", .. options]);

        Assert.Equal((3, verdict), (outcome.Code, outcome.Specs[0].Text("verdict")));
        Assert.Equal(["C1", "CJ"], outcome.Specs[0].GetProperty("waived").EnumerateArray().Select(rule => rule.GetString()));
    }

    [Fact]
    public void A_sound_result_has_no_mark() => Assert.DoesNotContain("waived", Excheck.Run("check", Rival, "--json").Output, StringComparison.Ordinal);

    [Fact]
    public void The_weakened_search_has_no_rival()
    {
        string[] formulas = [.. Enumerable.Range(1, 4).SelectMany(train => (string[])["--formula", $"EF Train[{train}].at == tunnel"])];

        Outcome outcome = Excheck.Run(["check", Paths.Example("tgc.iis"), "-D", "N=4", "--plan", "--json", "--waive", "C2", .. formulas]);

        Assert.Equal((3, "C2"), (outcome.Code, outcome.Json.GetProperty("waived")[0].GetString()));
        Assert.All(outcome.Json.GetProperty("plan").GetProperty("attempts").EnumerateArray(), attempt => Assert.Equal("leader", attempt.Text("role")));
    }

    [Fact]
    public void The_audit_shows_the_state_and_the_run()
    {
        Outcome text = Excheck.Run("check", Rival, "--waive", "C1", "--audit");
        JsonElement breach = Excheck.Run("check", Rival, "--waive", "C1", "--audit", "--json").Specs[0].GetProperty("breach");

        Assert.Equal(3, text.Code);
        Assert.Contains("    state: Left.at = 0, Right.at = 0\n", text.Output, StringComparison.Ordinal);
        Assert.Equal(["prepare", "meet"], breach.GetProperty("offendingRun").GetProperty("steps").EnumerateArray().Select(step => step.Text("action")));
    }

    [Fact]
    public void Sound_and_weakened_runs_never_resume_each_other()
    {
        using var scratch = new Scratch();
        int Check(string directory, params string[] options) => Excheck.Run(["check", Rival, "--checkpoint", scratch[directory], .. options]).Code;

        Assert.Equal([3, 3, 2, 2], [Check("weak", "--waive", "C1"), Check("weak", "--waive", "C1"), Check("weak"), Check("weak", "--waive", "C2")]);
        Assert.Equal([1, 2], [Check("sound"), Check("sound", "--waive", "C1")]);
    }

    [Theory]
    [InlineData("--waive takes C1, C2, C3, CJ, C4, enabling-sets", "--waive", "C9")]
    [InlineData("--waive works in one process only", "--waive", "C1", "--workers", "2")]
    public void What_cannot_be_waived_is_refused(string message, params string[] options)
    {
        Outcome outcome = Excheck.Run(["check", Rival, .. options]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }
}
