namespace ExplicitCheck.Explicit;

/// <summary>Answers the questions of evidence from a labelled graph.</summary>
internal sealed class GraphOracle(Labeller labeller) : IEvidenceOracle
{
    private readonly StateGraph graph = labeller.Graph;
    private (Quantified Formula, Run Run)? shortest;

    /// <summary>Of the states in which a run shows the formula's value, one where that run is shortest.</summary>
    public long[] BestStart(Quantified formula, IEnumerable<int> states)
    {
        shortest = (formula, labeller.WitnessFor(formula, states));
        return shortest.Value.Run.States[0];
    }

    public bool? Truth(Formula formula, long[] state) => labeller.At(formula, NumberOf(state));

    public Run Witness(Quantified formula, long[] state)
    {
        if (shortest?.Formula != formula || !shortest.Value.Run.States[0].AsSpan().SequenceEqual(state))
        {
            BestStart(formula, [NumberOf(state)]);
        }

        Run run = shortest!.Value.Run;
        return graph.Compiled.Orbits?.Align(run, run.States[0], state, graph.Budget) ?? run;
    }

    public long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state)
    {
        Partition view = labeller.Structure.LookAlikes.To(agents);
        int own = view[NumberOf(state)];

        // A search numbers nearer states first, as a rule.
        return labeller.Surely(operand, false).Members().Where(other => view[other] == own).Select(graph.Values).FirstOrDefault();
    }

    public IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state)
    {
        StateSet refuting = labeller.Surely(formula.Operand, false);
        return labeller.Structure.LookAlikes.Chain(formula, NumberOf(state), other => refuting[other])
            .ConvertAll(link => (link.Agent, graph.Values(link.State)));
    }

    public Run RunTo(long[] state) => graph.RunTo(NumberOf(state));

    public Strategy StrategyFor(Coalition formula, long[] state)
    {
        int number = NumberOf(state);
        bool servesAllStarts = formula.IsUniform ? formula.IsOutermost : number < graph.InitialCount;
        int[] starts = servesAllStarts ? [.. Enumerable.Range(0, graph.InitialCount).Where(start => labeller.At(formula, start) == true)] : [number];
        IStrategy strategy = formula.IsUniform ? labeller.GameOf(formula).WinnerFrom(starts) : new GlobalStrategy(labeller, formula);
        return new StrategyTable(strategy).Verified(new PathProperty(graph, formula.Path, false, labeller.Surely), starts);
    }

    private int NumberOf(long[] state) =>
        graph.Find(graph.Compiled.Stored(state)) is >= 0 and int number
            ? number
            : throw new InternalErrorException("Evidence speaks of a state that was not stored.");
}
