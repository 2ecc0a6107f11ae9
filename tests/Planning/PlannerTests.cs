using System.Text.Json;
using ExplicitCheck.Checking;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Planning;

public class PlannerTests
{
    /// <summary>Without the proofs, which follow every free plan.</summary>
    private static Plan PlanOf(LoadedModel model, CheckOptions? options = null)
    {
        Plan plan = Checker.PlanOf(model, options ?? new(), CancellationToken.None).Plan;
        return plan with { Approaches = [.. plan.Approaches.Where(approach => approach.Method != ProofSearch.Method)] };
    }

    private static string[] Sketch(Plan plan) =>
        [.. plan.Approaches.Where(approach => approach.Method != WanderingSearch.Method).Select(approach =>
            $"{approach.Engine} {approach.Reduction} {string.Concat(approach.Assignments.Select(served => served.Question))}")];

    private static LoadedModel Trains(params string[] formulas) => LoadedModel.Load(Paths.Example("tgc.iis")).WithSpecs([], formulas);

    [Fact]
    public void A_plan_is_a_value()
    {
        LoadedModel model = LoadedModel.Load(Paths.Example("filter_lock.iis"));
        Assert.Equal(PlanOf(model), PlanOf(model));
        Assert.NotEqual(PlanOf(model), PlanOf(model, new CheckOptions { Reduction = Reduction.Ample }));
    }

    [Fact]
    public void Specs_share_the_searches_that_they_can()
    {
        LoadedModel model = Trains("G X true", "G Controller.light == green", "AG EX true", "G Train[1].at != tunnel");
        Assert.Equal(["Explicit None 13", "Explicit None 02", "Bdd None 0123"], Sketch(PlanOf(model, new CheckOptions { Reduction = Reduction.None })));
        Assert.Equal(["Explicit Goal 1", "Explicit Goal 3", "Explicit None 02", "Explicit None 02", "Explicit Stubborn 0"],
            Sketch(PlanOf(model, new CheckOptions { Engine = Engine.Explicit })));
    }

    [Fact]
    public void Many_reduced_searches_get_one_unreduced_rival()
    {
        Plan plan = PlanOf(
            Trains("G Train[1].at != tunnel", "G Train[2].at != tunnel", "G Train[1].at != away", "G Train[2].at != away"),
                new CheckOptions { Engine = Engine.Explicit });
        Assert.Equal("Explicit None 0123", Sketch(plan)[^1]);
        Assert.Equal([false, false, false, false, true, true], plan.Approaches.Select(approach => approach.Share is not null));
    }

    [Fact]
    public void A_synchronous_model_starts_with_diagrams_and_a_checkpoint_rules_them_out()
    {
        LoadedModel model = LoadedModel.Load(Paths.Example("ferry.ispl"));
        Assert.Equal(Engine.Bdd, PlanOf(model).Approaches[0].Engine);
        Assert.All(PlanOf(model, new CheckOptions { Checkpoint = new("unused") }).Approaches, approach => Assert.Equal(Engine.Explicit, approach.Engine));
    }

    [Fact]
    public void The_plan_of_a_space_too_large_to_search_gives_a_reason_for_each_choice()
    {
        string[] command = ["check", Paths.Example("filter_lock.iis"), "-D", "N=12", "--plan", "--formula", "G (inside(0) -> X !inside(1))"];
        Outcome text = Excheck.Run(command), json = Excheck.Run([.. command, "--json"]);

        Assert.Equal((0, 0), (text.Code, json.Code));
        Assert.Contains("por     none: no reduction: X counts single steps", text.Output, StringComparison.Ordinal);
        JsonElement plan = json.Json.GetProperty("plan");
        Assert.Equal("LTL", plan.GetProperty("specs")[0].Text("logic"));
        Assert.Equal(["leader explicit", "rival explicit", "rival explicit", "rival bdd", "rival explicit"], plan.GetProperty("attempts").EnumerateArray()
            .Select(attempt => $"{attempt.Text("role")} {attempt.Text("engine")}"));
        Assert.All(
            plan.GetProperty("attempts").EnumerateArray().Select(attempt => attempt.GetProperty("specs")[0]),
            served => Assert.All(["whyEngine", "whyPor", "whySearch"], choice => Assert.NotEmpty(served.Text(choice))));
    }

    [Fact]
    public void A_comparison_makes_the_unreduced_search_once()
    {
        LoadedModel model = Trains("G X true");
        Plan plan = Job.Open(
            model, new CheckOptions { Engine = Engine.Explicit }, job => Planner.Compare(job, [Reduction.None, Reduction.Ample]), CancellationToken.None);
        Assert.Equal(["Explicit None 0"], Sketch(plan));

        IReadOnlyList<RunResult> runs = Checker.Compare(model, new CheckOptions { Engine = Engine.Explicit })[0].Runs;
        Assert.Equal([false, true, true], runs.Select(run => run.Reason?.Contains("X counts", StringComparison.Ordinal) == true));
        Assert.All(runs, run => Assert.Equal((Verdict.Holds, runs[0].States), (run.Verdict, run.States)));
    }
}
