using System.Text.Json;

namespace ExplicitCheck.Tests.Cli;

/// <summary>Several models in one comparison, and reduced graphs in an export.</summary>
public class ComparedSpaceTests
{
    private const string Lamp = "agent Lamp { var on : bool = false; action light when !on { on = true; } } spec dark: G !Lamp.on;";

    private static readonly string Trains = Paths.Example("tgc.iis");

    [Fact]
    public void A_folder_gives_one_table_though_a_model_is_malformed()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["below"]);
        Array.ForEach([("a.iis", "agent {"), ("below/b.iis", Lamp), ("notes.md", "agent")], file => scratch.Write(file.Item1, file.Item2));

        Outcome text = Excheck.Run("compare", scratch.Folder, "--csv", scratch["out.csv"]);
        JsonElement[] models = [.. Excheck.Run("compare", scratch.Folder, scratch["a.iis"], "--json").Json.GetProperty("models").EnumerateArray()];

        Assert.Equal(2, text.Code);
        Assert.Matches(@"a\.iis +- +error.*\n.*b\.iis +dark +fails +2 ", text.Output);
        Assert.StartsWith($"dark,{scratch["below/b.iis"]},explicit,none,fails,2,1,", File.ReadAllLines(scratch["out.csv"])[1]);
        Assert.Equal((2, "input", "dark"), (models.Length, models[0].GetProperty("error").Text("kind"), models[1].GetProperty("specs")[0].Text("name")));
    }

    [Fact]
    public void One_model_has_a_table_without_a_sweep()
    {
        using var scratch = new Scratch();

        Outcome outcome = Excheck.Run("compare", scratch.Write("a.iis", Lamp), "--csv", scratch["out.csv"], "--json");

        Assert.Equal(outcome.Specs[0].GetProperty("runs").GetArrayLength() + 1, File.ReadAllLines(scratch["out.csv"]).Length);
    }

    [Fact]
    public void A_model_of_a_folder_is_not_overwritten()
    {
        using var scratch = new Scratch();

        Assert.Equal(2, Excheck.Run("compare", scratch.Folder, "--csv", scratch.Write("a.iis", Lamp)).Code);
        Assert.Equal(Lamp, scratch.Read("a.iis"));
    }

    [Theory]
    [InlineData("tgc.iis", "alone", "ample")]
    [InlineData("tgc.iis", "alone", "auto")]
    [InlineData("conditions/ignoring.iis", "canBeDone", "ample")]
    [InlineData("conditions/ignoring.iis", "canBeDone", "stubborn")]
    public void A_reduced_graph_has_the_size_that_check_counts(string name, string spec, string reduction)
    {
        string[] options = [Paths.Example(name), "--spec", spec, "--por", reduction];
        JsonElement run = Excheck.Run(["check", .. options, "--json", "--engine", "explicit", "--threads", "1"]).Specs[0];
        JsonElement whole = Excheck.Run("explore", options[0], "--json").Json;

        string[] aut = Excheck.Run(["export", .. options, "--to", "aut"]).Output.TrimEnd().Split('\n');
        string[] dot = Excheck.Run(["export", .. options, "--to", "dot"]).Output.Split('\n');
        string[] faint = Excheck.Run(["export", .. options, "--to", "dot", "--show-omitted"]).Output.Split('\n');

        Assert.Equal($"des (0, {aut.Length - 1}, {run.Text("states")})", aut[0]);
        Assert.Equal((run.Text("states"), $"{aut.Length - 1}"), Sizes(dot));
        Assert.Equal(Sizes(dot), Sizes(faint.Where(line => !line.Contains("dashed", StringComparison.Ordinal))));
        Assert.Equal((whole.Text("states"), whole.Text("transitions")), Sizes(faint));
        Assert.DoesNotContain(dot, line => line.Contains("color=red", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("reduces the graph for one spec", "export", "--to", "dot", "--por", "ample", "--formula", "true", "--formula", "false")]
    [InlineData("needs --to dot or aut", "export", "--to", "smv", "--por", "ample")]
    [InlineData("--show-omitted needs", "export", "--to", "aut", "--por", "ample", "--show-omitted")]
    [InlineData("take one model", "compare", "other.iis", "--sweep", "N=2..3")]
    [InlineData("no option '--swep'", "compare", "--swep", "N=2..3")]
    public void Options_that_do_not_fit_are_refused(string message, string command, params string[] options)
    {
        Outcome outcome = Excheck.Run([command, Trains, .. options]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    private static (string States, string Steps) Sizes(IEnumerable<string> dot)
    {
        string[] labelled = [.. dot.Where(line => line.Contains("[label=", StringComparison.Ordinal))];
        int steps = labelled.Count(line => line.Contains(" -> ", StringComparison.Ordinal));
        return ($"{labelled.Length - steps}", $"{steps}");
    }
}
