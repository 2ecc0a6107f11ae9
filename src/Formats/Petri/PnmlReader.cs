namespace ExplicitCheck.Formats;

/// <summary>Reads the place/transition nets of PNML. What would change the meaning of a net and is not understood is refused, never skipped.</summary>
internal sealed class PnmlReader
{
    private static readonly string[] PlainTypes = ["ptnet", "pnmlcoremodel", "ptNetb", "P/T net"];
    private static readonly string[] ColouredTypes = ["symmetricnet", "highlevelnet", "pt-hlpng", "hlpn", "snnet"];
    private static readonly string[] ColouredElements = ["hlinitialMarking", "hlinscription", "declaration", "condition"];

    private readonly Dictionary<string, XmlTree> nodes = [];
    private readonly List<XmlTree> places = [], transitions = [], arcs = [];

    public static Net Read(SourceText source)
    {
        XmlTree root = XmlTree.Read(source, "graphics", "toolspecific", "name");
        if (root.Name != "pnml")
        {
            throw root.Error(root.Name == "property-set"
                ? "this file holds properties, not a net; give it with --properties, beside the net"
                : $"a PNML file starts with <pnml>, not <{root.Name}>");
        }

        XmlTree net = root.Child("net") ?? throw root.Error("<pnml> holds no <net>");
        RequirePlainType(net);
        var reader = new PnmlReader();
        reader.Collect(net);
        return reader.Connect(net.Position);
    }

    private static void RequirePlainType(XmlTree net)
    {
        string type = net.Attribute("type") ?? PlainTypes[0];
        bool Is(string name) => type.Equals(name, StringComparison.OrdinalIgnoreCase) || type.EndsWith('/' + name, StringComparison.OrdinalIgnoreCase);
        if (!PlainTypes.Any(Is))
        {
            throw ColouredTypes.FirstOrDefault(Is) is string coloured
                ? Coloured(net, $"its type is {coloured}")
                : net.Error($"the net's type is '{type}'; only place/transition nets (ptnet) are read");
        }
    }

    private static InputException Coloured(XmlTree element, string sign) =>
        element.Error($"this is a coloured net ({sign}); only place/transition nets are read, so unfold it first");

    private static void RequireOnly(XmlTree element, params string[] known)
    {
        if (element.Children.Find(child => !known.Contains(child.Name)) is XmlTree other)
        {
            throw ColouredElements.Contains(other.Name)
                ? Coloured(other, $"it has <{other.Name}>")
                : other.Error($"<{other.Name}> in <{element.Name}> is no part of a place/transition net{NearNames.Hint(other.Name, known)}");
        }
    }

    private static long Count(XmlTree owner, string label, string what, long absent)
    {
        if (owner.Child(label) is not XmlTree element)
        {
            return absent;
        }

        // Editors older than the standard write <value>, and PIPE puts its one token class before the number.
        XmlTree number = element.Child("text") ?? element.Child("value") ?? element;
        return Net.ReadCount(number.Text.StartsWith("Default,", StringComparison.Ordinal) ? number.Text["Default,".Length..] : number.Text, what, number.Position);
    }

    private static long WeightOf(XmlTree arc)
    {
        XmlTree? label = arc.Child("type") ?? arc.Child("arctype");
        string kind = arc.Attribute("type") ?? label?.Attribute("value") ?? (label?.Child("text") ?? label)?.Text ?? "normal";
        if (kind != "normal")
        {
            throw arc.Error($"this arc is of the kind '{kind}'; a place/transition net has only normal arcs");
        }

        RequireOnly(arc, "inscription", "type", "arctype", "arcpath");
        long weight = Count(arc, "inscription", "an arc's weight", absent: 1);
        return weight > 0 ? weight : throw arc.Error("an arc's weight must be 1 or more");
    }

    /// <summary>Pages only arrange a drawing, so their content is flattened.</summary>
    private void Collect(XmlTree page)
    {
        RequireOnly(page, "page", "place", "transition", "arc", "referencePlace", "referenceTransition", "finalmarkings");
        foreach (XmlTree element in page.Children)
        {
            switch (element.Name)
            {
                case "page":
                    Collect(element);
                    break;
                case "arc":
                    arcs.Add(element);
                    break;
                case "place":
                    RequireOnly(element, "initialMarking");
                    places.Add(Declare(element));
                    break;
                case "transition":
                    RequireOnly(element);
                    transitions.Add(Declare(element));
                    break;
                case "referencePlace" or "referenceTransition":
                    RequireOnly(Declare(element));
                    break;
            }
        }
    }

    private XmlTree Declare(XmlTree node) =>
        nodes.TryAdd(node.Required("id"), node) ? node : throw node.Error($"the id '{node.Required("id")}' is used twice");

    private XmlTree Resolve(XmlTree user, string attribute, int depth = 0)
    {
        string id = user.Required(attribute);
        XmlTree node = nodes.GetValueOrDefault(id) ?? throw user.Error($"there is no place or transition with the id '{id}'{NearNames.Hint(id, nodes.Keys)}");
        if (node.Name is "place" or "transition")
        {
            return node;
        }

        XmlTree target = depth < InputLimits.Nesting ? Resolve(node, "ref", depth + 1) : throw node.Error($"the references from '{id}' form a cycle, or a chain past the limit of nesting");
        return node.Name.EndsWith(target.Name, StringComparison.OrdinalIgnoreCase)
            ? nodes[id] = target
            : throw node.Error($"<{node.Name}> refers to a {target.Name}");
    }

    private Net Connect(SourcePosition position)
    {
        Dictionary<XmlTree, int> numbers = places.Index().Concat(transitions.Index()).ToDictionary(node => node.Item, node => node.Index);
        Dictionary<(int Transition, bool IsInput, int Place), long> weights = [];
        foreach (XmlTree arc in arcs)
        {
            XmlTree source = Resolve(arc, "source"), target = Resolve(arc, "target");
            var key = source.Name == target.Name ? throw arc.Error($"this arc joins two {source.Name}s")
                : source.Name == "place" ? (numbers[target], true, numbers[source])
                : (numbers[source], false, numbers[target]);

            // Parallel arcs add up.
            weights[key] = weights.GetValueOrDefault(key) + WeightOf(arc);
            InputLimits.Require(weights[key], Net.MaximumTokens, "tokens", arc.Position);
        }

        var sides = weights.ToLookup(arc => (arc.Key.Transition, arc.Key.IsInput), arc => new NetArc(arc.Key.Place, arc.Value));
        return new Net(
            [.. places.Select(place => new NetPlace(place.Required("id"), Count(place, "initialMarking", "a place's initial marking", absent: 0), place.Position))],
            [.. transitions.Select((transition, i) => new NetTransition(transition.Required("id"), [.. sides[(i, true)]], [.. sides[(i, false)]], transition.Position))],
            position);
    }
}
