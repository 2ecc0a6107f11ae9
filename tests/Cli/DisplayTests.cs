using System.Numerics;
using System.Text.RegularExpressions;
using CsCheck;
using ExplicitCheck.Cli;

namespace ExplicitCheck.Tests.Cli;

public class DisplayTests
{
    private static readonly VariableValue[] Start = [new("x", "0"), new("y", "false")];

    [Fact]
    public void A_loop_is_bracketed()
    {
        var trace = new Trace(Start, [Step("go", 1), new("meet[2]", ["A", "B"], []), Step("go", 1)], LoopStart: 1);

        Assert.Equal(
            """
            start  x = 0, y = false
                1  go       A     x = 1
            ┌   2  meet[2]  A, B  nothing changes
            │   3  go       A     x = 1
            └ loop: steps 2 to 3 repeat for ever

            """,
            Excheck.Show(screen => new TraceText(screen, showsAll: false).Write(trace, "")));
    }

    [Fact]
    public void A_long_run_keeps_its_ends_and_the_start_of_its_loop()
    {
        var trace = new Trace(Start, [.. Enumerable.Range(1, 1000).Select(i => Step("go", i))], LoopStart: 500);

        string text = Excheck.Show(screen => new TraceText(screen, showsAll: false).Write(trace, ""));
        string whole = Excheck.Show(screen => new TraceText(screen, showsAll: true).Write(trace, ""));

        Assert.Contains("x = 40\n  ... 460 steps left out; --json has them all\n┌  501  go", text);
        Assert.Contains("x = 540\n│ ... 420 steps left out; --json has them all\n│  961  go", text);
        Assert.Equal(1002, whole.Count('\n'));
    }

    [Fact]
    public void Evidence_is_a_tree_whose_steps_count_from_an_initial_state()
    {
        var there = new Evidence { Summary = "p comes.", Run = new Trace(Start, [Step("on", 9)], null) };
        var lookAlike = new LookAlike(["B"], [Start[1]], [new("x", "2")], new Trace(Start, [Step("a", 1), Step("b", 2)], null));
        var evidence = new Evidence
        {
            Summary = "It breaks.",
            Run = new Trace(Start, [Step("go", 1)], null),
            Children =
            [
                new() { Summary = "B does not know.", AfterSteps = 1, LookAlikes = [lookAlike], Children = [there] },
                new() { Summary = "q is true.", AfterSteps = 0 },
            ],
        };

        Assert.Equal(
            """
            It breaks.
            │ start  x = 0, y = false
            │     1  go  A  x = 1
            ├─ After step 1: B does not know.
            │  │ A state that looks the same to B:
            │  │   sees     y = false
            │  │   differs  x = 2
            │  │   A run that leads there:
            │  │   start  x = 0, y = false
            │  │       1  a  A  x = 1
            │  │       2  b  A  x = 2
            │  └─ In that state: p comes.
            │           3  on  A  x = 9
            └─ At the start: q is true.

            """,
            Excheck.Show(screen => new EvidenceText(screen, showsAll: false).Write(evidence, "")));
    }

    [Theory]
    [InlineData("\tx = \toops;", "        x =     oops;", 12)]
    [InlineData("/* 列車 */ oops", "    /* 列車 */ oops", 11)]
    [InlineData("\e[2Joops", "    \\u001b[2Joops", 9)]
    public void The_caret_stands_under_the_place(string line, string shown, int cellsBefore)
    {
        string[] rows = Excerpt(line, line.IndexOf("oops", StringComparison.Ordinal) + 1);

        Assert.Equal("    7 | " + shown[4..], rows[1]);
        Assert.Equal($"      | {new string(' ', cellsBefore)}^", rows[2]);
    }

    [Fact]
    public void A_line_of_any_length_is_cut_around_the_caret() =>
        Gen.Select(Gen.Int[0, 400], Gen.Int[0, 400], Gen.Int[40, 200]).Sample(
            (before, after, width) =>
            {
                string[] rows = Excerpt($"{new string('a', before)}?{new string('b', after)}", before + 1, width);

                Assert.Equal(rows[1].IndexOf('?'), rows[2].IndexOf('^'));
                Assert.InRange(rows[1].Length, 0, width);
            },
            seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);

