using System.Text;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

/// <summary>A file as people save it gives the same model as a clean one, in every format.</summary>
public sealed class SavedFileTests : IDisposable
{
    private static readonly (string Name, Func<string, byte[]> Save)[] Ways =
    [
        ("UTF-8 with a mark", text => Marked(Encoding.UTF8, text)),
        ("UTF-16", text => Marked(Encoding.Unicode, text)),
        ("UTF-16, big-endian", text => Marked(Encoding.BigEndianUnicode, text)),
        ("UTF-16 without a mark", Encoding.Unicode.GetBytes),
        ("UTF-32", text => Marked(Encoding.UTF32, text)),
        ("Windows line ends", text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n"))),
        ("classic Mac line ends", text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r"))),
        ("no-break spaces", text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0'))),
        ("no-break spaces in a legacy code page", text => Encoding.Latin1.GetBytes(text.Replace(' ', '\u00A0'))),
        ("no last line end", text => Encoding.UTF8.GetBytes(text.TrimEnd())),
        ("a blank first line", text => Encoding.UTF8.GetBytes("\n" + text)),
        ("an end-of-file character", text => Encoding.UTF8.GetBytes(text + "\u001A")),
    ];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("saved files ");

    public void Dispose() => folder.Delete(recursive: true);

    [SkippableTheory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void Every_way_to_save_a_file_gives_the_same_model(string format)
    {
        foreach (SourceText sample in Samples.Of(format).Take(3))
        {
            string clean = Describe(sample);
            foreach ((string name, Func<string, byte[]> save) in Ways)
            {
                string path = Write("My Model" + Path.GetExtension(sample.Name).ToUpperInvariant(), save(sample.Text));
                Assert.Equal((name, clean), (name, Describe(ModelReader.Load(path))));
            }
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void The_content_tells_the_format_of_a_file_without_an_extension(string format) =>
        Assert.All(Samples.Of(format), sample => Assert.Equal(format, ModelReader.FormatOf(new SourceText("model", sample.Text), null).Name));

    [Fact]
    public void A_legacy_code_page_keeps_the_places_of_errors()
    {
        string path = Write("model.iis", Encoding.Latin1.GetBytes("// Zürich\r\n/* é */ var x : bol;"));
        Diagnostic error = Assert.Single(Assert.Throws<InputException>(() => LoadedModel.Load(path)).Diagnostics);
        Assert.Equal((2, 17, "/* é */ var x : bol;"), (error.Line, error.Column, error.LineText));
    }

    [Fact]
    public void What_is_no_model_file_is_refused_with_the_cause()
    {
        string large = Write("large.iis", []);
        using (FileStream file = File.OpenWrite(large))
        {
            file.SetLength(InputLimits.FileBytes + 1L);
        }

        AssertRefused(large, "larger than the limit of 64 MB");
        AssertRefused(Path.Combine(folder.FullName, "missing.iis"), "no such file");
        AssertRefused(folder.FullName, "a directory");
        AssertRefused(Write("archive.iis", [0x50, 0x4B, 3, 4, 20, 0, 8, 8, 9, 9]), "a binary file");
        AssertRefused(Write("empty", []), "the file is empty");
        AssertRefused(Write("notes.txt", "Dear reader,"u8.ToArray()), "give --format");
    }

    private static void AssertRefused(string path, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => LoadedModel.Load(path)).Message, StringComparison.Ordinal);

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

    private static string Describe(SourceText source)
    {
        Model model = ModelReader.Read(source, new ReadOptions()).Model;
        return string.Join('\n', [
            .. model.Variables.Select(variable => $"{variable} {variable.Domain} {variable.Initial}"),
            .. model.Events.Select(@event => $"{@event} {string.Join(' ', @event.Guard.Concat(@event.Clauses.SelectMany(clause => clause.Body).Evaluates()))}"),
            .. model.Specs.Select(spec => $"{spec.Name} {spec.Text} {spec.Formula}"),
        ]);
    }

    private string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
