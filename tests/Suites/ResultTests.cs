using System.Text.Json;
using System.Xml.Linq;
using ExplicitCheck.Cli;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Suites.Folder;

namespace ExplicitCheck.Tests.Suites;

/// <summary>What meets an expectation, and how the results are told.</summary>
public class ResultTests
{
    private const string Endless =
        "agent P[i in 1..3] { var n : 0..99999 = 0; action up when n < 99999 { n = n + 1; } } spec s: G F P[1].n < P[2].n + P[3].n;\n";

    [Fact]
    public void Each_line_is_held_to_what_happened()
    {
        (string Line, bool Passed, string Got)[] rows =
        [
            ("small holds", true, "small holds"),
            ("`small` fails", false, "small holds"),
            ("stays holds", false, "stays fails"),
            ("stays fails, 4 states, 3 transitions with --por none", true, "stays fails, 4 states, 3 transitions"),
            ("stays holds, 4 states with --por none", false, "stays fails, 4 states"),
            ("small holds, 5 states with --por none", false, "small holds, 4 states"),
            ("at most 4 states", true, "4 states"),
            ("at most 3 states", false, "4 states"),
            ("4 states, 2 deadlocks", false, "4 states, 1 deadlock"),
            ("1,001 states with -DN=1000", true, "1,001 states"),
            ("formula fails with --formula 'G C.n < 2'", true, "formula fails"),
            ("fault", false, "no fault"),
            ("small fault", false, "small holds"),
        ];

        Outcome outcome = Test("m.iis", Counter + Lines([.. rows.Select(row => row.Line)]), "--json");

        Assert.Equal(1, outcome.Code);
        Assert.Equal(rows, outcome.Tests().Zip(outcome.Results(), (test, result) => (test.Text("expect"), result.Passed, result.Got)));
    }

    [Fact]
    public void A_fault_meets_only_the_lines_that_expect_it()
    {
        using var scratch = new Scratch();
        scratch.Write("atom.iis", $"{Counter}spec odd: G 3 / (2 - C.n) > 0 - 9;\n{Lines("small holds", "odd holds", "odd fault", "fault", "4 states")}");
        scratch.Write("step.iis", $"agent C {{ var n : 0..1 = 0; action up {{ n = n + 1; }} }}\n{Lines("fault", "2 states")}");

        Outcome outcome = scratch.Test("--json");

        Assert.Equal(1, outcome.Code);
        Assert.Equal([true, false, true, true, true, true, false], outcome.Results().Select(result => result.Passed));
        Assert.StartsWith("fault: step.iis:1:", outcome.Results()[^1].Got);
    }

    [Theory]
    [InlineData("philosophers.iis")]
    [InlineData("bit_transmission.iis")]
    [InlineData("needham_schroeder.iis")]
    public void States_are_counted_as_compare_counts_them(string example)
    {
        IEnumerable<string> lines =
            from spec in Checker.Compare(LoadedModel.Load(Paths.Example(example)))
            from run in spec.Runs
            let way = run.Engine == Engine.Bdd ? "--engine bdd" : $"--por {Names.Of(run.Reduction == Reduction.Goal ? Reduction.Auto : run.Reduction)}"
            select $"{spec.Name} {Names.Of(run.Verdict)}, {run.States} states, {run.Transitions} transitions with {way}";

        Outcome outcome = Test("m.iis", File.ReadAllText(Paths.Example(example)) + Lines([.. lines]));

        Assert.True(outcome.Code == 0, outcome.Output + outcome.Error);
    }

    [Fact]
    public void A_counterexample_does_not_cut_a_count_short() =>
        Assert.Equal(0, Test("m.iis", Counter + Lines("stays fails, 40001 states with -D N=40000 --por none")).Code);

    [Fact]
    public void A_count_without_a_spec_is_not_reduced_and_says_so() =>
        Assert.StartsWith("m.iis:5:26: warning: a count without a spec is never reduced", Test("m.iis", Counter + Lines("4 states with --por ample")).Error);

    [Fact]
    public void Unknown_meets_nothing()
    {
        string text = Endless + Lines("s holds, at most 999999999999 states", "s fails, at most 999999999999 states", "at most 999999999999 states", "fault");

        Outcome outcome = Test("m.iis", text, "--timeout", "0.02", "--json");

        Assert.Equal(1, outcome.Code);
        Assert.All(outcome.Results(), result =>
            Assert.Equal((false, true), (result.Passed, result.Got.StartsWith("unknown: the time limit", StringComparison.Ordinal))));
    }

    [Fact]
    public void An_interrupted_suite_is_unknown_and_still_reports()
    {
        using var scratch = new Scratch();
        using var interrupt = new CancellationTokenSource();
        string model = scratch.Write("m.iis", Endless + Lines("1 state with --engine explicit", "fault"));
        interrupt.CancelAfter(TimeSpan.FromSeconds(0.3));

        Outcome outcome = Excheck.Run(interrupt.Token, "test", model, "--update");

        Assert.Equal(3, outcome.Code);
        Assert.Contains("interrupted", outcome.Output + outcome.Error);
        Assert.Contains("expect: 1 state ", scratch.Read("m.iis"));
    }

