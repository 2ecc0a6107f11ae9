namespace ExplicitCheck.Formats.Iis;

/// <summary>An action's name with its index values. It is one agent's own, or shared by all agents that declare it with <c>sync</c>.</summary>
internal sealed class Label(ActionSyntax action, string[] indices, string text)
{
    /// <summary>The first declaration of it.</summary>
    public ActionSyntax Action { get; } = action;

    public string[] Indices { get; } = indices;

    public string Text { get; } = text;

    /// <summary>For each participant, its alternatives.</summary>
    public List<List<Way>> Shares { get; } = [];

    public List<Event> Events { get; } = [];
}

/// <summary>Makes the events of a file: one for each label and each choice of one clause per participant.</summary>
internal sealed class EventBuilder(FileElaborator elaborator)
{
    private readonly Dictionary<string, Label> shared = [];

    public List<Label> Labels { get; } = [];

    public List<Event> Events { get; } = [];

    public void Build(List<AgentInstance> agents)
    {
        CountLabels(agents);
        foreach (AgentInstance agent in agents)
        {
            Dictionary<string, Label> own = [];
            foreach (ActionSyntax action in agent.Syntax.Members.OfType<ActionSyntax>())
            {
                elaborator.UnrollWhere(action.Indices, agent.Scope, Add, purpose: action.IsSync ? Unrolled.SharedClauses : Unrolled.Clauses);

                void Add(Scope scope, Term[] values, Expression when) =>
                    AddClause(action, values, ClauseBuilder.Build(elaborator, agent, action, scope, when), action.IsSync ? shared : own, when);
            }
        }

        foreach (Label label in Labels)
        {
            AddEvents(label);
        }
    }

    /// <summary>Whether constants rule the event out before its guard comes to anything that could be a fault.</summary>
    private static bool IsNeverEnabled(Event @event)
    {
        for (int i = 0; i < @event.Guard.Count; i++)
        {
            if (@event.Guard[i] is Constant { Value: 0 })
            {
                return !@event.Guard.Take(i).Any(new Bounds().MayFault);
            }
        }

        return false;
    }

    /// <summary>Refuses too many labels before their clauses take memory. Agents may share sync labels, so those count one declaration at a time.</summary>
    private void CountLabels(List<AgentInstance> agents)
    {
        long own = 0;
        foreach (AgentInstance agent in agents)
        {
            foreach (ActionSyntax action in agent.Syntax.Members.OfType<ActionSyntax>())
            {
                long count = own;
                elaborator.UnrollWhere(
                    action.Indices, agent.Scope, (_, values, _) => RequireEvents(count += Elaborator.IsReal(values) ? 1 : 0, action.Name.Span), RequireEvents);
                own = action.IsSync ? own : count;
            }
        }
    }

    private void AddClause(ActionSyntax action, Term[] values, List<Way> ways, Dictionary<string, Label> labels, Expression when)
    {
        // Without values it is never enabled, but stays if its guard can meet a fault in a binder's set.
        if (!Elaborator.IsReal(values) && !Scalars.MayFault(when))
        {
            return;
        }

        string[] indices = Array.ConvertAll(values, value => Elaborator.TextOf(value) ?? "?");
        string text = Naming.Of(action.Name) + (indices.Length == 0 ? "" : $"[{string.Join(',', indices)}]");
        if (!labels.TryGetValue(text, out Label? label))
        {
            RequireEvents(Labels.Count + 1, action.Name.Span);
            Labels.Add(labels[text] = label = new Label(action, indices, text));
        }

        // An agent's clauses are all made before the next agent's.
        if (label.Shares.Count == 0 || label.Shares[^1][0].Clause.Agent != ways[0].Clause.Agent)
        {
            label.Shares.Add([]);
        }

        label.Shares[^1].AddRange(ways);
    }

    private void AddEvents(Label label)
    {
        TextSpan span = label.Action.Name.Span;
        long count = 1;
        foreach (List<Way> alternatives in label.Shares)
        {
            count *= alternatives.Count;
            RequireEvents(Events.Count + count, span);
        }

        for (long combination = 0; combination < count; combination++)
        {
            var ways = new Way[label.Shares.Count];
            long rest = combination;
            for (int i = ways.Length - 1; i >= 0; i--)
            {
                ways[i] = label.Shares[i][(int)(rest % label.Shares[i].Count)];
                rest /= label.Shares[i].Count;
                elaborator.Spend(1 + ways[i].Clause.Guard.Count + ways[i].Clause.Body.Count, span);
            }

            bool mayClash = ways.Length > 1 && ways.SelectMany(way => way.Claims).CountBy(cell => cell).Any(claims => claims.Value > 1);
            var @event = new Event(
                Events.Count, label.Text, [.. ways.Select(way => mayClash ? way.Claiming ?? way.Clause : way.Clause), .. ways.SelectMany(way => way.Sequel)]);
            if (!IsNeverEnabled(@event))
            {
                CheckChannels(@event, ways);
                Events.Add(@event);
                label.Events.Add(@event);
            }
        }
    }

    private void CheckChannels(Event @event, Way[] ways)
    {
        Dictionary<ChannelInstance, Agent?>? users = null;
        foreach (Way way in ways)
        {
            foreach (ChannelInstance channel in way.Channels)
            {
                if (way.Clause is var clause && !(users ??= []).TryAdd(channel, clause.Agent) && users[channel] != clause.Agent)
                {
                    elaborator.Problems.Error(
                        clause.Position,
                        $"{users[channel]} and {clause.Agent} both use the channel {channel.Name} in {@event.Label}; a step uses a channel at most once");
                }
            }
        }
    }

    private void RequireEvents(long count, TextSpan span) => elaborator.Problems.Require(count, InputLimits.Events, "events", span.Position);
}
