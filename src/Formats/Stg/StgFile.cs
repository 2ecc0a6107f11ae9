namespace ExplicitCheck.Formats;

/// <summary>A signal transition graph from a <c>.g</c> file. Each choice of specs gets a model of its own.</summary>
internal sealed class StgFile(SignalGraph graph, SignalEncoding encoding, Model model) : ModelFile(model)
{
    public SignalGraph Graph => graph;

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        SignalGraph graph = new StgReader(source).Read();
        var encoding = new SignalEncoding(graph);
        Spec[] specs = [NetEncoding.DeadlockFreedom, CircuitSpecs.Consistency(graph, encoding)];
        if (graph.Net.Transitions.Where((_, i) => graph.Edges[i] is null).FirstOrDefault() is not NetTransition dummy)
        {
            return new StgFile(graph, encoding, encoding.ModelFor([.. specs, CircuitSpecs.CompleteStateCoding(graph, encoding)]));
        }

        Diagnostic warning =
            dummy.Position.Warning($"complete state coding is not defined for a graph with a dummy transition such as {dummy.Name}, so there is no spec csc");
        return new StgFile(graph, encoding, encoding.ModelFor(specs) with { Warnings = [.. graph.Warnings, warning] });
    }

    public override Spec ReadFormula(string name, string text) => FormulaReader.Read(encoding.Vocabulary, name, text);

    public override Model WithSpecs(Model current, IReadOnlyList<Spec> specs) => encoding.ModelFor(specs);
}
