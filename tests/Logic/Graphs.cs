using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Logic;

/// <summary>Short ways to build a graph and to decide formulas on it.</summary>
internal static class Graphs
{
    public static StateGraph Start(Model model, Budget? budget = null) => new(new CompiledModel(model), hasEvents: true, budget ?? new Budget());

    public static StateGraph Whole(Model model, Budget? budget = null)
    {
        StateGraph graph = Start(model, budget);
        new GraphSearch(graph).Run();
        return graph;
    }

    /// <summary>Decides, and replays the evidence.</summary>
    public static Decision? Decide(StateGraph graph, Formula formula)
    {
        if (new GraphCheck(graph).Decide(formula) is not Decision decision)
        {
            return null;
        }

        decision = new Decision(decision.Holds, decision.Explanation, decision.Warnings);
        return decision with { Warnings = Justification.Of(graph.Model, decision, graph.Budget).Warnings };
    }
}
