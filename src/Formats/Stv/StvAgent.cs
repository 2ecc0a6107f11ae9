namespace ExplicitCheck.Formats.Stv;

/// <summary>A rule that can fire, as its agent's share of an event.</summary>
/// <param name="Ready">Whether the agent is at the rule's source with its guard true.</param>
internal sealed record StvRule(RuleSyntax Syntax, Expression Ready, Clause Clause);

/// <summary>An agent's variables and rules in the terms of the model.</summary>
internal sealed class StvAgent
{
    private readonly Dictionary<string, Variable> byName = [];
    private readonly Unfolding unfolding;
    private readonly Variable location;

    /// <param name="variables">Those of the model so far. The agent's are added.</param>
    public StvAgent(int index, AgentSyntax syntax, Unfolding unfolding, List<Variable> variables)
    {
        this.unfolding = unfolding;
        string control = "at";
        while (unfolding.Names.Any(name => name.Text == control))
        {
            control += "_";
        }

        location = Declare(syntax.Start with { Text = control }, Domain.Enumeration(unfolding.Locations), 0);
        for (int slot = 0; slot < unfolding.Names.Count; slot++)
        {
            byName.Add(unfolding.Names[slot].Text, Declare(unfolding.Names[slot], unfolding.DomainOf(slot), unfolding.InitialValueOf(slot)));
        }

        Agent = new Agent(index, syntax.Name.Text, [location, .. byName.Values]);
        Rules = [.. unfolding.LiveRules.Select(live => Translate(live.Rule, live.Vanishing))];

        Variable Declare(Lexeme name, Domain domain, long initial)
        {
            variables.Add(
                new Variable(variables.Count, $"{syntax.Name.Text}.{name.Text}", domain) { Owner = index, Initial = initial, Position = name.Position });
            return variables[^1];
        }
    }

    public Agent Agent { get; }

    public IReadOnlyList<StvRule> Rules { get; }

    /// <summary>By the names that the file uses. The location is not among them.</summary>
    public IReadOnlyDictionary<string, Variable> Variables => byName;

    private StvRule Translate(RuleSyntax rule, IEnumerable<int> vanishing)
    {
        var terms = new StvTerms(name => byName.TryGetValue(name.Text, out Variable? variable) ? StvTerms.ValueOf(variable) : new Constant(StvTerms.Missing));
        int source = unfolding.LocationOf(rule.Source), target = unfolding.LocationOf(rule.Target);
        Expression ready = Expressions.All(
            location.Domain.Size > 1 ? Expressions.Is(location, source) : Expressions.True,
            rule.Guard is null ? Expressions.True : terms.Condition(rule.Guard));
        Bounds bounds = new Bounds().Assume(ready);
        List<Expression> guard = [.. ready.Conjuncts()];
        List<Statement> body = source == target ? [] : [new Assign(new Read(location), new Constant(target), rule.Target.Position)];

        // Of two updates of one variable, the later counts.
        foreach (Update update in rule.Updates.Reverse().DistinctBy(update => update.Name.Text).Reverse())
        {
            Variable variable = byName[update.Name.Text];
            Expression value = terms.Number(update.Value);

            // The unfolding shows that the value fits wherever the rule can fire, but a reduction would have to allow for a fault.
            guard.AddRange(FaultConditions.Inside(value, variable.Domain, bounds));
            body.Add(new Assign(new Read(variable), value, update.Name.Position));
        }

        foreach (Variable variable in vanishing.Select(slot => byName[unfolding.Names[slot].Text]))
        {
            body.Add(new Assign(new Read(variable), new Constant(variable.Domain.Absent!.Value), rule.Action.Position));
        }

        return new(rule, ready, new Clause(Agent, [.. guard], [.. body])
        {
            IsSimultaneous = true,
            LocalLabel = rule.LocalName?.Text == rule.Action.Text ? null : rule.LocalName?.Text,
            Position = rule.Action.Position,
        });
    }
}
