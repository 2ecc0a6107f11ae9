using ExplicitCheck.Checking;
using ExplicitCheck.Models;
using ExplicitCheck.Symbolic;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Symbolic;

public class PlannerTests
{
    [Fact]
    public void Every_search_finds_a_plan_as_short_as_breadth_first_search_does()
    {
        HashSet<bool> outcomes = [];
        foreach (int seed in Seeds.Take(36))
        {
            Model model = Iis.Read(
                seed % 5 == 0 ? RandomGame.Write(seed) : RandomCase.From(Family.Named(seed % 2 == 0 ? "starts" : "channels") with { Faults = 0 }, seed).Model);
            StateSpace space = new ReferenceChecker(model).Space;
            var dice = new Dice(seed);
            Expression goal = Expressions.All(dice.Shuffled(model.Variables).Take(4).Select(variable =>
                Expressions.Is(variable, seed % 3 == 0 ? dice.Between(variable.Domain.Low, variable.Domain.High) : dice.Pick(space.States)[variable.Index])));
            int? expected = Distance(space, goal);
            outcomes.Add(expected is null);
            foreach (PuzzleSteering steering in Enum.GetValues<PuzzleSteering>())
            {
                var options = new PuzzleOptions
                {
                    Steering = steering,
                    SimplifiesFrontier = dice.Chance(0.5),
                    IsPartitioned = dice.Chance(0.5),
                    Sifts = dice.Chance(0.5)
                };
                Run? plan = SymbolicPlanner.Solve(model, goal, options, new Budget()).Plan;
                Assert.True(expected == plan?.Steps.Count, $"Seed {seed}, {options}");
                if (plan is not null)
                {
                    RunReplay.Check(model, plan);
                    Assert.True(Interpreter.IsInitial(model, plan.States[0]) && Interpreter.Holds(goal, plan.States[^1]));
                }
            }
        }

        Assert.True(outcomes.Count == 2 || !Seeds.AreMany);
    }

    [Fact]
    public void A_fault_is_met_even_if_no_state_leads_to_the_goal()
    {
        Model model = Iis.Read("var x : 0..9 = 0; var y : bool = false; agent P { action up { x = x + 1; y = false; } }");
        Expression goal = Expressions.Is(model.Variables[1], 1);
        FaultException fault = Assert.Throws<FaultException>(() => SymbolicPlanner.Solve(model, goal, new PuzzleOptions(), new Budget()));
        Assert.Equal(9, fault.Run!.Steps.Count);
    }

    /// <summary>The reference lists its states breadth-first.</summary>
    private static int? Distance(StateSpace space, Expression goal)
    {
        int[] depths = new int[space.Count];
        for (int state = 0; state < space.Count; state++)
        {
            depths[state] = state < space.InitialCount ? 0 : depths[space.Incoming[state][0].State] + 1;
            if (Interpreter.Holds(goal, space.States[state]))
            {
                return depths[state];
            }
        }

        return null;
    }
}
