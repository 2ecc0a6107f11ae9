using ExplicitCheck.Formats.Ispl;

namespace ExplicitCheck.Tests.Ispl;

/// <summary>
/// The states and steps of an ISPL file with an environment, straight from its syntax: the slow twin of the reader's translation.
/// A state maps each variable's full name to a Boolean, a floating-point number or the name of a value.
/// </summary>
internal sealed class PlainSteps
{
    private readonly IsplSyntax syntax;
    private readonly Dictionary<string, object[]> domains = [];
    private readonly Dictionary<string, int> numbers = [];

    public PlainSteps(IsplSyntax syntax)
    {
        this.syntax = syntax;
        foreach (AgentSyntax agent in syntax.Agents)
        {
            foreach (var (name, values, range) in agent.Obsvars.Concat(agent.Variables))
            {
                domains[$"{agent.Name.Text}.{name.Text}"] = range is var (low, high)
                    ? [.. Enumerable.Range((int)low, (int)(high - low + 1)).Select(value => (double)value)]
                    : values.Count > 0 ? [.. values.Select(value => value.Text)] : [false, true];
            }
        }

        Initial = [.. Product(domains.Values).Select(values => domains.Keys.Zip(values).ToDictionary()).Where(state => Holds(syntax.Initial, null, state))
            .Select(Number)];
        for (int source = 0; source < States.Count; source++)
        {
            var state = States[source];
            Moves.Add([.. Product(syntax.Agents.Select(agent => Allowed(agent, state)))
                .SelectMany(actions => Outcomes(state, actions).Select(next => (actions, Number(next))))]);
        }
    }

    public List<Dictionary<string, object>> States { get; } = [];

    public HashSet<int> Initial { get; }

    /// <summary>For each state, every joint action with every state that it may lead to.</summary>
    public List<List<(string[] Actions, int Target)>> Moves { get; } = [];

    /// <param name="state">It may also hold each agent's action, as the variable <c>Action</c>.</param>
    public static bool Holds(TermSyntax condition, AgentSyntax? agent, Dictionary<string, object> state) => (bool)Value(condition, agent, state);

    private static object Value(TermSyntax term, AgentSyntax? agent, Dictionary<string, object> state)
    {
        object Of(TermSyntax part) => Value(part, agent, state);
        return term switch
        {
            NumberTerm number => (double)number.Value,
            TruthTerm => term.Head.Is("true"),
            NameTerm name => state.GetValueOrDefault($"{(name.Owner ?? agent?.Name)?.Text}.{term.Head.Text}", term.Head.Text),
            ActionTerm action => state[$"{(action.Owner ?? agent!.Name).Text}.Action"],
            ChainTerm chain => chain.Rest.Aggregate(Of(chain.First), (left, next) => Apply(next.Operator.Text, left, Of(next.Operand))),
            OperatorTerm { Operands: [var negated] } => !(bool)Of(negated),
            _ => ((OperatorTerm)term).Operands.Select(Of).Aggregate((left, right) => Apply(term.Head.Text, left, right)),
        };
    }

    private static object Apply(string symbol, object left, object right) => symbol switch
    {
        "and" or "&" => (bool)left && (bool)right,
        "or" or "|" => (bool)left || (bool)right,
        "=" => left.Equals(right),
        "<>" or "^" => !left.Equals(right),
        "<" => (double)left < (double)right,
        "<=" => (double)left <= (double)right,
        ">" => (double)left > (double)right,
        ">=" => (double)left >= (double)right,
        "+" => (double)left + (double)right,
        "-" => (double)left - (double)right,
        "*" => ((double)left * (double)right) + 0.0,
        _ => (double)left == 0 ? 0.0 : (double)left / (double)right,
    };

    private static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> factors) =>
        factors.Aggregate((IEnumerable<T[]>)[[]], (tuples, factor) => [.. tuples.SelectMany(tuple => factor.Select(T[] (item) => [.. tuple, item]))]);

    private static IEnumerable<string> Allowed(AgentSyntax agent, Dictionary<string, object> state)
    {
        ProtocolLine[] holding = [.. agent.Protocol.Where(line => line.Condition is not null && Holds(line.Condition, agent, state))];
        return (holding.Length > 0 ? holding : agent.Protocol.Where(line => line.Condition is null)).SelectMany(line => line.Actions).Select(name => name.Text)
            .Distinct();
    }

    private IEnumerable<Dictionary<string, object>> Outcomes(Dictionary<string, object> state, string[] actions)
    {
        var acting = new Dictionary<string, object>(
            state.Concat(syntax.Agents.Select((agent, i) => KeyValuePair.Create($"{agent.Name.Text}.Action", (object)actions[i]))));
        var rivals = syntax.Agents.SelectMany(agent => agent.Evolution
            .Where(line => Holds(line.Condition, agent, acting))
            .GroupBy(
                line => syntax.IsSingleAssignment ? line.Assignments[0].Target.Head.Text : "",
                line => line.Assignments.Select(part => (Name: $"{agent.Name.Text}.{part.Target.Head.Text}", Value: Value(part.Value, agent, state)))
                    .ToArray()));
        foreach (var lines in Product(rivals))
        {
            var writes = lines.SelectMany(line => line).ToDictionary();
            if (writes.All(write => domains[write.Key].Contains(write.Value)))
            {
                yield return state.ToDictionary(pair => pair.Key, pair => writes.GetValueOrDefault(pair.Key, pair.Value));
            }
        }
    }

    private int Number(Dictionary<string, object> state)
    {
        string key = string.Join(' ', state.Values);
        if (numbers.TryAdd(key, States.Count))
        {
            States.Add(state);
        }

        return numbers[key];
    }
}
