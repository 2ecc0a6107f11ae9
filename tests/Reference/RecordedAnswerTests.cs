using System.Globalization;
using System.Text.Json;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Reference;

/// <summary>The references are themselves held to the answers that an independent checker recorded.</summary>
public class RecordedAnswerTests
{
    [SkippableTheory]
    [InlineData("models", 10_000)]
    [InlineData("cases/por", 10_000)]
    [InlineData("cases/data", 1_000)]
    public void The_text_checker_gives_the_recorded_answers(string folder, int states) => Assert.All(Recorded(folder, states), answer =>
    {
        var model = new TextModel(File.ReadAllText(answer.Path), answer.Constants);
        var checker = new TextChecker(model);

        Assert.Null(checker.Fault);
        Assert.Equal((answer.States, answer.HasDeadlock), (checker.Space.Count, checker.Space.Deadlocks > 0));
        Assert.Equal(answer.Verdicts, model.File.OfKind("spec").Select(spec => checker.Holds(spec[0])!.Value));
    });

    [SkippableTheory]
    [InlineData("models")]
    [InlineData("cases/por")]
    public void The_reference_checker_gives_the_recorded_answers(string folder) => Assert.All(Recorded(folder, 10_000), answer =>
    {
        var options =
            new ReadOptions { Constants = answer.Constants.ToDictionary(pair => pair.Key, pair => pair.Value.ToString(CultureInfo.InvariantCulture)) };
        Model model = ModelReader.Read(ModelReader.Load(answer.Path), options).Model;
        var checker = new ReferenceChecker(model);

        Assert.Equal((answer.States, answer.HasDeadlock), (checker.Space.Count, checker.Space.Deadlocks > 0));
        Assert.Equal(answer.Verdicts, model.Specs.Select(spec => checker.Holds(spec.Formula)));
    });

    [Theory]
    [InlineData("", false)]
    [InlineData("fairness weak Taker, Blinker;", false)]
    [InlineData("fairness weak Blinker; fairness strong Taker;", true)]
    [InlineData("fairness strong Taker;", false)]
    [InlineData("fairness Blinker.on; fairness strong Taker;", true)]
    public void Only_strong_fairness_serves_an_agent_that_is_enabled_now_and_then(string fairness, bool isServed)
    {
        var checker = new TextChecker(new TextModel($$"""
            agent Blinker { var on : bool = false; action blink { on = !on; } }
            agent Idler { action idle; }
            agent Taker { var done : bool = false; action take when Blinker.on && !done { done = true; } }
            {{fairness}}
            """));

        Assert.Equal(isServed, checker.Holds(TreeParser.Formula("F Taker.done")));
    }

    /// <summary>Those with fewer states than a limit, which EXCHECK_SLOW raises.</summary>
    private static List<Answer> Recorded(string folder, int states)
    {
        states = Environment.GetEnvironmentVariable("EXCHECK_SLOW") is null ? states : 10_000;
        using var recorded = JsonDocument.Parse(File.ReadAllText(Paths.Shared($"{folder}/expected.json")));
        List<Answer> answers = [.. recorded.RootElement.EnumerateArray().Select(entry => new Answer(
            Paths.Shared($"{folder}/{entry.GetProperty("file")}"),
            entry.GetProperty("defines").EnumerateObject().ToDictionary(
                constant => constant.Name,
                constant => constant.Value.ValueKind == JsonValueKind.Number ? constant.Value.GetInt64() : constant.Value.GetBoolean() ? 1 : 0),
            int.Parse(entry.GetProperty("states").GetString()!, CultureInfo.InvariantCulture),
            entry.GetProperty("deadlock").GetBoolean(),
            entry.GetProperty("verdicts").Deserialize<bool[]>()!)).Where(answer => answer.States < states)];
        Assert.NotEmpty(answers);
        return answers;
    }

    private sealed record Answer(string Path, Dictionary<string, long> Constants, int States, bool HasDeadlock, bool[] Verdicts);
}
