using System.Globalization;
using System.Text.RegularExpressions;
using ExplicitCheck.Formats.Promela;
using ExplicitCheck.Formats.Smv;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Cli;

public class ExportTests
{
    /// <summary>Each partner reads what the other writes, a block reads its own writes, and names collide once they are identifiers.</summary>
    private const string Hazards = """
        var `a.b` : -2..2 = -1;
        var a_b[0..1, 1..2] : 0..2 = 0;
        agent P { var x : 0..2; sync swap { x = Q.y; a_b[x % 2, 1] = x; } action `*/ do` when x > 0 { x = x - 1; `a.b` = -x; } }
        agent Q { var y : 0..2; sync swap { y = (P.x + a_b[0, 1]) % 3; if y == P.x { y = 2 - y; } } }
        init P.x != Q.y;
        fairness P.x == 1;
        spec start: P.x != Q.y;
        spec fair: G F P.x > 0;
        spec unfair: G F P.x == 2 && G `a.b` < 0;
        spec alive: G !deadlock;
        """;

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Paths.Example(""), "*.iis").Select(path => Path.GetFileName(path)).Order()];

    [SkippableTheory]
    [MemberData(nameof(Examples))]
    public void Spin_counts_the_same_states(string example)
    {
        var loaded = LoadedModel.Load(Paths.Example(example));
        Exploration ours = Checker.Explore(loaded, new CheckOptions { Engine = Engine.Explicit, Timeout = TimeSpan.FromSeconds(5) });
        Skip.If(!ours.IsComplete || ours.States > 1_000_000, "the example is too large for a test");

        AssertSpinCounts(loaded.Model, (long)ours.States);
    }

    [SkippableTheory]
    [InlineData("cases/ispl/mcmas/bit_transmission_protocol.ispl")]
    [InlineData("cases/ispl/corners/assignment_swap.ispl")]
    public void Synchronous_steps_are_spelt_out(string file)
    {
        Model model = LoadedModel.Load(Paths.Shared(file)).Model;
        int states = new ReferenceChecker(model).Space.Count;

        AssertSpinCounts(model, states);
        Assert.Equal(states, new SmvModel(SmvWriter.Of(model).Text).CountStates());
    }

    [SkippableFact]
    public void Spin_agrees_on_random_models()
    {
        foreach (int seed in Seeds.Take(2))
        {
            RandomCase random = RandomCase.From(Family.Named("rich"), seed);
            AssertSpinCounts(LoadedModel.Parse(random.Text).Model, random.Reference.Space.Count);
        }
    }

    [SkippableFact]
    public void Spin_gives_the_same_verdicts()
    {
        Model model = LoadedModel.Parse(Hazards).Model;
        var reference = new ReferenceChecker(model);
        using Scratch scratch = Compile(model, "");

        bool[] verdicts = [.. model.Specs.Select(spec => Count(scratch.Shell($"./pan -w16 -a -N spec_{spec.Name}").Output, @"errors: (\d+)") == 0)];

        Assert.Equal(model.Specs.Select(spec => reference.Holds(spec.Formula)), verdicts);
        Assert.Equal(2, verdicts.Distinct().Count());
        AssertSpinCounts(model, reference.Space.Count);
    }

    [Fact]
    public void The_SMV_text_has_the_same_states()
    {
        IEnumerable<string> random = Seeds.Take(12).Select(seed => RandomCase.From(Family.Named("rich"), seed).Text);
        foreach (Model model in random.Append(Hazards).Select(text => LoadedModel.Parse(text).Model))
        {
            Assert.Equal(new ReferenceChecker(model).Space.Count, new SmvModel(SmvWriter.Of(model).Text).CountStates());
        }
    }

    [Fact]
    public void SMV_takes_LTL_and_CTL_and_says_what_it_leaves_out()
    {
        Outcome outcome = Excheck.Run("export", Paths.Example("bit_transmission.iis"), "--to", "smv");

        Assert.Equal(0, outcome.Code);
        Assert.Contains("CTLSPEC NAME spec_canFinish := (AG (EF v_Sender_acked))\n", outcome.Output);
        Assert.Contains("LTLSPEC NAME spec_mustFinish := (F v_Sender_acked)\n", outcome.Output);
        Assert.Contains("warning: the spec notCommon is left out: it is about knowledge", outcome.Error);
    }

    [Theory]
    [InlineData("promela")]
    [InlineData("smv")]
    public void Numbers_past_32_bits_are_refused(string target)
    {
        Outcome outcome = Excheck.RunOn("agent P { var x : 0..99999 = 0; action a when x * x > 5; }", "export", "--to", target);

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains("model.iis:1:49: error: P.x * P.x may not fit", outcome.Error);
    }

    [Theory]
    [InlineData("tgc.iis", "des (0, 14, 8)")]
    [InlineData("dining_cryptographers.iis", "des (864, 1760, 865)")]
    public void An_Aldebaran_file_has_the_transitions_that_its_header_counts(string example, string header)
    {
        string[] lines = Excheck.Run("export", Paths.Example(example), "--to", "aut").Output.TrimEnd().Split('\n');

        Assert.Equal(header, lines[0]);
        Assert.Equal(Count(header, @", (\d+),"), lines.Count(line => Regex.IsMatch(line, "^\\(\\d+, \"[^\"]+\", \\d+\\)$")));
    }

    [SkippableFact]
    public void Graphviz_shows_names_as_they_are()
    {
        using var scratch = new Scratch();
        Excheck.RunOn("agent P { var x : bool = false; action `a\"]\\N&lt;` { x = true; } }", "export", "--to", "dot", "-o", scratch["out.dot"]);

        string picture = scratch.Shell($"{Scratch.Tool("dot")} -Tsvg out.dot").Output;

        Assert.Equal(2, Regex.Count(picture, Regex.Escape("a&quot;]\\N&amp;lt;")));
    }

    private static void AssertSpinCounts(Model model, long states)
    {
        using Scratch scratch = Compile(model, "-DNOCLAIM -DSAFETY");
        string output = scratch.Shell("./pan -w20 -m300000").Output;

        Assert.Equal(0, Count(output, @"errors: (\d+)"));
        Assert.Equal(states + InitialStates.Of(model).Take(2).Count() - 1, Count(output, @"(\d+) states, stored"));
    }

    private static Scratch Compile(Model model, string flags)
    {
        string command = $"{Scratch.Tool("spin")} -o1 -o2 -o3 -a model.pml && {Scratch.Tool("gcc")} -w -DNOREDUCE {flags} pan.c -o pan";
        var scratch = new Scratch();
        scratch.Write("model.pml", PromelaWriter.Of(model).Text);
        Outcome outcome = scratch.Shell(command);
        Assert.True(outcome.Code == 0, outcome.Output + outcome.Error + scratch.Read("model.pml"));
        return scratch;
    }

    private static long Count(string text, string pattern) =>
        Regex.Match(text, pattern) is { Success: true } match ? long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : throw new InvalidDataException(text);
}
