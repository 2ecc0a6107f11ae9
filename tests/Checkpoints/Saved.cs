using System.Text.Json;
using ExplicitCheck.Checking;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>What tests want to know of a checkpoint's directory, and of a run that used it.</summary>
internal static class Saved
{
    public static IReadOnlyList<LogEntry> Logs(string directory) =>
        Path.Combine(directory, "manifest") is var path && File.Exists(path) ? Manifest.Read(File.ReadAllBytes(path)).Logs : [];

    /// <summary>The transitions that a resumed run need not take again.</summary>
    public static long Transitions(string directory) => Logs(directory).Sum(log => log.Position.Transitions);

    public static string[] Contents(string directory) =>
        [.. Directory.GetFiles(directory).Order().Select(file => $"{file} {Convert.ToBase64String(File.ReadAllBytes(file))}")];

    /// <summary>The exit code, with the counts or each spec's verdict and counts.</summary>
    public static string Findings(this Outcome outcome) => $"{outcome.Code}: " + (outcome.Json.TryGetProperty("specs", out _)
        ? string.Join("; ", outcome.Specs.Select(spec => Fields(spec, "name", "verdict", "por", "states", "transitions")))
        : Fields(outcome.Json, "states", "transitions", "deadlocks"));

    private static string Fields(JsonElement json, params string[] names) => string.Join(' ', names.Select(name => json.Text(name)));
}
