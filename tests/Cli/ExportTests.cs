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
        spec until: (P.x != Q.y U a_b[0, 1] == 0) && !(P.x == Q.y U P.x == Q.y);
        spec release: P.x != Q.y R P.x != Q.y;
        spec never: P.x == Q.y R P.x != Q.y;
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
        Assert.Equal(states, new SmvModel(SmvWriter.Of(model, new Budget()).Text).CountStates());
    }

    [SkippableFact]
    public void Spin_agrees_on_random_models()
    {
        foreach (int seed in Seeds.Take(2))
        {
            RandomCase random = RandomCase.From(Family.Named("rich"), seed);
            Model model = LoadedModel.Parse(random.Text).Model;
            AssertSpinCounts(model, random.Reference.Space.Count);
            AssertSpinVerdicts(model);
        }
    }

    [SkippableFact]
    public void Spin_gives_the_same_verdicts()
    {
        Model model = LoadedModel.Parse(Hazards).Model;

        Assert.Equal([true, true, false, true, true, false, true], AssertSpinVerdicts(model));
        AssertSpinCounts(model, new ReferenceChecker(model).Space.Count);
    }

    public static TheoryData<string, string, long> HardForSpin => new()
    {
        { "deep", "agent P { var x : 0..400000 = 0; action go when x < 400000 { x = x + 1; } } spec s: G P.x < 400000;", 1 },
        { "wide", "var a[1..3000] : 0..999 = 0; agent P { action go { a[3000] = 1; } } spec s: G a[3000] == 0;", 1 },
        { "negative", "var a[i in 1..3] : -5..5 = i - 2; agent P { action go { a[1] = a[3]; } } spec s: a[1] == -1 && F G a[1] == 1;", 0 },
        { "long list", "var a[i in 0..2999] : 0..9 = i % 7; agent P { action go; } spec s: G a[2999] == 3;", 0 },
        { "long step", "var a[1..2100] : bool = false; agent P { action go { for i in 1..2100 { a[i] = !a[i]; } } } spec s: G a[1] == a[2100];", 0 },
        { "long branch", "var a[1..2100] : bool = false; agent P { action go { if !a[1] { for i in 1..2100 { a[i] = true; } } } } spec s: G a[1] == a[2100];",
            0 },
        { "long name", $"var {new string('x', 700)} : bool = false; agent P {{ action go; }} spec s: G deadlock;", 1 },
        { "long formula", "var x : 0..99 = 0; agent P { action go { x = 1; } } spec s: G (deadlock || forall(i in 2..60: x != i && x != i + 1 || deadlock));",
            0 },
        { "faulty guard", "var a[0..1, 0..1] : bool = false; agent P { var x : 0..2 = 0; action go when !a[0, x] { x = (x + 1) % 3; } } spec s: G true;", 1 },
    };

    [SkippableTheory]
    [MemberData(nameof(HardForSpin))]
    public void The_header_has_commands_that_give_the_verdict(string kind, string model, long errors) =>
        Assert.Equal((kind, errors), (kind, ErrorsByHeader(model)));

    [SkippableTheory]
    [InlineData("export_deep.iis", 1)]
    [InlineData("export_negative_start.iis", 0)]
    public void Spin_settles_the_recorded_faults(string file, long errors) =>
        Assert.Equal(errors, ErrorsByHeader(File.ReadAllText(Paths.Shared($"cases/faults/{file}"))));

    [SkippableFact]
    public void The_recorded_division_and_the_recorded_init_are_exported_or_cut_short()
    {
        Assert.Equal(11, new SmvModel(Excheck.Run("export", Paths.Shared("cases/faults/export_division.iis"), "--to", "smv").Output).CountStates());
        Assert.Equal(3, Excheck.Run("export", Paths.Shared("cases/faults/hard_init.iis"), "--to", "promela", "--timeout", "1").Code);
    }

    [Fact]
    public void A_formula_that_SPIN_has_no_room_for_is_left_out() => Assert.Contains(
        "the spec s is left out: it is too long for SPIN",
        Excheck.RunOn("var x : 0..999; agent P { action go; } spec s: forall(i in 0..999: F x == i);", "export", "--to", "promela").Error);

    [Theory]
    [InlineData("action split when y != 0 { x = x / y; }", 11)]
    [InlineData("action split when y != 0 && x % y == 0 { x = 6 / (6 / y); }", 10)]
    [InlineData("action split { if y > 1 { x = x / (y - 1); } }", 7)]
    [InlineData("action split { x = x / y; }", null)]
    [InlineData("action split when x / y > 6;", null)]
    [InlineData("var a[0..2] : bool = false; action split { a[y] = true; }", null)]
    public void SMV_divides_by_no_zero_in_any_case_and_reports_a_real_fault(string action, int? states)
    {
        string model = $"agent P {{ var x : 0..6 = 6; var y : 0..3 = 0; action up when y < 3 {{ y = y + 1; }} {action} }}";

        Assert.Equal(states, new SmvModel(Excheck.RunOn(model, "export", "--to", "smv").Output).CountStates());
        Outcome ours = Excheck.RunOn(model, "explore", "--json");
        Assert.Equal(states?.ToString(CultureInfo.InvariantCulture), ours.Code == 0 ? ours.Json.Text("states") : null);
    }

    [Fact]
    public void The_SMV_evaluator_meets_a_zero_that_only_another_constraint_rules_out() => Assert.Throws<DivideByZeroException>(() => new SmvModel("""
        IVAR step : 0..1;
        VAR x : 0..1;
        TRANS case step = 0 : TRUE; step = 1 : (x != 0); esac
        TRANS next(x) = case step = 1 : (1 / x); TRUE : x; esac
        """).CountStates());

    [Fact]
    public void No_action_turns_silent_or_into_another_in_an_Aldebaran_file()
    {
        const string Model = "agent P { var x : bool; action tau; action tau_; action i; action `init`; action `a\"`; action `a'`; }";
        Outcome outcome = Excheck.RunOn(Model, "export", "--to", "aut");

        Assert.Equal(["init", "tau__", "tau_", "i_", "init_", "a'_", "a'"], outcome.Output.Split('"').Where((_, i) => i % 2 == 1).Distinct());
        Assert.Contains("warning: the action 'tau' is written as 'tau__'", outcome.Error);
    }

    [Theory]
    [InlineData("promela")]
    [InlineData("dot")]
    [InlineData("aut")]
    public void Solving_init_obeys_the_time_limit(string target)
    {
        const string Model = "var a[1..20] : 1..19; agent P { action go; } init forall(i in 1..20, j in 1..20: i < j -> a[i] != a[j]);";
        Outcome outcome = Excheck.RunOn(Model, "export", "--to", target, "--timeout", "0.3");

        Assert.Equal((3, ""), (outcome.Code, outcome.Output));
        Assert.Contains("time limit", outcome.Error);
    }

    /// <summary>Without polls this takes minutes and gigabytes.</summary>
    [Theory]
    [InlineData("promela")]
    [InlineData("smv")]
    public void Spelling_out_a_large_array_obeys_the_time_limit(string target)
    {
        const string Model = "var a[1..9000] : 0..3 = 0; agent P { var i : 1..9000 = 1; action w[k in 1..9000] { a[i] = (a[i] + k) % 4; } }";
        Outcome outcome = Excheck.RunOn(Model, "export", "--to", target, "--timeout", "0.3");

        Assert.Equal((3, ""), (outcome.Code, outcome.Output));
    }

    [Theory]
    [InlineData("promela")]
    [InlineData("smv")]
    [InlineData("aut")]
    public void An_interrupted_export_writes_nothing(string target)
    {
        Outcome outcome = Excheck.Run(new CancellationToken(canceled: true), "export", Paths.Example("tgc.iis"), "--to", target);
        Assert.Equal((3, ""), (outcome.Code, outcome.Output));
    }

    [Fact]
    public void The_SMV_text_has_the_same_states()
    {
        IEnumerable<string> random = Seeds.Take(12).Select(seed => RandomCase.From(Family.Named("rich"), seed).Text);
        foreach (Model model in random.Append(Hazards).Select(text => LoadedModel.Parse(text).Model))
        {
            Assert.Equal(new ReferenceChecker(model).Space.Count, new SmvModel(SmvWriter.Of(model, new Budget()).Text).CountStates());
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

    [SkippableFact]
    public void Spin_takes_a_spec_that_counts_members() =>
        Assert.Equal(1, ErrorsByHeader("var s : set of bool = {}; agent P { action add[b in bool] { s += {b}; } } spec s: G size(s) < 2;"));

    /// <summary>Runs the header's command for the spec <c>s</c>, with no time spent on optimising.</summary>
    private static long ErrorsByHeader(string model)
    {
        using var scratch = new Scratch();
        _ = (Scratch.Tool("spin"), Scratch.Tool("gcc"));
        string text = Excheck.RunOn(model, "export", "--to", "promela").Output;
        string command = Regex.Match(text, "spin .* NAME").Value.Replace("FILE", scratch.Write("model.pml", text)).Replace("NAME", "spec_s");
        Outcome outcome = scratch.Shell(command.Replace("-O2", "-O0"));

        Assert.DoesNotMatch("too small|VECTORSZ", outcome.Output);
        return Count(outcome.Output + outcome.Error, @"errors: (\d+)");
    }

    private static bool[] AssertSpinVerdicts(Model model)
    {
        var reference = new ReferenceChecker(model);
        using Scratch scratch = Compile(model, "");
        Spec[] specs = [.. model.Specs.Where(spec => scratch.Read("model.pml").Contains($"ltl spec_{spec.Name} ", StringComparison.Ordinal))];
        bool[] verdicts = [.. specs.Select(spec => Count(scratch.Shell($"./pan -w16 -a -N spec_{spec.Name}").Output, @"errors: (\d+)") == 0)];

        Assert.True(verdicts.SequenceEqual(specs.Select(spec => reference.Holds(spec.Formula))), $"{string.Join(' ', verdicts)}\n{scratch.Read("model.pml")}");
        return verdicts;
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
        string command = $"{Scratch.Tool("spin")} -o1 -o2 -o3 -a model.pml && {Scratch.Tool("gcc")} -w -DSC -DNOREDUCE {flags} pan.c -o pan";
        var scratch = new Scratch();
        scratch.Write("model.pml", PromelaWriter.Of(model, new Budget()).Text);
        Outcome outcome = scratch.Shell(command);
        Assert.True(outcome.Code == 0, outcome.Output + outcome.Error + scratch.Read("model.pml"));
        return scratch;
    }

    private static long Count(string text, string pattern) =>
        Regex.Match(text, pattern) is { Success: true } match
            ? long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new InvalidDataException(text);
}
