namespace ExplicitCheck.Formats;

/// <summary>A transition, or else the place of that index.</summary>
internal readonly record struct PnmlNode(TransitionArcs? Transition, int Place)
{
    public string Kind => Transition is null ? "place" : "transition";
}

/// <summary>Reads single places, transitions and arcs into one net.</summary>
/// <param name="isUncoloured">Whether the file says so, as TAPAAL does. It then repeats its numbers as terms of its one colour.</param>
internal sealed class PnmlNodes(PnmlCounts counts, bool isUncoloured)
{
    // Without timed transitions, rates and weights only say how likely each choice is.
    private static readonly string[] TransitionLabels = ["type", "priority", "timed", "rate", "weight", "value", "firingMode"];
    private static readonly string[] PlaceLabels = ["initialMarking", "marking", "finalMarking", "capacity", "placeCapacity", "type"];
    private static readonly string[] ArcLabels = ["source", "target", "transition", "inscription", "weight", "type", "arctype", "kind"];

    private readonly List<NetPlace> places = [];
    private readonly List<TransitionArcs> transitions = [];
    private readonly Dictionary<int, long> capacities = [];
    private readonly HashSet<string> names = [];

    /// <summary>The final marking that is written on the places themselves.</summary>
    private readonly List<NetArc> ownFinal = [];
    private (string Transition, string Level)? priority;

    public List<IReadOnlyList<NetArc>> FinalMarkings { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>The name that an editor shows, on one line.</summary>
    public static string? CaptionOf(XmlTree node)
    {
        XmlTree? label = node.Children.Find(child => child.Name == "name");
        string text = node.Attribute("name") ?? (label?.Children.Find(child => child.Name is "text" or "value") ?? label)?.Text ?? "";
        return text.Length == 0 ? null : string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public PnmlNode AddPlace(XmlTree element, string name)
    {
        var labels = LabelsOf(element, PlaceLabels, "initialMarking", "hlinitialMarking");
        long tokens = TokensOf(labels);
        if (labels.One("type") is { Value: not ("channel" or "normal") } type && !(isUncoloured && type.Value == "dot"))
        {
            throw PnmlLabels.Refusal(type.Position, PnmlLabels.Coloured, $"a place has the type '{type.Value}'");
        }

        // Editors write 0, -1 or a word for no limit.
        if (labels.One("capacity", "placeCapacity") is { Value: not ("-1" or "inf" or "infinity") } stated
            && counts.Read(stated, "a place's capacity") is > 0 and long capacity)
        {
            capacities[places.Count] = tokens <= capacity ? capacity
                : throw stated.Error($"the place starts with {tokens} tokens, past its capacity of {capacity}");
        }

        if (counts.Read(labels.One("finalMarking"), "a place's final marking") is long final)
        {
            ownFinal.Add(new NetArc(places.Count, final));
        }

        places.Add(new NetPlace(Fresh(name, element), tokens, element.Position) { Caption = CaptionOf(element) });
        return new PnmlNode(null, places.Count - 1);
    }

    /// <summary>Checks a second drawing of a place. The first one gives the tokens, as it does in the editors.</summary>
    public void Repeat(XmlTree element, int place)
    {
        var labels = LabelsOf(element, PlaceLabels, "initialMarking", "hlinitialMarking");
        if (TokensOf(labels) is > 0 and long tokens && tokens != places[place].Tokens)
        {
            Warnings.Add(
                element.Position.Warning($"this copy of the place {places[place].Name} has another marking; the first, {places[place].Tokens}, counts"));
        }

        if (labels.All("capacity", "placeCapacity", "finalMarking").Find(label => label.Value != "0") is PnmlLabel own)
        {
            throw own.Error($"a copy of the place {places[place].Name} cannot have a {own.Name} of its own");
        }
    }

    public PnmlNode AddTransition(XmlTree element, string name)
    {
        CheckTransition(element, name);
        transitions.Add(new TransitionArcs(Fresh(name, element), CaptionOf(element), element.Position));
        return new PnmlNode(transitions[^1], -1);
    }

    public void CheckTransition(XmlTree element, string name)
    {
        var labels = new PnmlLabels(element, TransitionLabels);
        if ((labels.One("timed") ?? labels.One("rate")) is { Value: not ("false" or "False") } timing)
        {
            throw PnmlLabels.Refusal(timing.Position, PnmlLabels.Stochastic, $"the transition {name} is timed, with a rate");
        }

        if (labels.One("type") is { Value: not ("AND" or "normal" or "immediate") } type)
        {
            throw type.Error($"the transition {name} is of the type '{type.Value}', which is no part of a place/transition net");
        }

        PnmlLabel? stated = labels.One("priority");
        string level = stated?.Value ?? "0";
        if ((priority ??= (name, level)) is var first && first.Level != level)
        {
            throw PnmlLabels.Refusal(
                stated?.Position ?? element.Position, "a net with priorities", $"{first.Transition} has {first.Level} and {name} has {level}");
        }
    }

    public void Remove(TransitionArcs transition) => transitions.Remove(transition);

    public (ArcKind Kind, long Weight) ReadArc(XmlTree arc)
    {
        var labels = LabelsOf(arc, ArcLabels, "weight", "hlinscription");
        ArcKind? kind = arc.Name == "inhibitorArc" ? ArcKind.Inhibitor : null;
        foreach (PnmlLabel type in labels.All("type", "arctype", "kind"))
        {
            ArcKind stated = TransitionArcs.KindOf(type.Value)
                ?? throw type.Error($"this arc is of the kind '{type.Value}'; only normal, inhibitor, read and reset arcs are read");
            kind = (kind ?? stated) == stated ? stated : throw type.Error($"this arc is of two kinds, '{type.Value}' and another");
        }

        // A reset takes all, so its weight means nothing, and some editors write 0.
        return kind == ArcKind.Reset ? (ArcKind.Reset, 1) : (kind ?? ArcKind.Normal, counts.WeightOf(labels, arc));
    }

    public long ReadTokens(XmlTree label, string what) => counts.Read(new PnmlLabel(label.Name, PnmlLabels.ValueOf(label), label.Position), what)!.Value;

    public Net ToNet(SourcePosition position) => new(places, [.. transitions.Select(transition => transition.ToTransition(capacities))], position)
    {
        FinalMarkings = ownFinal.Count > 0 ? [.. FinalMarkings, ownFinal] : FinalMarkings,
        Warnings = Warnings,
    };

    /// <summary>A coloured term passes only as the repetition of a plain number.</summary>
    private PnmlLabels LabelsOf(XmlTree element, string[] asked, string number, string term) =>
        new(element, isUncoloured && element.Attribute(number) is not null ? [.. asked, term] : asked);

    private long TokensOf(PnmlLabels place) => counts.Read(place.One("initialMarking", "marking"), "a place's initial marking") ?? 0;

    private string Fresh(string name, XmlTree node) => names.Add(name) ? name : throw node.Error($"the id '{name}' is used twice");
}
