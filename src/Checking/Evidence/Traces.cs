namespace ExplicitCheck.Checking;

/// <summary>Puts states and runs into the model's own words.</summary>
internal static class Traces
{
    public static Trace Of(Model model, Run run) => new(State(model, run.States[0]), new TraceSteps(model, run), run.LoopStart);

    public static IReadOnlyList<VariableValue> Values(IEnumerable<Variable> variables, long[] state) =>
        [.. ValueText.Of(variables, state).Select(value => new VariableValue(value.Name, value.Value))];

    public static VariableValue Value(Variable variable, long value) => new(variable.Name, variable.Domain.Format(value));

    /// <summary>A state or a part of it, with the messages of the channels that lie wholly in that part.</summary>
    public static Valuation State(Model model, long[] state, IEnumerable<Variable>? part = null)
    {
        HashSet<Variable>? shown = part is null ? null : [.. part];
        IEnumerable<Channel> channels = model.Channels.Where(channel => shown is null || ChannelContents.VariablesOf(channel).All(shown.Contains));
        return new Valuation(model, Values(part ?? model.Variables, state), [.. channels.Select(channel => ChannelContents.Of(channel, state))]);
    }

    /// <summary>What the agents see of a state between them: their variables, and then the values that they observe.</summary>
    public static Valuation Sight(Model model, long[] state, IReadOnlyList<Agent> agents)
    {
        (string Name, ValueParts Value)[] sets = [.. agents.SelectMany(agent => agent.ObservedSets)];
        HashSet<Expression> members = [.. sets.SelectMany(set => set.Value.Parts)];
        return State(model, state, agents.Seen().Variables)
            .With(agents.SelectMany(agent => agent.Observed.Where(observed => !members.Contains(observed)), Observed)
                .Concat(sets.Select(set => new VariableValue(set.Name, set.Value.Format(part => Interpreter.Evaluate(part, state)))))
                .Distinct());

        VariableValue Observed(Agent agent, Expression observed)
        {
            (string name, Domain? type) = agent.Captions.TryGetValue(observed, out Caption? caption)
                ? (caption.Name, caption.Type)
                : (observed.ToString(), ExpressionText.TypeOf(observed));
            return new VariableValue(name, ExpressionText.Of(new Constant(Interpreter.Evaluate(observed, state)), type));
        }
    }

    /// <summary>The variables and channels that differ, with their values in the second state.</summary>
    public static Valuation Changes(Model model, long[] before, long[] after)
    {
        bool Differs(Variable variable) => before[variable.Index] != after[variable.Index];
        IEnumerable<Channel> channels = model.Channels.Where(channel => ChannelContents.VariablesOf(channel).Any(Differs));
        IEnumerable<Variable> changed = ValueText.Completed(model.Variables.Where(Differs), mostCells: 0);
        return new Valuation(model, Values(changed, after), [.. channels.Select(channel => ChannelContents.Of(channel, after))]);
    }

    /// <summary>Every variable after so many steps.</summary>
    public static IReadOnlyList<VariableValue> StateAfter(Trace trace, int steps)
    {
        if (trace.Steps is TraceSteps own)
        {
            return own.StateAfter(steps);
        }

        ILookup<string, VariableValue> changes = trace.Steps.Take(steps).SelectMany(step => step.Changes).ToLookup(change => change.Variable);
        return [.. trace.Start.Select(value => changes[value.Variable].LastOrDefault(value))];
    }
}
