using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Logic;

public class RandomFormulaTests
{
    [Fact]
    public void Every_state_gets_the_label_that_the_reference_gives_it_and_all_evidence_replays()
    {
        foreach (int seed in Seeds.Take(250))
        {
            var random = new RandomGraph(seed);
            var reference = new ReferenceChecker(random.Model);
            using StateGraph graph = Graphs.Whole(random.Model);
            foreach (Formula formula in random.Formulas(12))
            {
                bool[] expected = reference.StatesOf(formula);
                StateSet labelled = Labeller.Fair(new Structure(graph, isWhole: true)).Surely(formula, true);
                IEnumerable<bool> found = reference.Space.States.Select(state => labelled[graph.Find(graph.Compiled.Layout.Pack(state))]);
                Assert.True(expected.SequenceEqual(found), $"seed {seed}: {formula}");
                Decision decision = Graphs.Decide(graph, formula)!;
                Assert.True(decision.Holds == reference.Space.HoldsInitially(expected), $"seed {seed}: {formula}");
                Assert.True(decision.Holds || decision.Explanation is not null);
            }
        }
    }

    [Fact]
    public void A_part_of_a_graph_gives_only_right_verdicts()
    {
        int early = 0;
        foreach (int seed in Seeds.Take(120))
        {
            var random = new RandomGraph(seed);
            var reference = new ReferenceChecker(random.Model);
            (Formula Formula, bool Holds)[] cases = [.. random.Formulas(10).Select(formula => (formula, reference.Holds(formula)))];
            using StateGraph graph = Graphs.Start(random.Model);
            var search = new GraphSearch(graph);
            for (int state = 0; state < graph.Count; search.ExpandFully([state++]))
            {
                foreach ((Formula formula, bool holds) in cases)
                {
                    Decision? decision = Graphs.Decide(graph, formula);
                    Assert.True(decision is null || decision.Holds == holds, $"seed {seed}: {formula}");
                    early += decision is null ? 0 : 1;
                }
            }
        }

        Assert.True(early > 300 || !Seeds.AreMany, $"only {early} early verdicts");
    }
}
