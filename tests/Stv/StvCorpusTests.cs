using System.Text.Json;

namespace ExplicitCheck.Tests.Stv;

public class StvCorpusTests
{
    [SkippableFact]
    public void EveryFileHasItsRecordedSize()
    {
        Assert.Equal(69, StvCorpus.Counts.Count);
        Assert.All(StvCorpus.Counts, entry =>
        {
            Exploration found = Checker.Explore(StvCorpus.Load(entry), new CheckOptions { Engine = Engine.Explicit });
            string file = StvCorpus.FileOf(entry);
            Assert.Equal(
                $"{file} {entry.GetProperty("states")} {Recorded(entry, "transitions") ?? $"{found.Transitions}"} {entry.GetProperty("deadlocks")}",
                $"{file} {found.States} {found.Transitions} {found.Deadlocks}");
        });
    }

    [SkippableTheory]
    [InlineData(Engine.Explicit, Reduction.None)]
    [InlineData(Engine.Explicit, Reduction.Ample)]
    [InlineData(Engine.Explicit, Reduction.Stubborn)]
    [InlineData(Engine.Explicit, Reduction.Auto)]
    [InlineData(Engine.Bdd, Reduction.None)]
    public void KnowledgeAndInvariantsHaveTheirRecordedVerdicts(Engine engine, Reduction reduction)
    {
        Assert.Equal(8, StvCorpus.Knowledge.Count);
        Assert.All(StvCorpus.Knowledge, entry =>
        {
            string[] formulas =
            [
                $"G (({entry.GetProperty("p")}) -> K({entry.GetProperty("agent")}, {entry.GetProperty("q")}))",
                $"G ({entry.GetProperty("invariant")})",
            ];
            var results = Checker.Check(StvCorpus.Load(entry).WithSpecs([], formulas), new CheckOptions { Engine = engine, Reduction = reduction });
            Assert.Equal([VerdictOf(entry, "holds"), VerdictOf(entry, "invariant_holds")], results.Select(result => result.Run.Verdict));
        });
    }

    [SkippableFact]
    public void FormulasWithoutACoalitionHaveTheirConfirmedVerdicts()
    {
        JsonElement[] entries =
        [
            .. StvCorpus.Counts.Where(entry => Recorded(entry, "verdict_check") == "confirmed"
                && Recorded(entry, "formula") is string formula
                && (!formula.StartsWith("<<", StringComparison.Ordinal) || formula.StartsWith("<<>>", StringComparison.Ordinal))),
        ];
        Assert.Equal(4, entries.Length);
        Assert.All(entries, entry => Assert.Equal(VerdictOf(entry, "verdict"), Checker.Check(StvCorpus.Load(entry)).Single().Run.Verdict));
    }

    [SkippableFact]
    public void OnlyTheFormulasThatStvAbortsOnAreMalformed() => Assert.Equal(
        ["inputErrors/IncorrectVariable.txt", "misc/tt_33.txt"],
        StvCorpus.Counts.Where(entry => StvCorpus.Load(entry).Warnings.Any(warning => warning.Message.Contains("own formula", StringComparison.Ordinal)))
            .Select(StvCorpus.FileOf));

    [SkippableFact]
    public void ReadingANeighboursVariableIsReported() => Assert.Contains(
        LoadedModel.Load(Paths.Shared("cases/stv/sai/SAI2Agents.txt")).Warnings,
        warning => warning.Message.StartsWith("agent AI1 has no variable 'AI2_", StringComparison.Ordinal));

    private static string? Recorded(JsonElement entry, string field) => entry.TryGetProperty(field, out JsonElement value) ? value.GetString() : null;

    private static Verdict VerdictOf(JsonElement entry, string field) => entry.GetProperty(field).GetBoolean() ? Verdict.Holds : Verdict.Fails;
}
