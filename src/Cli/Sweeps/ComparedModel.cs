using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>One of the models of a comparison.</summary>
/// <param name="Failure">Why it has no runs, if it could not be read or has a fault.</param>
internal sealed record ComparedModel(string File, IReadOnlyList<Comparison> Comparisons, IReadOnlyList<Diagnostic> Warnings, Failure? Failure = null)
{
    public ExitCode Code => Failure?.Code ?? Comparisons.ToExitCode();

    /// <summary>The files that are named, and the models below the folders that are.</summary>
    public static string[] FilesOf(IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => Directory.Exists(path) ? Below(path) : [path]).DistinctBy(Path.GetFullPath)];

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("file", File);
        json.WriteComparisons(Comparisons);
        if (Failure is null)
        {
            json.WriteDiagnostics(Warnings);
        }

        Failure?.WriteJson(json);
    }

    /// <summary>A link to a folder is not followed, since it may lead round in a circle.</summary>
    private static IEnumerable<string> Below(string folder)
    {
        try
        {
            return [.. Directory.GetFileSystemEntries(folder).Where(entry => !Path.GetFileName(entry).StartsWith('.')).Order(StringComparer.Ordinal)
                .SelectMany(entry => Directory.Exists(entry) && new DirectoryInfo(entry).LinkTarget is null ? Below(entry)
                    : IsModel(entry) ? [entry]
                    : [])];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"the folder {folder} cannot be listed");
        }
    }

    private static bool IsModel(string file)
    {
        try
        {
            return ModelReader.OfExtension(file) is not null || (file.EndsWith(".txt", StringComparison.OrdinalIgnoreCase)
                && Disk.Identity(file) is not { IsSpecial: true } && ModelReader.Recognize(ModelReader.Load(file)) is not null);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