    [Fact]
    public void The_text_has_a_line_for_each_and_the_difference_for_a_miss() => Assert.Equal(
        """
        ok       m.iis:5  small holds
        MISSED   m.iis:6  stays holds with -D N=2
                 got stays fails
                 see excheck check m.iis -D N=2 --spec stays
        MISSED   m.iis:7  6 states
                 got 4 states (states -2)

        3 expectations in 1 file: 1 met, 2 missed

        """,
        Test("m.iis", Counter + Lines("small holds", "stays holds with -D N=2", "6 states")).Output);

    [Fact]
    public void A_filter_picks_by_file_line_or_text()
    {
        string text = Counter + Lines("small holds", "stays holds", "4 states");

        Assert.Equal(
            ["small holds", "4 states"], Test("m.iis", text, "--filter", "small", "--filter", "m.iis:7", "--json").Tests().Select(test => test.Text("expect")));
        Assert.Equal(2, Test("m.iis", text, "--filter", "absent").Code);
    }

    [Fact]
    public void JUnit_has_a_suite_for_each_file_and_never_replaces_a_model()
    {
        using var scratch = new Scratch();
        scratch.Write("a.iis", Counter + Lines("small holds", "stays holds", "<&> holds"));
        string other = scratch.Write("b.iis", Counter + Lines("4 states"));

        Assert.Equal([2, 2], [scratch.Test("--junit", scratch["out.xml"]).Code, scratch.Test("--junit", scratch["out.xml"]).Code]);

        XElement suites = XElement.Load(scratch["out.xml"]);
        Assert.Equal(
            (4, 1, 1, 2), ((int)suites.Attribute("tests")!, (int)suites.Attribute("failures")!, (int)suites.Attribute("errors")!, suites.Elements().Count()));
        Assert.Equal("<&> holds", (string)suites.Descendants("error").Single().Parent!.Attribute("name")!);
        Assert.Contains("it is the model", scratch.Test("--junit", other).Error);
    }

    [Fact]
    public void A_piece_that_lacks_memory_is_done_again_alone()
    {
        int running = 0, tries = 0;
        Func<int>[] pieces = [.. Enumerable.Range(0, 8).Select(number => (Func<int>)(() =>
        {
            int company = Interlocked.Increment(ref running);
            Thread.Sleep(5);
            company = Math.Max(company, Interlocked.Decrement(ref running) + 1);
            return number != 3 ? number : ++tries == 1 ? -1 : 100 * company;
        }))];

        Assert.Equal([0, 1, 2, 100, 4, 5, 6, 7], SideBySide.Run(pieces, threads: 3, result => result < 0));
    }

    [Fact]
    public void A_mutant_is_caught_by_verdicts_under_the_reductions_that_a_line_leaves_open()
    {
        const string Knower = """
            agent Knower { var at : 0..1 = 0; action step when at == 0 { at = 1; } }
            agent Other { var secret : bool = false; action set when !secret { secret = true; } }
            spec knows: K(Knower, !Other.secret);

            """;
        string lines =
            Lines("knows fails", "knows fails with --por none", "knows holds with --por ample --waive CJ", "4 states", "knows fails, 4 states with --por ample");

        Outcome outcome = Test("m.iis", Knower + lines, "--mutate", "--json");

        JsonElement[] mutants = [.. outcome.Json.GetProperty("mutants").EnumerateArray()];
        Assert.Equal(1, outcome.Code);
        Assert.All(outcome.Results(), result => Assert.True(result.Passed));
        Assert.Equal("CJ", outcome.Tests()[2].GetProperty("waived")[0].GetString());
        Assert.Equal(["C1", "C2", "C3", "CJ", "C4"], mutants.Take(5).Select(mutant => mutant.Text("condition")));
        Assert.Equal(["m.iis:4", "m.iis:8"], mutants[3].GetProperty("caughtBy").EnumerateArray().Select(place => place.GetString()));
        Assert.Equal(0, mutants[0].GetProperty("caughtBy").GetArrayLength());
    }

    [Fact]
    public void The_models_of_the_conditions_catch_every_rule()
    {
        Outcome outcome = Excheck.Run("test", Paths.Example("conditions"), "--mutate", "--json");

        Assert.Equal(0, outcome.Code);
        Assert.Equal(
            Checking.Waiver.All.Select(rule => rule.Name),
            outcome.Json.GetProperty("mutants").EnumerateArray()
                .Where(mutant => mutant.GetProperty("caughtBy").GetArrayLength() > 0).Select(mutant => mutant.Text("condition")));
    }
}
