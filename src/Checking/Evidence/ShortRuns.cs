namespace ExplicitCheck.Checking;

/// <summary>Shortens the run of a search that does not go by distance, where that one run is all the evidence.</summary>
internal sealed class ShortRuns(Run run) : IEvidenceOracle
{
    /// <summary>A shorter run is read at a glance, and of a longer one too few tries can be afforded.</summary>
    private const int LeastSteps = 16, MostSteps = 200_000;

    private const long LeastWork = Budget.WorkPerSecond / 50, MostWork = Budget.WorkPerSecond / 2;

    /// <summary>It takes about a quarter of the work so far.</summary>
    public static Decision Of(Model model, Decision decision) => decision with
    {
        Explainer = budget => decision.Explainer(budget) is Explanation explanation ? Shorten(model, explanation, budget) : null,
    };

    public Run Witness(Quantified formula, long[] state) => run;

    public bool? Truth(Formula formula, long[] state) => null;

    public long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state) => null;

    public IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state) => [];

    public Run RunTo(long[] state) => run;

    private static Explanation Shorten(Model model, Explanation node, Budget budget)
    {
        if (node is not { Formula: Quantified formula, Run: { Steps.Count: >= LeastSteps and <= MostSteps } run, Continuation: null } || model.World is not null
            || !model.Fairness.Justice.Append(formula.Path).SelectMany(Formulas.Descendants).All(IsAboutOneRun))
        {
            return node;
        }

        try
        {
            var walker = new Walker(model, node.State, budget);
            Run shorter = new PathShortening(walker, WillDo, budget, Math.Clamp(budget.Work / 4, LeastWork, MostWork)).Of(run);
            return ReferenceEquals(shorter, run)
                ? node
                : new ExplanationBuilder(model, new ShortRuns(shorter), budget).Explain(formula, node.Holds, node.State);
        }
        catch (FaultException)
        {
            // The search stopped before it met this fault, as its answer says.
            return node;
        }

        bool WillDo(Run other) => new RunValuation(model, other.States, other.LoopStart, _ => [], budget).At(formula.Path, 0) == node.Holds
            && RunReplay.Unfairness(model, other, budget) is null;
    }

    private static bool IsAboutOneRun(Formula part) => part is Atom or Deadlock || part.IsConnective() || part.IsTemporal();
}
