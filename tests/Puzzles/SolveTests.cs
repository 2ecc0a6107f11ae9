using System.Text.Json;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Puzzles;

public class SolveTests
{
    private const string Counter =
        "var n : 0..9 = 0; def far = n == 7; agent P { action one when n < 8 { n = n + 1; } action three when n < 6 { n = n + 3; } }";

    /// <summary>The two large rows are in the benchmarks.</summary>
    [SkippableTheory]
    [InlineData("explicit")]
    [InlineData("bdd")]
    public void The_small_recorded_puzzles_come_out(string engine)
    {
        JsonElement[] rows =
            [.. JsonElement.Parse(File.ReadAllText(Paths.Shared("cases/puma/expected.json"))).EnumerateArray().Where(row => row.Text("states").Length < 6)];
        Assert.NotEmpty(rows);
        foreach (JsonElement row in rows)
        {
            string path = Paths.Shared($"cases/puma/{row.Text("file")}");
            Outcome solved = Excheck.Run("solve", path, "--engine", engine, "--json");
            Assert.Equal(0, solved.Code);
            Assert.All(["solvable", "steps"], name => Assert.Equal(row.GetProperty(name).GetRawText(), solved.Json.GetProperty(name).GetRawText()));
            Assert.Equal(row.Text("states"), Excheck.Run("explore", path, "--engine", engine, "--json").Json.Text("states"));
        }
    }

    [Theory]
    [InlineData("frogs", "--engine explicit", "explicit", 15)]
    [InlineData("knights", "--engine explicit", "explicit", 16)]
    [InlineData("knights", "--search forward --simplify-frontier", "bdd", 16)]
    [InlineData("knights", "--search by-time --no-partition --sift", "bdd", 16)]
    public void The_examples_take_their_known_numbers_of_moves(string name, string options, string engine, int steps)
    {
        JsonElement json =
            Excheck.Run(["solve", Paths.Example($"puzzles/{name}.puma"), "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Json;
        Assert.Equal((steps, steps), (json.GetProperty("steps").GetInt32(), json.GetProperty("plan").GetArrayLength()));
        Assert.Equal(engine, json.Text("engine"));
    }

    [Theory]
    [InlineData("far", "Solvable in 3 steps")]
    [InlineData("n == 0", "Solvable in 0 steps")]
    [InlineData("n == 9", "Unsolvable")]
    [InlineData("deadlock && n > 1", "Solvable in 4 steps")]
    [InlineData("3 / (1 - n) == -1", "Solvable in 1 step,")]
    public void Any_model_takes_a_goal(string goal, string answer) => Assert.All(["explicit", "bdd"], engine =>
    {
        Outcome outcome = Excheck.RunOn(Counter, "solve", "--goal", goal, "--engine", engine);
        Assert.Equal(0, outcome.Code);
        Assert.Contains(answer, outcome.Output, StringComparison.Ordinal);
    });

    [Theory]
    [InlineData("no goal of its own")]
    [InlineData("goal:1:1: error: a goal is a condition on one state", "--goal", "F far")]
    [InlineData("division by zero", "--goal", "9 / (3 - n) == 7", "--engine", "explicit")]
    [InlineData("division by zero", "--goal", "9 / (3 - n) == 7", "--engine", "bdd")]
    [InlineData("need --engine bdd", "--goal", "far", "--engine", "explicit", "--sift")]
    [InlineData("forward, by-size or by-time", "--goal", "far", "--search", "sideways")]
    public void Bad_input_is_refused(string cause, params string[] options)
    {
        Outcome outcome = Excheck.RunOn(Counter, "solve", options);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("explicit")]
    [InlineData("bdd")]
    public void An_unfinished_search_proves_nothing(string engine)
    {
        const string Endless = "var n : 0..4000000000 = 0; agent P { action up when n < 4000000000 { n = n + 1; } }";
        Outcome outcome = Excheck.RunOn(Endless, "solve", "--goal", "n == 3999999999", "--engine", engine, "--timeout", "0.2", "--json");
        Assert.Equal((3, JsonValueKind.Null), (outcome.Code, outcome.Json.GetProperty("solvable").ValueKind));
    }

    [Fact]
    public void A_plan_has_a_report_and_replays_in_the_simulator()
    {
        using var scratch = new Cli.Scratch();
        string model = Paths.Example("puzzles/knights.puma");
        File.WriteAllText(scratch["plan.json"], Excheck.Run("solve", model, "--json", "--report", scratch["plan.html"]).Output);
        Assert.Contains("Solvable in 16 steps", File.ReadAllText(scratch["plan.html"]), StringComparison.Ordinal);
        Assert.EndsWith("16 steps.\n", Excheck.Run("simulate", model, "--replay", scratch["plan.json"], "--steps", "99").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_trace_draws_a_board_after_each_step_that_changes_it()
    {
        const string Lamps = "var lit[1..2, 0..1] : bool = false; var n : 0..3 = 0; agent P { action go when n < 3 { if n != 1 { lit[1 + n / 2, 1 - n / 2] = true; } n = n + 1; } }";
        Assert.StartsWith(
            """
            start  n = 0
                1  go  P  lit[1,1] = true, n = 1
                2  go  P  n = 2
                3  go  P  lit[2,0] = true, n = 3

                 start     step 1    step 3
            lit  0 1       0 1       0 1
              1  . .       . #       . #
              2  . .       . .       # .

            """,
            Excheck.RunOn(Lamps, "solve", "--goal", "n == 3").Output,
            StringComparison.Ordinal);
    }
}
