namespace ExplicitCheck.Models;

/// <summary>Says when a verdict owes more to fairness, or to the lack of it, than to the protocol.</summary>
internal static class FairnessWarnings
{
    private const int MostNames = 6;

    public static string NoFairRun(Model model, long[] initial)
    {
        string[] free = [.. ValueText.Of(model.Variables.Where(variable => variable.Initial is null), initial)
            .Select(value => $"{value.Name} = {value.Value}")];
        string which = free.Length == 0 ? "the initial state" : $"the initial state with {Abridge(free)}";
        return $"no fair run starts in {which}: there every A formula is true, and every E formula false";
    }

    /// <summary>Names the agents that a counterexample's loop leaves waiting although they could move all the time.</summary>
    public static string? Starvation(Model model, Explanation failure, Budget budget)
    {
        Explanation? liveness = failure.Descendants().FirstOrDefault(node => node is { Holds: false, Run.LoopStart: not null });
        string[] starved = liveness is null ? [] : [.. Starved(model, liveness.Run!, budget).Select(agent => agent.Name)];
        if (starved.Length == 0)
        {
            return null;
        }

        // Fairness to any one of them excludes this run, so the declaration stays short and stays right.
        string declaration = $"fairness weak {string.Join(", ", starved.Take(MostNames))};";
        return $"the loop starves {Abridge(starved)}, who could move all along: `{declaration}` would exclude this run";
    }

    private static IEnumerable<Agent> Starved(Model model, Run lasso, Budget budget)
    {
        HashSet<Agent> waiting = [.. model.Agents];
        int start = lasso.LoopStart!.Value;
        foreach ((long[] state, Step? step) in lasso.States.Scan(start).Zip(lasso.Steps.Skip(start)).TakeWhile(_ => waiting.Count > 0))
        {
            budget.Poll();
            waiting.ExceptWith(step?.Event.Agents ?? []);
            waiting.IntersectWith([.. model.Events.Where(@event => @event.Agents.Any(waiting.Contains) && Interpreter.IsEnabled(@event, state))
                .SelectMany(@event => @event.Agents)]);
        }

        return waiting.OrderBy(agent => agent.Index);
    }

    private static string Abridge(string[] items) =>
        string.Join(", ", items.Take(MostNames)) + (items.Length > MostNames ? $" and {items.Length - MostNames} more" : "");
}
