using System.Text.Json;

namespace ExplicitCheck.Tests.Stv;

/// <summary>The files that come with STV, and their recorded answers.</summary>
internal static class StvCorpus
{
    public static IReadOnlyList<JsonElement> Counts => Entries("expected.json");

    public static IReadOnlyList<JsonElement> Knowledge => Entries("knowledge.json");

    public static string FileOf(JsonElement entry) => entry.GetProperty("file").GetString()!;

    public static LoadedModel Load(JsonElement entry) => LoadedModel.Load(Paths.Shared($"cases/stv/{FileOf(entry)}"));

    private static JsonElement[] Entries(string name) => [.. JsonElement.Parse(File.ReadAllText(Paths.Shared($"cases/stv/{name}"))).EnumerateArray()];
}
