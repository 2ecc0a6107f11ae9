namespace ExplicitCheck.Formats.Iis;

/// <summary>Parses a file with all that it imports. The declarations of another file stand where it is first imported.</summary>
internal sealed class Imports(Importer import, Problems problems)
{
    private readonly List<SourceText> open = [];
    private readonly HashSet<string> begun = [];
    private readonly List<DeclarationSyntax> declarations = [];
    private readonly HashSet<string> skippedNames = [];
    private long characters;
    private bool isDamaged;

    public List<ImportedFile> Files { get; } = [];

    public FileSyntax Parse(SourceText source)
    {
        Add(source);
        return new FileSyntax(source, declarations, skippedNames, isDamaged);
    }

    private void Add(SourceText source)
    {
        begun.Add(source.Name);
        open.Add(source);
        FileSyntax file = Parser.Parse(source, problems);
        skippedNames.UnionWith(file.SkippedNames);
        isDamaged |= file.IsDamaged;
        foreach (DeclarationSyntax declaration in file.Declarations)
        {
            if (declaration is ImportSyntax { Path: var path })
            {
                Add(source, path);
            }
            else
            {
                declarations.Add(declaration);
            }
        }

        open.RemoveAt(open.Count - 1);
    }

    private void Add(SourceText importer, Token path)
    {
        SourcePosition position = path.Span.Position;
        SourceText source;
        try
        {
            source = import(importer, path.Text);
        }
        catch (InputException refusal)
        {
            // Every name of that file would be reported as unknown.
            isDamaged = true;
            problems.Error(position, $"cannot import {refusal.Diagnostics[0].File}: {refusal.Diagnostics[0].Message}");
            return;
        }

        Files.Add(new ImportedFile(importer.Name, path.Text, source));
        if (open.FindIndex(file => file.Name == source.Name) is int first and >= 0)
        {
            problems.Error(position, $"these imports form a cycle: {string.Join(" -> ", open[first..].Append(source).Select(file => file.Name))}");
        }
        else if (!begun.Contains(source.Name))
        {
            problems.Require(open.Count, InputLimits.Nesting, "levels of nesting", position);
            problems.Require(characters += source.Text.Length, InputLimits.FileBytes, "characters in imported files", position);
            Add(source);
        }
    }
}
