namespace ExplicitCheck.Formats;

/// <summary>
/// Reads a place/transition net from PNML, or from TAPAAL's form of it, whose components share places and transitions by name.
/// What would change the meaning of a net and is not understood is refused, never skipped.
/// </summary>
internal sealed class PnmlReader(PnmlNodes net)
{
    /// <summary>How the types end whose nets are plain unless a label says otherwise.</summary>
    private static readonly string[] PlainTypes =
    [
        "", "p/t net", "ptnet", "ptnetb", "pt-net", "pnml", "pnmlcoremodel", "petrinet", "workflownet", "tpn", "epnml-1.1",
        "inhibitorptnet", "resetptnet", "resetinhibitorptnet", "inhibitornet", "resetnet", "resetinhibitornet",
    ];

    private static readonly (string Kind, string[] Words)[] OtherTypes =
    [
        (PnmlLabels.Coloured, ["symmetricnet", "highlevel", "hlpn", "snnet", "colo", "cpn", "refnet"]),
        (PnmlLabels.Stochastic, ["stochastic", "spn"]),
        (PnmlLabels.Timed, ["time"]),
    ];

    private readonly Dictionary<string, XmlTree> declarations = [];
    private readonly Dictionary<string, PnmlNode> shared = [];

    /// <param name="constants">Values that replace those of the file's constants.</param>
    public static Net Read(SourceText source, IReadOnlyDictionary<string, string>? constants = null)
    {
        XmlTree root = XmlTree.Read(source, "graphics", "arcpath", "query", "queries");
        if (root.Name != "pnml")
        {
            throw root.Error(root.Name == "property-set"
                ? "this file holds properties, not a net; give it with --properties, beside the net"
                : $"a PNML file starts with <pnml>, not <{root.Name}>; have the editor export the net as PNML");
        }

        bool isUncoloured = root.Child("feature") is XmlTree feature
            && (feature.Attribute("isColored") == "false" || root.Children.FindAll(child => child.Name == "declaration").TrueForAll(HasOneColour));
        var nodes = new PnmlNodes(new PnmlCounts(root, constants ?? ImmutableDictionary<string, string>.Empty), isUncoloured);
        return new PnmlReader(nodes).Read(root, isUncoloured);
    }

    private static void RequirePlainType(XmlTree element)
    {
        string type = element.Attribute("type") ?? "", lower = type.ToLowerInvariant().Replace(".pntd", "", StringComparison.Ordinal);
        if (!PlainTypes.Any(plain => lower == plain || (plain.Length > 0 && lower.EndsWith('/' + plain, StringComparison.Ordinal))))
        {
            string last = type.Split('/')[^1];
            throw OtherTypes.FirstOrDefault(other => other.Words.Any(word => last.Contains(word, StringComparison.OrdinalIgnoreCase))).Kind is string kind
                ? PnmlLabels.Refusal(element.Position, kind, $"its type is {last}")
                : element.Error($"the net's type is '{type}'; only place/transition nets (ptnet) are read");
        }
    }

    /// <summary>TAPAAL declares its plain token in every file.</summary>
    private static bool HasOneColour(XmlTree part) =>
        part.Name is "declaration" or "structure" or "declarations" or "namedsort" or "dot" && part.Children.TrueForAll(HasOneColour);

    private static bool IsActive(XmlTree component) => component.Attribute("active") switch
    {
        null or "true" => true,
        "false" => false,
        var other => throw component.Error($"active must be true or false, not '{other}'"),
    };

    private Net Read(XmlTree root, bool isUncoloured)
    {
        foreach (XmlTree element in root.Children)
        {
            switch (element.Name)
            {
                case "shared-place" or "shared-transition":
                    Share(element);
                    break;
                case "feature":
                    // That clocks and players are allowed changes nothing until a node has one.
                    _ = new PnmlLabels(element, ["isTimed", "isGame"]);
                    break;
                case "declaration" when isUncoloured || HasOneColour(element):
                case "net" or "constant" or "k-bound":
                    break;
                default:
                    PnmlLabels.RequireHarmless(element, root, ["net"]);
                    break;
            }
        }

        List<XmlTree> components = root.Children.FindAll(child => child.Name == "net");
        if (components.Count > 1 && declarations.Count == 0 && components.TrueForAll(component => component.Attribute("active") is null))
        {
            throw components[1].Error("<pnml> may hold only one <net>, unless they are TAPAAL's components");
        }

        foreach (XmlTree component in components.Where(IsActive))
        {
            RequirePlainType(component);
            string? prefix = components.Count > 1 ? component.Attribute("id") ?? component.Required("name") : null;
            new PnmlPages(net, element => Declare(element, prefix)).Read(component);
        }

        XmlTree first = components.Find(IsActive) ?? throw root.Error($"<pnml> holds no {(components.Count > 0 ? "active " : "")}<net>");
        return net.ToNet(first.Position) with { Component = components.Count == 1 && first.Attribute("active") is not null ? first.Attribute("id") : null };
    }

    private void Share(XmlTree declaration)
    {
        string name = declaration.Required("name");
        if (!declarations.TryAdd(name, declaration))
        {
            throw declaration.Error($"'{name}' is shared twice");
        }

        // A transition waits for an active component to draw it: without arcs it would always be enabled.
        if (declaration.Name == "shared-place")
        {
            shared[name] = net.AddPlace(declaration, name);
        }
    }

    /// <param name="component">Null if the file has only one.</param>
    private PnmlNode Declare(XmlTree element, string? component)
    {
        string id = element.Required("id"), name = element.Attribute("name") ?? id;
        if (declarations.GetValueOrDefault(name) is not XmlTree declaration)
        {
            id = component is null ? id : $"{component}.{name}";
            return element.Name == "place" ? net.AddPlace(element, id) : net.AddTransition(element, id);
        }

        if (declaration.Name != "shared-" + element.Name)
        {
            throw element.Error($"this {element.Name} has the name of a <{declaration.Name}>");
        }

        if (element.Name == "place")
        {
            net.Repeat(element, shared[name].Place);
        }
        else if (shared.ContainsKey(name))
        {
            net.CheckTransition(element, name);
        }
        else
        {
            // The declaration has no priority of its own, but may be urgent.
            _ = new PnmlLabels(declaration, ["weight", "value", "firingMode"]);
            shared[name] = net.AddTransition(element, name);
        }

        return shared[name];
    }
}
