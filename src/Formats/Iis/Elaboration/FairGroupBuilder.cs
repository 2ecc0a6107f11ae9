namespace ExplicitCheck.Formats.Iis;

/// <summary>Finds the events that <c>fairness weak</c> and <c>fairness strong</c> speak of.</summary>
internal sealed class FairGroupBuilder
{
    private readonly FileElaborator elaborator;
    private readonly List<Label> syncLabels = [];
    private readonly List<Label>[] labelsOfAgent;

    public FairGroupBuilder(FileElaborator elaborator, List<Label> labels, int agentCount)
    {
        this.elaborator = elaborator;
        labelsOfAgent = new List<Label>[agentCount];
        for (int i = 0; i < agentCount; i++)
        {
            labelsOfAgent[i] = [];
        }

        foreach (Label label in labels)
        {
            if (label.Action.IsSync)
            {
                syncLabels.Add(label);
            }

            label.Shares.ForEach(share => labelsOfAgent[share[0].Clause.Agent!.Index].Add(label));
        }
    }

    public List<FairGroup> Groups { get; } = [];

    public void Add(ExpressionSyntax subject, bool isStrong)
    {
        if (elaborator.PathOf(subject, Scope.Top) is not { } path)
        {
            return;
        }

        if (path.Count > 2)
        {
            elaborator.Error(path[2].Span, "expected an agent, an agent's action, or a sync label");
        }
        else if (path is [var name] && !elaborator.Symbols.Agents.ContainsKey(name.Text))
        {
            if (syncLabels.Exists(label => label.Action.Name.Text == name.Text))
            {
                AddActions("", syncLabels, name, isStrong);
            }
            else
            {
                elaborator.ReportUnknown(
                    name.Name, "agent or sync label", elaborator.Symbols.Agents.Keys.Concat(syncLabels.Select(label => label.Action.Name.Text)));
            }
        }
        else
        {
            foreach (AgentInstance agent in elaborator.Instances(path[0]) ?? [])
            {
                AddAgent(agent, path, isStrong);
            }
        }
    }

    private void AddAgent(AgentInstance agent, List<Segment> path, bool isStrong)
    {
        IEnumerable<string> actions = agent.Syntax.Members.OfType<ActionSyntax>().Select(action => action.Name.Text);
        if (path.Count == 1)
        {
            AddGroup(agent.Name, labelsOfAgent[agent.Index], isStrong, path[0]);
        }
        else if (actions.Contains(path[1].Text))
        {
            AddActions(agent.Name + ".", labelsOfAgent[agent.Index], path[1], isStrong);
        }
        else
        {
            elaborator.ReportUnknown(path[1].Name, "action", [], $" of {path[0].Text}{NearNames.Hint(path[1].Text, actions)}");
        }
    }

    /// <summary>A bare name makes one group of all its labels. With indices, each label that they pick is a group.</summary>
    private void AddActions(string prefix, List<Label> labels, Segment action, bool isStrong)
    {
        elaborator.Spend(labels.Count, action.Span);
        List<Label> named = labels.FindAll(label => label.Action.Name.Text == action.Text);
        if (action.Indices.Count == 0)
        {
            AddGroup(prefix + action.Text, named, isStrong, action);
            return;
        }

        string?[] pattern = [.. action.Indices.Select(index =>
            index is WordSyntax { Word: "*" } ? null : Elaborator.TextOf(elaborator.ConstantTerm(index, Scope.Top, "an action's index")))];
        List<Label> picked = named.FindAll(label =>
            label.Indices.Length == pattern.Length && pattern.Zip(label.Indices, (wanted, index) => wanted is null || wanted == index).All(fits => fits));
        if (picked.Count == 0 && named.Count > 0)
        {
            elaborator.Error(action.Span, $"no label of {prefix}{action.Text} has these indices");
        }

        picked.ForEach(label => AddGroup(prefix + label.Text, [label], isStrong, action));
    }

    private void AddGroup(string name, List<Label> labels, bool isStrong, Segment subject)
    {
        ValueList<Event> events = [.. labels.SelectMany(label => label.Events)];
        elaborator.Spend(1 + labels.Count + events.Count, subject.Span);
        Groups.Add(new FairGroup(name, events, isStrong));
    }
}
