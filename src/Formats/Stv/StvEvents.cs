namespace ExplicitCheck.Formats.Stv;

/// <summary>
/// Makes the events. A shared action moves every agent that is ready, if they are a quorum. So it has an event for each way
/// in which its owners can each take a rule or stay out.
/// </summary>
internal sealed class StvEvents(List<Diagnostic> warnings)
{
    private readonly List<Event> events = [];
    private long steps;

    public static ValueList<Event> Of(IEnumerable<StvAgent> agents, List<Diagnostic> warnings)
    {
        var maker = new StvEvents(warnings);
        StvRule[] rules = [.. agents.SelectMany(agent => agent.Rules)];
        foreach (StvRule rule in rules.Where(rule => rule.Syntax.Quorum == 0))
        {
            maker.Add(rule.Syntax.Action, [rule.Clause]);
        }

        foreach (var action in rules.Where(rule => rule.Syntax.Quorum > 0).GroupBy(rule => rule.Syntax.Action.Text))
        {
            maker.AddShared([.. action]);
        }

        return [.. maker.events];
    }

    private void AddShared(StvRule[] rules)
    {
        RuleSyntax first = rules[0].Syntax;
        StvRule[][] owners = [.. rules.GroupBy(rule => rule.Clause.Agent).Select(owner => owner.ToArray())];
        int smallest = rules.Min(rule => rule.Syntax.Quorum);
        if (Array.Find(rules, rule => rule.Syntax.Quorum != first.Quorum) is { } other)
        {
            warnings.Add(other.Syntax.Action.Position.Warning(
                $"'{first.Action.Text}' is shared by {other.Syntax.Quorum} here but by {first.Quorum} elsewhere; "
                + "the number of the first agent that is ready counts"));
        }

        if (owners.Length < smallest)
        {
            warnings.Add(first.Action.Position.Warning(
                $"'{first.Action.Text}' never fires: it needs {smallest} agents, and only {owners.Length} can ever be ready for it"));
            return;
        }

        Expression[] unready = [.. owners.Select(owner => Expressions.All(owner.Select(rule => Expressions.Not(rule.Ready))))];
        List<StvRule> moving = [];
        List<Expression> idle = [];
        Combine(0);

        void Combine(int owner)
        {
            InputLimits.Require(++steps, InputLimits.Unrolling, "steps of combining shared rules", first.Action.Position);
            if (moving.Count + owners.Length - owner < (moving.Count > 0 ? moving[0].Syntax.Quorum : smallest))
            {
                return;
            }

            if (owner == owners.Length)
            {
                Clause[] stayOut = idle.Count == 0
                    ? []
                    : [new Clause(null, [.. idle.SelectMany(Expressions.Conjuncts)], []) { Position = first.Action.Position }];
                Add(first.Action, [.. moving.Select(rule => rule.Clause), .. stayOut]);
                return;
            }

            foreach (StvRule rule in owners[owner])
            {
                moving.Add(rule);
                Combine(owner + 1);
                moving.RemoveAt(moving.Count - 1);
            }

            if (unready[owner] != Expressions.False)
            {
                idle.Add(unready[owner]);
                Combine(owner + 1);
                idle.RemoveAt(idle.Count - 1);
            }
        }
    }

    private void Add(Lexeme action, ValueList<Clause> clauses)
    {
        InputLimits.Require(events.Count + 1, InputLimits.Events, "events", action.Position);
        events.Add(new Event(events.Count, action.Text, clauses));
        steps += events[^1].Guard.Count;
    }
}
