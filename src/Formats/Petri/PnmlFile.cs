namespace ExplicitCheck.Formats;

/// <summary>A net from a PNML file. Its specs are the properties given beside it, or else freedom from deadlock.</summary>
internal sealed class PnmlFile(Model model) : ModelFile(model)
{
    private const string FinalName = "final_marking";

    /// <summary>The files that Snoopy, GreatSPN and CPN Tools keep for themselves count, so that they are refused with advice.</summary>
    public static bool Recognizes(string text) => text.AsSpan().TrimStart().StartsWith('<')
        && ((string[])["pnml", "<Snoopy", "<gspn", "<cpnet"]).Any(sign => text.Contains(sign, StringComparison.Ordinal));

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        Net net = PnmlReader.Read(source, options.Constants);
        var encoding = new NetEncoding(net);
        var names = new NetNames(net, encoding);
        Expression? final = net.FinalMarkings.Count == 0 ? null : Expressions.Any(net.FinalMarkings.Select(encoding.Is));
        return new PnmlFile(new Model
        {
            Position = net.Position,
            Variables = encoding.Places,
            Agents = [],
            Events = encoding.Events(),
            Final = final,
            Definitions =
            [
                .. final is null || names.Places.ContainsKey(FinalName) ? [] : (Definition[])[new(FinalName, final, Domain.Boolean)],
                .. names.Definitions,
            ],
            Captions = names.Captions,
            Specs = options.Properties is null ? [DeadlockFreedom(final)] : new PropertyReader(names).Read(options.Properties),
            Warnings = [.. net.Warnings, .. names.Warnings],
        });
    }

    public override Spec ReadFormula(string name, string text)
    {
        Spec spec = base.ReadFormula(name, text);

        // An implicit A shares the text of its operand. So "X p" is LTL, and "AX p" is CTL.
        bool isLinear = spec.Formula is Quantified { Text: not null } top && top.Text == top.Path.Text;
        return spec with { Formula = isLinear ? spec.Formula.MapChildren(MaximalPaths.Rewrite) : MaximalPaths.Rewrite(spec.Formula) };
    }

    /// <summary>A final marking is an intended end, so only the other dead markings count.</summary>
    private static Spec DeadlockFreedom(Expression? final) => final is null ? NetEncoding.DeadlockFreedom : NetEncoding.DeadlockFreedom with
    {
        Text = $"G (deadlock -> {FinalName})",
        Formula = Formulas.ForAll(Formulas.Always(
            Formulas.Implies(new Deadlock(), new Atom(final) { Text = FinalName }) with { Text = $"deadlock -> {FinalName}" })),
    };
}
