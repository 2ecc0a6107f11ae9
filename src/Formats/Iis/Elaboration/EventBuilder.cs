namespace ExplicitCheck.Formats.Iis;

/// <summary>An action's name with its index values. It is one agent's own, or shared by all agents that declare it with <c>sync</c>.</summary>
internal sealed class Label(ActionSyntax action, string[] indices, string text)
{
    /// <summary>The first declaration of it.</summary>
    public ActionSyntax Action { get; } = action;

    public string[] Indices { get; } = indices;

    public string Text { get; } = text;

    /// <summary>For each participant, its alternatives.</summary>
    public List<List<Clause>> Shares { get; } = [];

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
                elaborator.Unroll(action.Indices, agent.Scope, (scope, values) => AddClause(agent, action, scope, values, action.IsSync ? shared : own));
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
                elaborator.Unroll(
                    action.Indices, agent.Scope, (_, values) => RequireEvents(count += Elaborator.IsReal(values) ? 1 : 0, action.Name.Span), RequireEvents);
                own = action.IsSync ? own : count;
            }
        }
    }

    private void AddClause(AgentInstance agent, ActionSyntax action, Scope scope, Term[] values, Dictionary<string, Label> labels)
    {
        Clause clause = ClauseBuilder.Build(elaborator, agent, action, scope);
        if (!Elaborator.IsReal(values))
        {
            return;
        }

        string[] indices = Array.ConvertAll(values, value => Elaborator.TextOf(value)!);
        string text = Naming.Of(action.Name, values);
        if (!labels.TryGetValue(text, out Label? label))
        {
            RequireEvents(Labels.Count + 1, action.Name.Span);
            Labels.Add(labels[text] = label = new Label(action, indices, text));
        }

        // An agent's clauses are all made before the next agent's.
        if (label.Shares.Count == 0 || label.Shares[^1][0].Agent != agent.Agent)
        {
            label.Shares.Add([]);
        }

        label.Shares[^1].Add(clause);
    }

    private void AddEvents(Label label)
    {
        TextSpan span = label.Action.Name.Span;
        long count = 1;
        foreach (List<Clause> alternatives in label.Shares)
        {
            count *= alternatives.Count;
            RequireEvents(Events.Count + count, span);
        }

        for (long combination = 0; combination < count; combination++)
        {
            var clauses = new Clause[label.Shares.Count];
            long rest = combination;
            for (int i = clauses.Length - 1; i >= 0; i--)
            {
                clauses[i] = label.Shares[i][(int)(rest % label.Shares[i].Count)];
                rest /= label.Shares[i].Count;
                elaborator.Spend(1 + clauses[i].Guard.Count + clauses[i].Body.Count, span);
            }

            var @event = new Event(Events.Count, label.Text, new ValueList<Clause>(clauses));
            if (!IsNeverEnabled(@event))
            {
                CheckChannels(@event);
                Events.Add(@event);
                label.Events.Add(@event);
            }
        }
    }

    private void CheckChannels(Event @event)
    {
        Dictionary<Channel, Clause>? users = null;
        foreach (Clause clause in @event.Clauses)
        {
            foreach (Statement statement in clause.Body)
            {
                if (statement is ChannelStatement { Channel: var channel } && !(users ??= []).TryAdd(channel, clause) && users[channel].Agent != clause.Agent)
                {
                    elaborator.Problems.Error(
                        clause.Position,
                        $"{users[channel].Agent} and {clause.Agent} both use the channel {channel.Name} in {@event.Label}; a step uses a channel at most once");
                }
            }
        }
    }

    private void RequireEvents(long count, TextSpan span) => elaborator.Problems.Require(count, InputLimits.Events, "events", span.Position);
}
