using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

internal sealed class GraphCheck(StateGraph graph)
{
    public static bool NeedsEvents(Model model, Formula spec) => model is null || spec is null;

    public static bool CanFailEarly(Model model, Formula spec) => model is null || spec is null;

    public static string? Unsupported(Model model, Formula spec) => model is null ? null : $"{spec} is no invariant";

    public Decision? Decide(Formula spec) => throw new InternalErrorException($"{spec} cannot be checked on {graph.Count} states.");
}
