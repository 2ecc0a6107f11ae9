using System.Xml.Linq;
using ExplicitCheck.Cli;

namespace ExplicitCheck.Tests.Cli;

public class FileTests
{
    private static readonly string Trains = Paths.Example("tgc.iis");

    [Fact]
    public void JUnit_has_a_case_for_each_spec()
    {
        using var scratch = new Scratch();

        Excheck.RunOn(
            "agent P { var x : 0..1 = 0; action up { x = 1; } }\nspec fine: G P.x < 2;\nspec `<b>&`: G P.x < 1;", "check", "--junit", scratch["out.xml"]);

        XElement suite = XElement.Load(scratch["out.xml"]).Element("testsuite")!;
        Assert.Equal(["2", "1", "0"], ((string[])["tests", "failures", "errors"]).Select(name => suite.Attribute(name)!.Value));
        Assert.Equal(["fine", "<b>&"], suite.Elements("testcase").Select(test => test.Attribute("name")!.Value));
        Assert.Contains("1  up  P  P.x = 1", suite.Descendants("failure").Single().Value);
    }

    [Theory]
    [InlineData("--max-memory", "1K", "unknown")]
    [InlineData("--formula", "G \u0001 (", "input")]
    public void JUnit_has_an_error_where_there_is_no_verdict(string option, string value, string type)
    {
        using var scratch = new Scratch();

        Excheck.Run("check", Trains, option, value, "--junit", scratch.Write("out.xml", "an earlier run"));

        Assert.Equal(type, XElement.Load(scratch["out.xml"]).Descendants("error").Single().Attribute("type")!.Value);
    }

    [Fact]
    public void An_export_that_fails_leaves_the_old_file_and_no_other()
    {
        using var scratch = new Scratch();

        Outcome outcome = Excheck.Run("export", Trains, "-D", "N=40", "--to", "aut", "--timeout", "0.05", "-o", scratch.Write("out.aut", "old"));

        Assert.Equal((3, "old"), (outcome.Code, scratch.Read("out.aut")));
        Assert.Equal(["out.aut"], scratch.Files);
    }

    [Fact]
    public void A_write_that_fails_at_its_end_leaves_no_draft()
    {
        using var scratch = new Scratch();
        var file = new OutputFile(scratch["out"]);
        Directory.CreateDirectory(scratch["out"]);

        Assert.Throws<OutputException>(() => file.Write("text"));
        Assert.Equal(["out"], scratch.Files);
    }

    [Theory]
    [InlineData("model.iis", "it is the model")]
    [InlineData("link", "it is the model")]
    [InlineData(".", "it is a directory")]
    [InlineData("missing/out.html", "its directory does not exist")]
    public void A_hopeless_place_is_refused_before_the_search(string name, string cause)
    {
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["link"], scratch.Write("model.iis", "no model"));

        Outcome outcome = Excheck.Run("check", scratch["model.iis"], "--report", scratch[name]);

        Assert.Equal((2, $"excheck: error: cannot write {scratch[name]}: {cause}\n"), (outcome.Code, outcome.Error));
    }

    [Fact]
    public void A_sweep_gives_a_table_a_CSV_file_and_a_plot()
    {
        using var scratch = new Scratch();

        Outcome outcome = Excheck.Run("compare", Trains, "--sweep", "N=2..4,8", "--csv", scratch["out.csv"], "--plot", scratch["out.svg"]);

        string[][] rows = [.. File.ReadAllLines(scratch["out.csv"]).Select(row => row.Split(','))];
        Assert.Equal(0, outcome.Code);
        Assert.Matches(@"\n  8  holds +1,280 .* 31 ", outcome.Output);
        Assert.Equal(["spec", "N", "engine", "por", "verdict", "states"], rows[0][..6]);
        Assert.Equal(["7", "11", "15", "31"], rows.Where(row => row is [_, _, "explicit", "ample", ..]).Select(row => row[5]));
        Assert.Equal(4, XElement.Load(scratch["out.svg"]).Descendants().First(element => element.Name.LocalName == "polyline")
            .Attribute("points")!.Value.Split(' ').Length);
    }

    [Fact]
    public void A_name_stays_text_in_CSV_and_SVG()
    {
        var sweep = new Sweep(
            "N", [new SweepPoint(1, [new Comparison("=a,\"<b>\u0001", "p", [new RunResult { Engine = Engine.Explicit, Reduction = Reduction.None }])])]);

        Assert.StartsWith("\"'=a,\"\"<b>\\u0001\",1,explicit,none,unknown,", SweepCsv.Of(sweep).Split('\n')[1]);
        Assert.Contains("=a,\"<b>\uFFFD: states", XElement.Parse(SweepPlot.Of(sweep)).Value);
    }

    [Theory]
    [InlineData("N")]
    [InlineData("N=")]
    [InlineData("N=5..3")]
    [InlineData("N=1..2000000000")]
    [InlineData("N=1..2..3")]
    [InlineData("M=1..2")]
    public void A_malformed_sweep_is_bad_input(string range) => Assert.Equal(2, Excheck.Run("compare", Trains, "--sweep", range).Code);
}
