using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Formats;

/// <summary>Reads a formula in the syntax of the language, against a model of any format.</summary>
internal static class FormulaReader
{
    /// <summary>The formula may name the model's variables, arrays, agents and <see cref="Model.Definitions"/>.</summary>
    /// <param name="name">The name of the spec, which also stands for the file in messages.</param>
    /// <exception cref="InputException">The formula is malformed, or names what the model lacks.</exception>
    public static Spec Read(Model model, string name, string text) => Read(name, text, problems => new ModelElaborator(model, problems));

    public static Spec Read(string name, string text, Func<Problems, Elaborator> newElaborator) => DeepStack.Run(() =>
    {
        SourceText source = SourceFiles.Clean(new SourceText(name, text));
        var problems = new Problems();
        ExpressionSyntax? syntax = ExpressionParser.ParseFormula(source, problems);
        Elaborator elaborator = newElaborator(problems);
        Formula? formula = syntax is null ? null : elaborator.Spec(syntax);
        problems.ThrowIfAny();
        return new Spec(name, Quotation.Of(syntax!.Span)!, formula!, syntax.Span.Position) { Premises = elaborator.Premises };
    });

    public static ValueParts? ReadValue(Model model, string text) => ReadValue(text, problems => new ModelElaborator(model, problems));

    public static ValueParts? ReadValue(string text, Func<Problems, Elaborator> newElaborator) => DeepStack.Run(() =>
    {
        var problems = new Problems();
        Elaborator elaborator = newElaborator(problems);
        ExpressionSyntax? syntax = ExpressionParser.ParseFormula(SourceFiles.Clean(new SourceText("formula", text)), problems);
        Term term = syntax is null ? Term.Unknown : elaborator.TermOfSpec(syntax);
        ValueParts? value = term is FormulaTerm or ValueTerm { Type: null or { Kind: DomainKind.Boolean } } ? null : elaborator.PartsOf(term, syntax!.Span);
        return problems.HasErrors ? null : value;
    });
}
