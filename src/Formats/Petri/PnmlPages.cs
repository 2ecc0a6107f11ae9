namespace ExplicitCheck.Formats;

/// <summary>Flattens one <c>net</c> element, with its pages, references and subprocesses. Ids mean something only within it.</summary>
/// <param name="declare">Makes the place or transition that an element stands for.</param>
internal sealed class PnmlPages(PnmlNodes net, Func<XmlTree, PnmlNode> declare)
{
    private static readonly string[] Parts = ["page", "place", "transition", "arc", "referencePlace", "referenceTransition", "finalmarkings"];

    private readonly Dictionary<string, PnmlNode> nodes = [];
    private readonly Dictionary<string, XmlTree> references = [];
    private readonly List<XmlTree> arcs = [], finalMarkings = [];
    private readonly Queue<XmlTree> subprocesses = [];

    public void Read(XmlTree element)
    {
        Collect(element, []);
        while (subprocesses.TryDequeue(out XmlTree? page))
        {
            Expand(page);
        }

        arcs.ForEach(Connect);
        finalMarkings.ForEach(ReadFinalMarkings);
    }

    /// <param name="border">The places around a subprocess that it has yet to draw again.</param>
    private void Collect(XmlTree page, HashSet<string> border)
    {
        _ = new PnmlLabels(page, page.Name == "net" ? ["type", "active"] : [], isContainer: true);
        foreach (XmlTree element in page.Children)
        {
            switch (element.Name)
            {
                case "page" when element.Children.Exists(child => child.Name == "net"):
                    subprocesses.Enqueue(element);
                    break;
                case "page":
                    Collect(element, border);
                    break;
                case "arc" or "inputArc" or "outputArc" or "inhibitorArc" or "transportArc":
                    arcs.Add(element);
                    break;
                case "place" when border.Remove(element.Required("id")):
                    net.Repeat(element, Resolve(element, "id").Place);
                    break;
                case "place" or "transition":
                    nodes.Add(NewId(element), declare(element));
                    break;
                case "referencePlace" or "referenceTransition":
                    _ = new PnmlLabels(element, ["ref"]);
                    references.Add(NewId(element), element);
                    break;
                case "finalmarkings" or "finalMarkings":
                    finalMarkings.Add(element);
                    break;
                case "token" or "tokenclass" or "definition" or "stategroup":
                    // PIPE declares these, and writes their values again wherever they count.
                    break;
                default:
                    PnmlLabels.RequireHarmless(element, page, Parts);
                    break;
            }
        }
    }

    private string NewId(XmlTree node) =>
        node.Required("id") is var id && !nodes.ContainsKey(id) && !references.ContainsKey(id) ? id : throw node.Error($"the id '{id}' is used twice");

    /// <summary>WoPeD's page has the id of the transition that it replaces, and draws the places around that one again.</summary>
    private void Expand(XmlTree page)
    {
        string id = page.Required("id");
        TransitionArcs transition = nodes.GetValueOrDefault(id).Transition
            ?? throw page.Error($"this subprocess belongs to no transition: none has the id '{id}'");
        XmlTree inner = page.Child("net")!;
        page.Children.FindAll(child => child != inner).ForEach(child => PnmlLabels.RequireHarmless(child, page, []));
        List<XmlTree> around = arcs.FindAll(arc => arc.Attribute("source") == id || arc.Attribute("target") == id);
        HashSet<string> border = [.. around.Select(arc => arc.Required(arc.Attribute("source") == id ? "target" : "source"))];
        border.RemoveWhere(other => nodes.GetValueOrDefault(other).Transition is not null);
        int known = nodes.Count;
        Collect(inner, border);
        if (nodes.Count == known)
        {
            // It was opened and left empty, so the transition still stands for it.
            return;
        }

        if (border.Count > 0)
        {
            throw page.Error($"the subprocess '{id}' lacks the place '{border.First()}', which its transition is joined to");
        }

        around.ForEach(Connect);
        if (around.Find(arc => net.ReadArc(arc) != (ArcKind.Normal, 1)) is XmlTree special)
        {
            throw special.Error($"an arc of the subprocess '{id}' must be a normal one of weight 1");
        }

        arcs.RemoveAll(around.Contains);
        nodes.Remove(id);
        net.Remove(transition);
    }

    private PnmlNode Resolve(XmlTree user, string attribute, int depth = 0)
    {
        string id = user.Required(attribute);
        if (nodes.TryGetValue(id, out PnmlNode node))
        {
            return node;
        }

        XmlTree reference = references.GetValueOrDefault(id)
            ?? throw user.Error($"there is no place or transition with the id '{id}'{NearNames.Hint(id, nodes.Keys)}");
        node = depth < InputLimits.Nesting
            ? Resolve(reference, "ref", depth + 1)
            : throw reference.Error($"the references from '{id}' form a cycle, or a chain past the limit of nesting");
        return reference.Name.EndsWith(node.Kind, StringComparison.OrdinalIgnoreCase)
            ? nodes[id] = node
            : throw reference.Error($"<{reference.Name}> refers to a {node.Kind}");
    }

    private void Connect(XmlTree arc)
    {
        var (kind, weight) = net.ReadArc(arc);
        PnmlNode source = Resolve(arc, "source"), target = Resolve(arc, "target");
        if (arc.Name == "transportArc" || arc.Attribute("transition") is not null)
        {
            PnmlNode middle = Resolve(arc, "transition");
            Join(source, middle);
            source = middle.Transition is not null ? middle : throw arc.Error("a transport arc leads from a place through a transition to a place");
        }

        Join(source, target);

        void Join(PnmlNode from, PnmlNode to) =>
            (from.Kind != to.Kind ? from.Transition ?? to.Transition! : throw arc.Error($"this arc joins two {from.Kind}s"))
                .Add(kind, isOutput: from.Transition is not null, Math.Max(from.Place, to.Place), weight, arc.Position);
    }

    private void ReadFinalMarkings(XmlTree list)
    {
        foreach (XmlTree marking in list.Children)
        {
            Dictionary<int, long> tokens = [];
            foreach (XmlTree entry in marking.Name == "marking" ? marking.Children : throw marking.Error($"expected <marking>, not <{marking.Name}>"))
            {
                int place = entry.Name == "place" ? Resolve(entry, "idref").Place : -1;
                if (place < 0 || !tokens.TryAdd(place, net.ReadTokens(entry, "a place's final marking")))
                {
                    throw entry.Error("a final marking lists places, each at most once");
                }
            }

            // pm4py writes a marking without places for a net that has no final marking.
            if (tokens.Count > 0)
            {
                net.FinalMarkings.Add([.. tokens.Select(entry => new NetArc(entry.Key, entry.Value))]);
            }
        }
    }
}
