using System.Text.Json;

namespace ExplicitCheck.Tests.Por;

/// <summary>The answers of an independent checker, under every reduction, with and without the audit.</summary>
public class RecordedVerdictTests
{
    [SkippableTheory]
    [InlineData("models", false)]
    [InlineData("models", true)]
    [InlineData("cases/por", false)]
    [InlineData("cases/por", true)]
    public void Every_reduction_gives_the_recorded_verdicts(string folder, bool audit) => Assert.All(Entries($"{folder}/expected.json"), entry =>
    {
        var options = new LoadOptions
        {
            Constants = entry.GetProperty("defines").EnumerateObject()
            .ToDictionary(define => define.Name, define => define.Value.ToString())
        };
        LoadedModel model = LoadedModel.Load(Paths.Shared($"{folder}/{entry.GetProperty("file")}"), options);
        AssertVerdicts(model, entry.GetProperty("verdicts").EnumerateArray(), audit);
    });

    [SkippableFact]
    public void Every_reduction_gives_the_recorded_verdicts_on_STV_protocols() => Assert.All(Entries("cases/stv/knowledge.json"), entry =>
    {
        string knows = $"G ({entry.GetProperty("p")} -> K({entry.GetProperty("agent")}, {entry.GetProperty("q")}))";
        LoadedModel model =
            LoadedModel.Load(Paths.Shared($"cases/stv/{entry.GetProperty("file")}")).WithSpecs([], [knows, $"G ({entry.GetProperty("invariant")})"]);
        AssertVerdicts(model, [entry.GetProperty("holds"), entry.GetProperty("invariant_holds")], audit: false);
    });

    private static JsonElement[] Entries(string path) => JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Paths.Shared(path)))!;

    private static void AssertVerdicts(LoadedModel model, IEnumerable<JsonElement> recorded, bool audit) =>
        Assert.All(Cases.Reductions, reduction => Assert.Equal(
        recorded.Select(holds => holds.GetBoolean() ? Verdict.Holds : Verdict.Fails),
        Checker.Check(model, Cases.Options(reduction, audit)).Select(spec => spec.Run.Verdict)));
}
