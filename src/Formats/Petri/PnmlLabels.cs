namespace ExplicitCheck.Formats;

/// <summary>Something that a file says of a net, a node or an arc.</summary>
internal sealed record PnmlLabel(string Name, string Value, SourcePosition Position)
{
    public InputException Error(string message) => new(Position.Error(message));
}

/// <summary>
/// The labels of one element, whether an editor wrote them as attributes, as children, or inside its own <c>toolspecific</c>.
/// Each is asked for by the reader, is known to change nothing, or is refused.
/// </summary>
internal sealed class PnmlLabels
{
    public const string Timed = "a timed net", Stochastic = "a stochastic net", Coloured = "a coloured net";
    private const string Data = "a net with data", Game = "a game";

    private static readonly HashSet<string> Decoration = new(
        ("id uuid name displayName label labels description documentation comment comments note notes toolspecific x y width height size angle "
        + "rotation orientation position positionX positionY nameOffsetX nameOffsetY markingOffsetX markingOffsetY invisible visible silent "
        + "dimension radius shape style fill stroke font infiniteServer schemaLocation").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Labels of other kinds of net. Editors write them in plain nets too, with these values, given without blanks or capitals.</summary>
    private static readonly Dictionary<string, (string Kind, string[] Plain)> Foreign = new()
    {
        ["invariant"] = (Timed, ["", "<inf", "<∞"]),
        ["urgent"] = (Timed, ["false"]),
        ["delay"] = (Timed, ["", "0infty", "[0,inf)"]),
        ["tagged"] = (Stochastic, ["", "false"]),
        ["distribution"] = (Stochastic, ["constant"]),
        ["distributionType"] = (Stochastic, ["immediate"]),
        ["isStochastic"] = (Stochastic, ["false"]),
        ["player"] = (Game, ["0"]),
        ["isColored"] = (Coloured, ["false"]),
        ["hlinitialMarking"] = (Coloured, []),
        ["hlinscription"] = (Coloured, []),
        ["declaration"] = (Coloured, []),
        ["condition"] = (Coloured, []),
        ["guard"] = (Data, ["", "true"]),
        ["variables"] = (Data, [""]),
        ["readVariable"] = (Data, []),
        ["writeVariable"] = (Data, []),
    };

    /// <summary>What counts inside <c>toolspecific</c>. The standard lets a reader skip the rest.</summary>
    private static readonly HashSet<string> ToolLabels = ["capacity", "placeCapacity", "priority", "distributionType", "timed", "delay", "guard"];

    private readonly List<PnmlLabel> labels = [];

    /// <param name="asked">The labels that the reader will look at.</param>
    /// <param name="isContainer">Whether its children are nodes and pages, which the reader goes through itself.</param>
    public PnmlLabels(XmlTree owner, string[] asked, bool isContainer = false)
    {
        foreach (var (name, value) in owner.Attributes)
        {
            Add(new PnmlLabel(name, value, owner.Position), owner, asked, isAttribute: true);
        }

        foreach (XmlTree child in isContainer ? [] : owner.Children)
        {
            Add(Of(child), owner, asked, isAttribute: false);
            foreach (PnmlLabel label in child.Name == "toolspecific" ? Inside(child, owner.Name == "arc") : [])
            {
                Add(label, owner, asked, isAttribute: false);
            }
        }
    }

    public static InputException Refusal(SourcePosition position, string kind, string sign) =>
        new(position.Error($"this is {kind} ({sign}); only place/transition nets are read{(kind == Coloured ? ", so unfold it first" : "")}"));

    /// <summary>Refuses a child that the reader has no use for, unless it changes nothing.</summary>
    public static void RequireHarmless(XmlTree child, XmlTree parent, string[] expected) => RequireHarmless(Of(child), parent, expected, isAttribute: false);

    /// <summary>The text of a label. Any structure that is not known shows in it, and so cannot pass for a number.</summary>
    public static string ValueOf(XmlTree label)
    {
        // Editors older than the standard write <value>.
        if ((label.Children.Exists(child => child.Name == "text") ? label.Child("text") : label.Child("value")) is XmlTree inner)
        {
            return ValueOf(inner);
        }

        if (label.Children.Count == 0 && label.Text.Length > 0)
        {
            return label.Text;
        }

        IEnumerable<string> parts = label.Children.Where(child => child.Name != "toolspecific")
            .Select(child => child.Name is "token" or "interval" or "cn" or "ci" && ValueOf(child) is { Length: > 0 } part ? part : $"<{child.Name}>")
            .Concat(label.Attributes.Where(attribute => attribute.Name is not ("id" or "closure"))
                .Select(attribute => attribute.Name is "value" or "text" or "capacity" ? attribute.Value : $"{attribute.Name}={attribute.Value}"));
        return string.Join(' ', parts.Append(label.Text)).Trim();
    }

    /// <summary>The labels of these names that say something.</summary>
    public List<PnmlLabel> All(params string[] names) => labels.FindAll(label => label.Value.Length > 0 && names.Contains(label.Name));

    /// <summary>The label of one of these names. If there are several they must agree.</summary>
    public PnmlLabel? One(params string[] names)
    {
        List<PnmlLabel> found = All(names);
        return found.Find(other => other.Value != found[0].Value) is PnmlLabel rival
            ? throw rival.Error($"{rival.Name} is given twice, as '{found[0].Value}' and as '{rival.Value}'")
            : found.FirstOrDefault();
    }

    private static PnmlLabel Of(XmlTree child) => new(child.Name, child.Name == "toolspecific" ? "" : ValueOf(child), child.Position);

    private static IEnumerable<PnmlLabel> Inside(XmlTree element, bool isOfArc)
    {
        PnmlLabel[] own =
        [
            .. element.Attributes.Select(attribute => new PnmlLabel(attribute.Name, attribute.Value, element.Position)),
            Of(element),
            .. element.Attribute("key") is string key ? [new PnmlLabel(key, element.Attribute("value") ?? element.Text, element.Position)] : (PnmlLabel[])[],
        ];
        return own.Select(label => ToolLabels.Contains(label.Name) ? label : isOfArc ? AsArcType(label) : null).OfType<PnmlLabel>()
            .Concat(element.Children.SelectMany(child => Inside(child, isOfArc)));
    }

    /// <summary>A tool may mark an arc with <c>inhibitor="true"</c>, or with a type or kind of its own spelling.</summary>
    private static PnmlLabel? AsArcType(PnmlLabel label)
    {
        bool isType = label.Name.EndsWith("type", StringComparison.OrdinalIgnoreCase) || label.Name.EndsWith("kind", StringComparison.OrdinalIgnoreCase);
        string word = isType ? label.Value : label.Value is "" or "true" ? label.Name : "";
        return TransitionArcs.KindOf(word) is null or ArcKind.Normal ? null : label with { Name = "type", Value = word };
    }

    private static void RequireHarmless(PnmlLabel label, XmlTree owner, string[] expected, bool isAttribute)
    {
        if (Decoration.Contains(label.Name))
        {
            return;
        }

        if (!Foreign.TryGetValue(label.Name, out var foreign))
        {
            string what = isAttribute ? $"the attribute '{label.Name}' of" : $"<{label.Name}> in";
            throw label.Error($"{what} <{owner.Name}> is no part of a place/transition net{NearNames.Hint(label.Name, expected)}");
        }

        if (!foreign.Plain.Contains(label.Value.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant()))
        {
            throw Refusal(label.Position, foreign.Kind, foreign.Plain.Length == 0 ? $"it has <{label.Name}>" : $"{label.Name} is '{label.Value}'");
        }
    }

    private void Add(PnmlLabel label, XmlTree owner, string[] asked, bool isAttribute)
    {
        if (asked.Contains(label.Name))
        {
            labels.Add(label);
        }
        else
        {
            RequireHarmless(label, owner, asked, isAttribute);
        }
    }
}
