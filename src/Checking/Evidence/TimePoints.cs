namespace ExplicitCheck.Checking;

/// <summary>Puts the evidence for a model of worlds in its terms: each node is about a world and a time point.</summary>
internal static class TimePoints
{
    /// <summary>The evidence with time points, and without the premise that limits a spec to the actual world.</summary>
    public static Explanation Restate(Model model, Explanation root)
    {
        root = Align(model, root, []);
        return root is { Formula: Disjunction, Children: [var spec] } && spec.Holds == root.Holds && spec.Formula.Text == root.Formula.Text ? spec : root;
    }

    public static string Summary(Model model, Explanation node)
    {
        string time = node.TimePoint!.Count == 0 ? "at the start" : "after " + string.Join(", ", node.TimePoint.Select(step => step.Event.Label));
        string claim = node.Formula is not Knowledge { Agents: [var attitude] } ? Summaries.Of(model, node)
            : node.Holds ? $"{node.Formula} is true: its operand holds in every world that {attitude} sees, if it sees any."
            : $"{node.Formula} is false: {attitude} sees the world {WorldOf(model, node.Places[0])}, in which its operand is false.";
        return $"In the world {WorldOf(model, node.State)} {time}: {claim}";
    }

    /// <summary>
    /// Many time points share a state, and an engine may have reached a seen world by any of them. Here the run to it is made
    /// to follow the very directions of the world that sees it.
    /// </summary>
    private static Explanation Align(Model model, Explanation node, IReadOnlyList<Step> time) => node with
    {
        TimePoint = time,
        LookAlikes = [.. node.LookAlikes.Select(seen => seen with { Run = Follow(seen.Run.States[0], time) })],
        Children =
        [
            .. node.Children.Where(child => !IsUnwrittenTest(model, child.Formula))
                .Select(child => Align(model, child, [.. time, .. (node.Run?.Steps ?? []).Take(child.AfterSteps ?? 0).OfType<Step>()])),
        ],
    };

    /// <summary>A test of the current world that the reader put in. Each summary names the world anyway.</summary>
    private static bool IsUnwrittenTest(Model model, Formula formula) =>
        formula is Atom { Text: null } atom && atom.Condition.Reads().All(variable => variable == model.World);

    private static string WorldOf(Model model, long[] state) => model.World!.Domain.Format(state[model.World.Index]);

    private static Run Follow(long[] start, IReadOnlyList<Step> time)
    {
        var states = new StateSequence(start);
        foreach (Step step in time)
        {
            states.Add(Interpreter.Fire(step, states[^1]));
        }

        return new Run(states, [.. time]);
    }
}
