using System.Text.Json;

namespace ExplicitCheck.Tests.Ispl;

/// <summary>A file with what MCMAS 1.3.0 made of it.</summary>
/// <param name="Verdicts">A T or an F for each formula; null if MCMAS refuses the file.</param>
internal sealed record IsplCase(string File, string? Verdicts, long States, bool IsDoubtful, JsonElement Entry)
{
    public string Path => Paths.Shared($"cases/ispl/{File}");

    public override string ToString() => File;
}

internal static class IsplCorpus
{
    public static IReadOnlyList<IsplCase> All =>
        [.. JsonElement.Parse(File.ReadAllText(Paths.Shared("cases/ispl/expected.json"))).EnumerateArray().Select(CaseOf)];

    public static IEnumerable<IsplCase> Answered => All.Where(entry => entry is { Verdicts: not null, IsDoubtful: false });

    public static string Letters(IEnumerable<bool> verdicts) => string.Concat(verdicts.Select(holds => holds ? 'T' : 'F'));

    /// <summary>The verdicts of one engine, which must not give way to the other.</summary>
    public static string Verdicts(LoadedModel model, Engine engine) => string.Concat(
        Checker.Check(model, new CheckOptions { Engine = engine, Threads = 1 }).Select(result =>
            result.Run.Engine != engine || result.Run.Verdict == Verdict.Unknown ? $"({result.Run.Reason})" : result.Run.Verdict == Verdict.Holds ? "T" : "F"));

    public static long States(LoadedModel model, Engine engine) => (long)Checker.Explore(model, new CheckOptions { Engine = engine, Threads = 1 }).States;

    private static IsplCase CaseOf(JsonElement entry) => new(
        entry.GetProperty("file").GetString()!,
        entry.TryGetProperty("verdicts", out JsonElement verdicts) ? Letters(verdicts.EnumerateArray().Select(verdict => verdict.GetBoolean())) : null,
        entry.TryGetProperty("distinct_states", out JsonElement states)
            ? long.Parse(states.GetString()!, System.Globalization.CultureInfo.InvariantCulture)
            : 0,
        entry.TryGetProperty("doubtful", out _),
        entry);
}
