namespace ExplicitCheck.Formats;

/// <summary>What formulas and runs call the nodes of a net. An id always means its own node, and a caption serves where it is unambiguous.</summary>
internal sealed class NetNames
{
    public NetNames(Net net, NetEncoding encoding)
    {
        Add([.. net.Places.Select((place, i) => new Node(place.Name, place.Caption, new Read(encoding.Places[i]), place.Position))], Places, "place");
        Add([.. net.Transitions.Select(step => new Node(step.Name, step.Caption, encoding.Enabled(step), step.Position))], Transitions, "transition");
        foreach (Dictionary<string, Expression> known in net.Component is null ? [] : (Dictionary<string, Expression>[])[Places, Transitions])
        {
            known.ToList().ForEach(node => known.TryAdd($"{net.Component}.{node.Key}", node.Value));
        }
    }

    /// <summary>The tokens in each place.</summary>
    public Dictionary<string, Expression> Places { get; } = [];

    /// <summary>Whether each transition is enabled. A caption that several share means any of them.</summary>
    public Dictionary<string, Expression> Transitions { get; } = [];

    /// <inheritdoc cref="Model.Captions"/>
    public Dictionary<string, string> Captions { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public IEnumerable<Definition> Definitions =>
    [
        .. from place in Places
           let variable = ((Read)place.Value).Variable
           where place.Key != variable.Name
           select new Definition(place.Key, place.Value, variable.Domain),
        .. Transitions.Select(transition => new Definition(NetEncoding.EnabledName(transition.Key), transition.Value, Domain.Boolean)),
    ];

    private void Add(Node[] nodes, Dictionary<string, Expression> known, string kind)
    {
        Array.ForEach(nodes, node => known.Add(node.Id, node.Value));
        foreach (var group in nodes.Where(node => node.Caption is not null && node.Caption != node.Id).GroupBy(node => node.Caption!))
        {
            var (caption, namesakes) = (group.Key, group.ToArray());
            bool isId = known.ContainsKey(caption);
            if (!isId && (namesakes.Length == 1 || known == Transitions))
            {
                known[caption] = namesakes is [var only] ? only.Value : Expressions.Any(namesakes.Select(node => node.Value));
            }

            if (isId && Warnings.Count == 0)
            {
                Warnings.Add(namesakes[0].Position.Warning(
                    $"the {kind} {namesakes[0].Id} is named '{caption}', which is the id of another {kind}; in a formula an id comes first"));
            }

            // An id such as Sender.idle says it all.
            foreach (Node node in namesakes.Where(node => !node.Id.EndsWith('.' + caption, StringComparison.Ordinal)))
            {
                Captions[node.Id] = isId || namesakes.Length > 1 ? $"{caption} ({node.Id})" : caption;
            }
        }
    }

    private sealed record Node(string Id, string? Caption, Expression Value, SourcePosition Position);
}
