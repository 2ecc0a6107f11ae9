using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Formats;

/// <summary>Reads the project's own language, which docs/models/language.md describes.</summary>
internal static class IisReader
{
    /// <summary>Whether the text opens as only this language does.</summary>
    public static bool Recognizes(string text)
    {
        var lexer = new Lexer(new TextSpan(new SourceText("", text), 0, text.Length), new Problems());
        Token first = lexer.Next(), second = lexer.Next(), third = lexer.Next();
        return first.Word switch
        {
            "agent" or "world" => second.IsName && third.Fixed is "{" or "[" or ",",
            "const" or "type" or "def" or "var" or "channel" or "spec" => second.IsName && third.Fixed is "=" or ":" or "[" or "(",
            "import" => second.Kind == TokenKind.Path,
            _ => false,
        };
    }

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        var problems = new Problems(options.Poll);
        var imports = new Imports(options.Import ?? new ImportedFiles().Import, problems);
        FileSyntax file = imports.Parse(source);
        if (file.IsDamaged)
        {
            problems.ThrowIfAny();
        }

        if (file.Declarations.Count == 0 && !problems.HasErrors)
        {
            throw new InputException(source.At(0).Error("the file declares nothing"));
        }

        var symbols = new SymbolTable(file, problems);
        return new IisFile(new ModelBuilder(symbols, problems).Build(options.Constants), symbols) { Imports = imports.Files };
    }

    /// <summary>Further formulas see the file's constants, types and definitions too.</summary>
    private sealed class IisFile(Model model, SymbolTable symbols) : ModelFile(model)
    {
        public override bool IsWrittenAsActions => true;

        public override Spec ReadFormula(string name, string text) => FormulaReader.Read(name, text, problems => new FileElaborator(symbols, problems));

        public override ValueParts? ReadValue(string text) =>
            FormulaReader.ReadValue(text, problems => new FileElaborator(symbols, problems));
    }
}
