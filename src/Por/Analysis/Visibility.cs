namespace ExplicitCheck.Por;

/// <summary>Which events may change what a formula observes. It goes by values: to write a variable is not yet to change an atom.</summary>
internal static class Visibility
{
    private const int MostSuccessorsTried = 32;

    /// <summary>The events that may change one of the conditions.</summary>
    public static EventSet OfConditions(ModelAnalysis analysis, IEnumerable<Expression> conditions) =>
        Of(analysis, conditions, (effect, condition) => effect.MayChange(condition));

    /// <summary>The events that may make one of the conditions false.</summary>
    public static EventSet OfFalling(ModelAnalysis analysis, IEnumerable<Expression> conditions) =>
        Of(analysis, conditions, (effect, condition) => effect.MayMove(condition, up: false));

    /// <summary>The events that may change the local state of one of the agents, whether or not it takes part.</summary>
    public static EventSet OfLocalStates(ModelAnalysis analysis, IEnumerable<Agent> agents) =>
        OfConditions(analysis, agents.Seen().Terms.Select(FaultConditions.Defined));

    /// <summary>The events that may lead to a deadlock: those after which no event is sure to be enabled.</summary>
    public static EventSet OfDeadlock(ModelAnalysis analysis) => new(Enumerable.Range(0, analysis.EventCount).Where(@event =>
    {
        analysis.Budget.Poll();
        Effect effect = analysis.Effects[@event];
        return !effect.IsExact || !effect.Writes.SelectMany(analysis.Readers).Prepend(@event).Where(next => next < analysis.EventCount)
            .Take(MostSuccessorsTried).Any(next => Array.TrueForAll(
                analysis.Guards[next].Conjuncts,
                conjunct => !analysis.Guards[@event].Allows(Expressions.Not(effect.After(conjunct.Expression)))));
    }));

    /// <summary>
    /// The events that may enable a fair group from outside it. Only these can make a fair run unfair by firing early:
    /// any other leaves the group disabled wherever it was.
    /// </summary>
    public static EventSet OfFairGroups(ModelAnalysis analysis, IEnumerable<FairGroup> groups) => new(groups.SelectMany(group =>
        group.Events.SelectMany(member => analysis.Guards[member.Index].Conjuncts).Distinct()
            .SelectMany(conjunct => analysis.Enablers(conjunct).Members)
            .Except(group.Events.Select(member => member.Index))));

    private static EventSet Of(ModelAnalysis analysis, IEnumerable<Expression> conditions, Func<Effect, Expression, bool> affects)
    {
        HashSet<int> visible = [];
        foreach (Expression condition in conditions)
        {
            foreach (int @event in analysis.Writers(condition.Reads().Distinct()))
            {
                analysis.Budget.Poll();
                if (!visible.Contains(@event) && affects(analysis.Effects[@event], condition))
                {
                    visible.Add(@event);
                }
            }
        }

        return new EventSet(visible);
    }
}