    [Fact]
    public void Text_is_neither_markup_nor_a_control_code()
    {
        var result = new SpecResult("[red]a[/]\e]0;b\a\u009b\u202e", "[[", new RunResult { Reason = "\e[2J" });

        string text = Excheck.Show(screen => new CheckText(screen, new CheckOptions(), isVerbose: false).Finish([result]), width: 200, hasColour: true);
        string plain = Regex.Replace(text, "\e\\[[0-9;]*m", "");

        Assert.NotEqual(text, plain);
        Assert.Contains(@"[red]a[/]\u001b]0;b\u0007\u009b\u202e is unknown: [[", plain);
        Assert.DoesNotContain(plain, letter => char.IsControl(letter) && letter != '\n');
    }

    [Fact]
    public void Values_wrap_under_the_first_on_a_terminal_only()
    {
        var trace = new Trace([.. Enumerable.Range(1, 3).Select(i => new VariableValue($"Train[{i}].at", "waiting"))], [], null);
        void Write(Screen screen) => new TraceText(screen, showsAll: false).Write(trace, "│ ");

        Assert.Equal("│ start  Train[1].at = waiting, Train[2].at = waiting,\n│        Train[3].at = waiting\n", Excheck.Show(Write, width: 60));
        Assert.Equal(1, Excheck.Show(Write).Count('\n'));
    }

    [Fact]
    public void A_comparison_has_nodes_factors_and_obstacles()
    {
        var whole = new RunResult { Verdict = Verdict.Holds, Engine = Engine.Explicit, Reduction = Reduction.None, States = 1280, Transitions = 6400 };
        RunResult[] runs =
        [
            whole,
            whole with { Reduction = Reduction.Ample, States = 31, Transitions = 38, Obstacles = [new("C3", "enter[1]", 2), new("C1", "light", 9)] },
            whole with { Engine = Engine.Bdd, Verdict = Verdict.Unknown, States = 7, Nodes = 1234, Reason = "interrupted" },
        ];

        Assert.Equal(
            """
            alone: G p
              engine    por    verdict  states  transitions  nodes   time  reduction
              explicit  none   holds     1,280        6,400      -  <1 ms       1.0x
              explicit  ample  holds        31           38      -  <1 ms      41.3x
              bdd       none   unknown       7        6,400  1,234  <1 ms          -
              bdd, none: interrupted
              What kept ample from reducing:
                states  condition  cause
                     9  C1         light
                     2  C3         enter[1]

            All finished runs agree.

            """,
            Excheck.Show(screen => ComparisonText.Write(screen, [new("alone", "G\n  p", runs)], new CheckOptions { Explain = true })));
    }

    [Fact]
    public void Counts_past_every_floating_point_number_still_show()
    {
        BigInteger huge = 12345 * BigInteger.Pow(10, 400);

        Assert.Equal(("1.23e404", "2.46e403x"), (Figures.ShortCount(huge), Figures.Factor(huge, 5)));
    }

    [Fact]
    public void Progress_has_a_rate_stays_on_one_row_and_is_wiped()
    {
        string[] frames = Excheck.Show(
            screen =>
            {
                var progress = new ProgressLine(screen);
                progress.Report(new CheckProgress("exploring", 1_000_000, 100 << 20, TimeSpan.FromSeconds(1)));
                progress.Report(new CheckProgress("exploring", 6_000_000, 3L << 29, TimeSpan.FromSeconds(3)));
                progress.Report(new CheckProgress(new string('x', 500), 1, 0, TimeSpan.FromSeconds(4)));
                progress.Dispose();
                progress.Report(new CheckProgress("late", 1, 0, TimeSpan.FromSeconds(5)));
            },
            width: 60).Replace("\e[K", "", StringComparison.Ordinal).Split('\r');

        Assert.EndsWith("exploring  6,000,000 states  2.5M/s  1.5 GB  0:03", frames[2]);
        Assert.Equal(59, frames[3].Length);
        Assert.Equal([""], frames[4..]);
    }

    private static TraceStep Step(string action, int x) => new(action, ["A"], [new("x", $"{x}")]);

    private static string[] Excerpt(string line, int column, int? width = null) =>
        Excheck.Show(screen => DiagnosticText.Write(screen, [new Diagnostic(Severity.Error, "m.iis", 7, column, "cause", line)]), width).Split('\n');
}
