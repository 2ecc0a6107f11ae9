namespace ExplicitCheck.Formats;

/// <summary>The way from a file of any format to its model.</summary>
internal static class ModelReader
{
    /// <summary>A text without a known extension goes to the first format that recognizes it.</summary>
    public static IReadOnlyList<ModelFormat> Formats { get; } =
    [
        new("pnml", ".pnml", PnmlFile.Recognizes, PnmlFile.Read) { Comments = CommentSyntax.Xml, HasConstants = true, HasProperties = true },
        new("g", ".g", StgReader.Recognizes, StgFile.Read) { Comments = CommentSyntax.Hash },
        new("ispl", ".ispl", Ispl.IsplReader.Recognizes, Ispl.IsplReader.Read) { Comments = CommentSyntax.Dashes },
        new("puma", ".puma", Puma.PumaReader.Recognizes, (source, _) => Puma.PumaReader.Read(source)) { Comments = CommentSyntax.Slashes },
        new("stv", null, Stv.StvReader.Recognizes, Stv.StvReader.Read) { Comments = CommentSyntax.Hash },
        new("iis", ".iis", IisReader.Recognizes, IisReader.Read) { Comments = CommentSyntax.Iis, HasConstants = true },
    ];

    /// <exception cref="InputException">The file is missing, unreadable, too large or no text.</exception>
    public static SourceText Load(string path) => SourceFiles.Load(path);

    /// <exception cref="InputException">The text is no model.</exception>
    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        source = SourceFiles.Clean(source);
        ModelFormat format = FormatOf(source, options.Format);
        if (!format.HasConstants && options.Constants.Count > 0)
        {
            throw new InputException(source.At(0).Error($"there is no constant '{options.Constants.Keys.First()}' to set: the {format.Name} format has none"));
        }

        if (!format.HasProperties && options.Properties is not null)
        {
            throw new InputException(source.At(0).Error($"a file of properties goes with a PNML net, not with the {format.Name} format"));
        }

        return DeepStack.Run(() => format.Read(source, options));
    }

    /// <summary>The format that is asked for, else that of the extension, else that of the content.</summary>
    public static ModelFormat FormatOf(SourceText source, string? name)
    {
        if (name is not null)
        {
            return Formats.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(source.At(0).Error($"unknown format '{name}'; the formats are {Names()}"));
        }

        return Recognize(source)
            ?? throw new InputException(source.At(0).Error(string.IsNullOrWhiteSpace(source.Text)
                ? "the file is empty"
                : $"neither the file's extension nor its content tells its format; give --format with one of {Names()}"));
    }

    public static ModelFormat? Recognize(SourceText source) => OfExtension(source.Name) ?? Formats.FirstOrDefault(format => format.Recognizes(source.Text));

    public static ModelFormat? OfExtension(string path) =>
        Formats.FirstOrDefault(format => format.Extension is not null && path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static string Names() => string.Join(", ", Formats.Select(format => format.Name));
}
