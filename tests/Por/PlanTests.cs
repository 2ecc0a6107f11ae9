namespace ExplicitCheck.Tests.Por;

public class PlanTests
{
    [Theory]
    [InlineData(Reduction.Ample)]
    [InlineData(Reduction.Stubborn)]
    [InlineData(Reduction.Auto)]
    public void Next_is_checked_unreduced_and_says_why(Reduction asked)
    {
        RunResult run = Cases.Small("next_operator", "mayLightNext").Check(asked);

        Assert.Equal((Verdict.Holds, Reduction.None, 4), (run.Verdict, run.Reduction, (int)run.States));
        Assert.Contains("X counts single steps", run.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hidden_fault", "s")]
    [InlineData("cured_statement", "untouched")]
    [InlineData("faulty_atom", "large")]
    public void No_reduction_hides_a_fault(string name, string spec) =>
        Assert.All(Cases.Reductions, reduction => Assert.Throws<ModelFaultException>(() => Cases.Small(name, spec).Check(reduction)));

    [Fact]
    public void A_goal_must_be_reached_from_each_initial_state() =>
        Assert.All(Cases.Reductions, reduction => Assert.Equal(Verdict.Fails, Cases.Small("each_start", "reach").Check(reduction).Verdict));

    [Fact]
    public void Auto_suspends_a_reduction_that_removes_little()
    {
        RunResult run = Cases.Example("filter_lock", 4, "knowsAlone").Check(Reduction.Auto);

        Assert.Equal(Verdict.Holds, run.Verdict);
        Assert.Contains("too little", run.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tgc", 3, "alone", "CJ", "Train[1].back changes what Train[1] sees")]
    [InlineData("tgc", 3, "alone", "C3", "enter[2] changes Train[2].at, which the spec reads")]
    [InlineData("philosophers", 5, "fed", "C1", "conflict over Fork[")]
    public void Explaining_names_the_condition_and_its_cause(string name, int size, string spec, string condition, string cause)
    {
        RunResult run = Checker.Check(Cases.Example(name, size, spec), Cases.Options(Reduction.Ample) with { Explain = true })[0].Run;

        Assert.Contains(run.Obstacles, obstacle => obstacle.Condition == condition && obstacle.Cause.Contains(cause, StringComparison.Ordinal));
        Assert.All(run.Obstacles, obstacle => Assert.InRange(obstacle.States, 1, (long)run.States));
    }

    [Theory]
    [InlineData(Reduction.Ample)]
    [InlineData(Reduction.Stubborn)]
    public void Explaining_counts_the_proviso(Reduction reduction) => Assert.Contains(
        Checker.Check(Cases.Small("ignoring", "alwaysDone"), Cases.Options(reduction) with { Explain = true })[0].Run.Obstacles,
        obstacle => obstacle is { Condition: "C2", Cause: "Spinner.turn lies on a cycle of reduced states" });

    [Theory]
    [InlineData("neighbourWaits", Verdict.Holds)]
    [InlineData("fed", Verdict.Fails)]
    public void A_search_on_several_threads_passes_the_audit(string spec, Verdict verdict)
    {
        RunResult run = Checker.Check(Cases.Example("philosophers", 9, spec), Cases.Options(Reduction.Stubborn, audit: true) with { Threads = 4 })[0].Run;

        Assert.Equal(verdict, run.Verdict);
        Assert.Contains("audit passed", run.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_that_no_condition_can_express_turns_the_reduction_off()
    {
        var model = LoadedModel.Parse("""
            agent P { var y : 0..1099511627775 = 1; var x : 0..100 = 0; var z : 0..100 = 0; action go { x = y + 1; z = x * x; } }
            agent Q { var b : bool = false; action flip { b = !b; } }
            spec s: G F Q.b;
            """);

        RunResult run = Checker.Check(model, new CheckOptions { Reduction = Reduction.Stubborn })[0].Run;

        Assert.Equal((Verdict.Fails, Reduction.None), (run.Verdict, run.Reduction));
        Assert.Contains("64 bits", run.Reason);
    }
}
