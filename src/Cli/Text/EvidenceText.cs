namespace ExplicitCheck.Cli;

/// <summary>Evidence as a tree: each node is a claim about a formula, then the run or the look-alike states that show it.</summary>
internal sealed class EvidenceText(Screen screen, bool showsAll)
{
    /// <summary>Deeper nodes are indented no further, so that a long chain still fits on a screen.</summary>
    private const int WidestMargin = 38;

    private const int LabelWidth = 9;

    private readonly TraceText traces = new(screen, showsAll);

    public void Write(Evidence evidence, string margin)
    {
        Stack<Node> pending = [];
        pending.Push(new Node(evidence, margin, margin, StepsBefore: 0, Place: null));
        while (pending.TryPop(out Node? node))
        {
            Write(node);
            IReadOnlyList<Evidence> children = node.Evidence.Children;
            for (int i = children.Count - 1; i >= 0; i--)
            {
                pending.Push(Child(node, children[i], isLast: i == children.Count - 1));
            }
        }
    }

    private static Node Child(Node parent, Evidence child, bool isLast)
    {
        string margin = parent.Margin.Length > WidestMargin ? parent.Margin[..^3] : parent.Margin;
        IReadOnlyList<LookAlike> lookAlikes = parent.Evidence.LookAlikes;
        int stepsBefore = lookAlikes.Count > 0 ? lookAlikes[^1].Run.Steps.Count : parent.StepsBefore + (child.AfterSteps ?? 0);
        string place = lookAlikes.Count > 0 ? "In that state: "
            : child.AfterSteps is null ? ""
            : stepsBefore == 0 ? "At the start: "
            : $"After step {stepsBefore}: ";
        return new Node(child, margin + (isLast ? "└─ " : "├─ "), margin + (isLast ? "   " : "│  "), stepsBefore, place);
    }

    private void Write(Node node)
    {
        Evidence evidence = node.Evidence;
        string margin = node.Margin + (evidence.Children.Count > 0 ? "│ " : "  ");
        var guides = new Line(margin, Palette.Faint);
        screen.WriteWrapped(new Line(node.Branch, Palette.Faint), new Line(node.Place ?? "", Palette.Strong).AddWords(evidence.Summary), guides);
        traces.Write(evidence.Run ?? new Trace(evidence.State, [], null), margin, showsStart: node.Place is null, node.StepsBefore);
        new StrategyText(screen, showsAll).Write(evidence.Strategy ?? [], margin);
        foreach (LookAlike lookAlike in evidence.LookAlikes)
        {
            Write(lookAlike, margin);
        }
    }

    private void Write(LookAlike lookAlike, string margin)
    {
        var guides = new Line(margin, Palette.Faint);
        string agents = string.Join(", ", lookAlike.Agents);
        screen.WriteWrapped(
            guides, new Line().AddWords(agents == "" ? "That state" : "A state that looks the same to ").AddWords(agents, Palette.Accent).Add(":"), guides);
        if (agents != "")
        {
            WriteValues(lookAlike.Agents.Count == 1 ? "sees" : "see", lookAlike.Sees, guides);
        }

        WriteValues("differs", lookAlike.Differences, guides);
        screen.WriteLine(new Line().Add(guides).Add(lookAlike.Run.Steps.Count == 0 ? "  It is an initial state:" : "  A run that leads there:"));
        traces.Write(lookAlike.Run, margin + "  ");
    }

    private void WriteValues(string label, IReadOnlyList<VariableValue> values, Line guides) => screen.WriteList(
        new Line().Add(guides).Add("  " + label.PadRight(LabelWidth), Palette.Faint),
        values.Count > 0 ? traces.Values(values) : new Line("nothing"),
        guides);

    /// <param name="Evidence">What to show.</param>
    /// <param name="Branch">What stands before its first row.</param>
    /// <param name="Margin">What stands before its other rows and its children.</param>
    /// <param name="StepsBefore">The steps from an initial state to its state, so that its run goes on counting from there.</param>
    /// <param name="Place">Words that say where its state is; null for the root, whose state is listed.</param>
    private sealed record Node(Evidence Evidence, string Branch, string Margin, int StepsBefore, string? Place);
}
