using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

/// <summary>Small good files of every format, from the examples and, where it is present, the corpus beside the checkout.</summary>
internal static class Samples
{
    private const int LargestBytes = 8_000;
    private const int MostPerFormat = 16;

    private static readonly Lazy<ILookup<string, SourceText>> ByFormat = new(() => Candidates().ToLookup(source => FormatName(source) ?? ""));

    public static TheoryData<string> Formats => [.. ModelReader.Formats.Select(format => format.Name)];

    /// <summary>Skips the calling test if there is none.</summary>
    public static List<SourceText> Of(string format)
    {
        SourceText[] all = [.. ByFormat.Value[format]];
        List<SourceText> samples = [.. all.Where((source, i) =>
            source.Name.StartsWith(Paths.Root, StringComparison.Ordinal) || i % (1 + (all.Length / MostPerFormat)) == 0).Where(IsGood)];
        Skip.If(samples.Count == 0 && !Directory.Exists(Corpus), "../shared is absent");
        Assert.NotEmpty(samples);
        return samples;
    }

    private static string Corpus => Path.GetFullPath(Path.Combine(Paths.Root, "..", "shared", "cases"));

    private static IEnumerable<SourceText> Candidates() => new[] { Paths.Example(""), Corpus }.Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        .Where(path => (path.EndsWith(".txt", StringComparison.Ordinal) || ModelReader.Formats.Any(format => format.Extension == Path.GetExtension(path)))
            && new FileInfo(path).Length < LargestBytes)
        .Select(ModelReader.Load);

    private static string? FormatName(SourceText source) =>
        ModelReader.Formats.FirstOrDefault(format => format.Extension == Path.GetExtension(source.Name))?.Name
        ?? ModelReader.Formats.FirstOrDefault(format => format.Recognizes(source.Text))?.Name;

    private static bool IsGood(SourceText source) => Record.Exception(() => ModelReader.Read(source, new ReadOptions())) is null;
}
