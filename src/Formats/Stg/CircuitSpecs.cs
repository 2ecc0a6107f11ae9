namespace ExplicitCheck.Formats;

/// <summary>What every signal transition graph is checked for, as ordinary formulas, so that every engine and its evidence serve.</summary>
internal static class CircuitSpecs
{
    public const string ConsistencyName = "consistent";

    /// <summary>No rise is enabled while its signal is high, and no fall while it is low.</summary>
    public static Spec Consistency(SignalGraph graph, SignalEncoding encoding) =>
        Invariant(ConsistencyName, "consistency", "the rises and falls of each signal alternate", Alternation(graph, encoding));

    /// <summary>Whoever sees only the levels knows which outputs and internal signals are enabled. Without consistency the levels mean nothing.</summary>
    public static Spec CompleteStateCoding(SignalGraph graph, SignalEncoding encoding) => Invariant(
        "csc",
        "complete state coding",
        "the signals are consistent, and their levels tell which outputs and internal signals are enabled",
        Alternation(graph, encoding).Concat(
            from signal in graph.Signals
            where signal.Kind != SignalKind.Input
            let enabled = new Atom(encoding.Enabled(signal)) { Text = NetEncoding.EnabledName(Iis.Spellings.Quote(signal.Name)) }
            select Formulas.Implies(enabled, Formulas.Knows(encoding.Circuit, enabled)) with { Text = $"{enabled} -> K({encoding.Circuit}, {enabled})" }));

    private static IEnumerable<Formula> Alternation(SignalGraph graph, SignalEncoding encoding) =>
        from edge in graph.Edges.OfType<SignalEdge>().Distinct()
        where edge.Direction != EdgeDirection.Toggle
        let isRise = edge.Direction == EdgeDirection.Rise
        let level = encoding.Level(edge.Signal)
        select new Atom(Expressions.Any(Expressions.Not(encoding.Enabled(edge.Signal, edge.Direction)), isRise ? Expressions.Not(level) : level))
        {
            Text = $"{NetEncoding.EnabledName(Iis.Spellings.Quote(edge.Name))} -> {(isRise ? "!" : "")}{Iis.Spellings.Quote(edge.Signal.Name)}",
        };

    private static Spec Invariant(string name, string property, string text, IEnumerable<Formula> conjuncts) =>
        new(name, text, Formulas.ForAll(Formulas.Always(new Conjunction([.. conjuncts.DefaultIfEmpty(Formulas.True)]) { Text = property })));
}
