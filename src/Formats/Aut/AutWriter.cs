namespace ExplicitCheck.Formats.Aut;

/// <summary>A state graph for the tools that read Aldebaran files: CADP, mCRL2 and LTSmin.</summary>
internal sealed class AutWriter(Model model, LabelledGraph graph)
{
    private const string Entry = "init";

    private readonly HashSet<string> taken = [.. model.Events.Select(@event => @event.Label)];
    private readonly Dictionary<string, string> spellings = [];

    /// <summary>A sentence for each label that the lines so far could not keep.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The format has one initial state, so where a model has several, one more state leads to each of them.</summary>
    public IEnumerable<string> Lines()
    {
        int entries = graph.InitialCount > 1 ? graph.InitialCount : 0, root = entries > 0 ? graph.Count : 0;
        return Enumerable.Range(0, entries).Select(state => $"({root}, \"{Entry}\", {state})")
            .Concat(Enumerable.Range(0, graph.Count).SelectMany(
                state => graph.Edges(state).Where(edge => edge.IsKept), (state, edge) => $"({state}, \"{Spelling(edge.Label)}\", {edge.Target})"))
            .Prepend($"des ({root}, {graph.Transitions + entries}, {graph.Count + Math.Sign(entries)})");
    }

    /// <summary>The silent action is <c>tau</c> for mCRL2 and <c>i</c> for CADP.</summary>
    private bool IsReserved(string label) => label.Trim() is "tau" or "i" || (label == Entry && graph.InitialCount > 1);

    private string Spelling(string label)
    {
        string text = SafeText.Of(label).Replace('"', '\'');
        if (text == label && !IsReserved(label))
        {
            return label;
        }

        if (!spellings.TryGetValue(label, out string? spelling))
        {
            for (spelling = text; IsReserved(spelling) || !taken.Add(spelling);)
            {
                spelling += "_";
            }

            spellings[label] = spelling;
            Warnings.Add($"the action '{label}' is written as '{spelling}', since its own name would mean something else in this format");
        }

        return spelling;
    }
}
