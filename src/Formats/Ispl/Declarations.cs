namespace ExplicitCheck.Formats.Ispl;

/// <summary>An agent with its names resolved.</summary>
/// <param name="Variables">Its own.</param>
/// <param name="Observed">Those of the environment that it may read.</param>
/// <param name="Action">Null for an environment without actions.</param>
internal sealed record IsplAgent(
    AgentSyntax Syntax, Agent Agent, IReadOnlyDictionary<string, Variable> Variables, IReadOnlySet<Variable> Observed, Choice? Action);

/// <summary>The agents of a file, their variables and their actions.</summary>
internal sealed class Declarations
{
    private readonly Dictionary<string, IsplAgent> agents = [];
    private readonly Dictionary<Domain, Dictionary<string, int>> literals = new(ReferenceEqualityComparer.Instance);
    private readonly List<Variable> variables = [];
    private readonly List<Choice> actions = [];
    private readonly IReadOnlyDictionary<int, long> initialValues;
    private readonly Findings findings;

    /// <param name="initialValues">By the index of the variable.</param>
    public Declarations(IsplSyntax syntax, IReadOnlyDictionary<int, long> initialValues, Findings findings)
    {
        (this.initialValues, this.findings) = (initialValues, findings);

        // An environment that the file leaves out can still be named.
        AgentSyntax first = syntax.Agents[0];
        AgentSyntax environment = first.IsEnvironment ? first : new AgentSyntax(first.Name with { Text = AgentSyntax.Environment });
        HashSet<string> publicValues = [.. environment.Obsvars.SelectMany(variable => variable.Values).Select(value => value.Text)];
        foreach (AgentSyntax agent in syntax.Agents.Where(agent => !agent.IsEnvironment).Prepend(environment))
        {
            if (agents.ContainsKey(agent.Name.Text))
            {
                findings.Warn(agent.Name, $"there is already an agent '{agent.Name.Text}', so this one is ignored");
            }
            else
            {
                agents.Add(agent.Name.Text, Declare(agent, publicValues));
            }
        }

        InputLimits.Require(variables.Sum(variable => variable.Domain.Bits), InputLimits.StateBits, "bits in a state", first.Name.Position);
    }

    public IEnumerable<IsplAgent> Agents => agents.Values;

    public IReadOnlyList<Variable> Variables => variables;

    public IReadOnlyList<Choice> Actions => actions;

    public IsplAgent AgentOf(Lexeme name) =>
        agents.GetValueOrDefault(name.Text) ?? throw name.Refusal($"there is no agent '{name.Text}'{NearNames.Hint(name.Text, agents.Keys)}");

    /// <summary>The number of a value or an action; null if the enumeration lacks it.</summary>
    public int? ValueOf(Domain domain, string name) => literals.TryGetValue(domain, out var values) && values.TryGetValue(name, out int value) ? value : null;

    public int ActionOf(IsplAgent agent, Lexeme name) =>
        (agent.Action is null ? null : ValueOf(agent.Action.Domain, name.Text))
        ?? throw name.Refusal($"{agent.Agent} has no action '{name.Text}'{NearNames.Hint(name.Text, agent.Action?.Domain.Literals ?? [])}");

    private IsplAgent Declare(AgentSyntax syntax, HashSet<string> publicValues)
    {
        Dictionary<string, Variable> own = [];
        VariableSyntax[] declared = [.. syntax.Obsvars, .. syntax.Variables];
        HashSet<string> ownValues = [.. declared.SelectMany(variable => variable.Values).Select(value => value.Text)];
        foreach (var (name, values, range) in declared)
        {
            if (own.ContainsKey(name.Text))
            {
                findings.Warn(name, $"{syntax.Name.Text} already has a variable '{name.Text}', so this one is ignored");
                continue;
            }

            if (ownValues.Contains(name.Text) || publicValues.Contains(name.Text))
            {
                findings.Fail(name, $"'{name.Text}' is the name of both a variable and a value of an enumeration");
            }

            InputLimits.Require(variables.Count + 1, InputLimits.Variables, "variables", name.Position);
            Domain domain = range is var (low, high) ? Domain.Range(low, high) : values.Count > 0 ? Enumeration(values) : Domain.Boolean;
            own.Add(name.Text, new Variable(variables.Count, $"{syntax.Name.Text}.{name.Text}", domain)
            {
                Owner = agents.Count,
                Initial = initialValues.TryGetValue(variables.Count, out long initial) ? initial : null,
                Position = name.Position,
            });
            variables.Add(own[name.Text]);
        }

        HashSet<Variable> observed = syntax.IsEnvironment ? [] : Observed(syntax);
        var agent = new Agent(agents.Count, syntax.Name.Text, [.. own.Values, .. observed]);
        Choice? action = syntax.Actions.Count == 0 ? null : new Choice(actions.Count, $"{agent}.Action", Enumeration(syntax.Actions), agent);
        actions.AddRange(action is null ? [] : [action]);
        return new(syntax, agent, own, observed, action);
    }

    private HashSet<Variable> Observed(AgentSyntax syntax)
    {
        IsplAgent environment = agents[AgentSyntax.Environment];
        InputLimits.Require((long)agents.Count * environment.Syntax.Obsvars.Count, InputLimits.Unrolling, "pairs of an agent and a variable that it observes",
            syntax.Name.Position);
        HashSet<Variable> seenByAll = [.. environment.Syntax.Obsvars.Select(variable => environment.Variables[variable.Name.Text])];
        return [.. seenByAll, .. findings.Each(syntax.Lobsvars, name =>
            !environment.Variables.TryGetValue(name.Text, out Variable? variable)
                ? throw name.Refusal($"the environment has no variable '{name.Text}'{NearNames.Hint(name.Text, environment.Variables.Keys)}")
                : seenByAll.Contains(variable) ? throw name.Refusal($"'{name.Text}' is in Obsvars, so every agent sees it already") : variable)];
    }

    private Domain Enumeration(IReadOnlyList<Lexeme> names)
    {
        Dictionary<string, int> values = [];
        foreach (Lexeme repeated in names.Where(name => !values.TryAdd(name.Text, values.Count)))
        {
            findings.Warn(repeated, $"'{repeated.Text}' is listed twice");
        }

        Domain domain = Domain.Enumeration([.. values.Keys]);
        literals.Add(domain, values);
        return domain;
    }
}
