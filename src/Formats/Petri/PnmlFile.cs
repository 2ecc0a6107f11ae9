namespace ExplicitCheck.Formats;

/// <summary>A net from a PNML file. Its specs are the properties given beside it, or else freedom from deadlock.</summary>
internal sealed class PnmlFile(Model model) : ModelFile(model)
{
    public static bool Recognizes(string text) => text.AsSpan().TrimStart().StartsWith('<') && text.Contains("pnml", StringComparison.Ordinal);

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        Net net = PnmlReader.Read(source);
        var encoding = new NetEncoding(net);
        var model = new Model
        {
            Position = net.Position,
            Variables = encoding.Places,
            Agents = [],
            Events = encoding.Events(),
            Definitions = [.. net.Transitions.Select(transition => new Definition(NetEncoding.EnabledName(transition.Name), encoding.Enabled(transition), Domain.Boolean))],
        };
        return new PnmlFile(model with { Specs = options.Properties is null ? [NetEncoding.DeadlockFreedom] : new PropertyReader(model).Read(options.Properties) });
    }

    public override Spec ReadFormula(string name, string text)
    {
        Spec spec = base.ReadFormula(name, text);

        // An implicit A shares the text of its operand. So "X p" is LTL, and "AX p" is CTL.
        bool isLinear = spec.Formula is Quantified { Text: not null } top && top.Text == top.Path.Text;
        return spec with { Formula = isLinear ? spec.Formula.MapChildren(MaximalPaths.Rewrite) : MaximalPaths.Rewrite(spec.Formula) };
    }
}
