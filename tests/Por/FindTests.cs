using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Por;

public class FindTests
{
    [Theory]
    [InlineData("C1")]
    [InlineData("C2")]
    [InlineData("C3")]
    [InlineData("CJ")]
    [InlineData("C4")]
    [InlineData("guard-faults")]
    public void A_small_model_is_found_that_passes_as_a_test(string rule)
    {
        using var scratch = new Scratch();

        Assert.Equal(0, Excheck.Run("test", "--find", rule, "--timeout", "120", "-o", scratch["found.iis"]).Code);

        Assert.InRange(File.ReadAllLines(scratch["found.iis"]).Length, 1, 25);
        Assert.Contains($"--waive {rule}\n", scratch.Read("found.iis"), StringComparison.Ordinal);
        Assert.Equal(0, Excheck.Run("test", scratch["found.iis"]).Code);
    }

    [Fact]
    public void A_seed_repeats_its_model()
    {
        string[] models = [.. ((string[])["1", "1", "2"]).Select(seed => Excheck.Run("test", "--find", "C3", "--seed", seed).Output.Split('\n', 3)[2])];

        Assert.Equal(models[0], models[1]);
        Assert.NotEqual(models[0], models[2]);
    }

    [Theory]
    [InlineData(3, "proves nothing", "--find", "C4", "--timeout", "0.000001")]
    [InlineData(2, "--mutate does not go with --find", "--find", "C4", "--mutate")]
    [InlineData(2, "takes no 'examples'", "--find", "C4", "examples")]
    [InlineData(2, "--seed needs --find", "examples", "--seed", "1")]
    public void A_search_without_a_model_says_why(int code, string message, params string[] arguments)
    {
        Outcome outcome = Excheck.Run(["test", .. arguments]);

        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reduction_of_a_user_that_looks_only_at_enabled_steps_gets_a_counterexample()
    {
        ReductionCounterexample found = ReductionSearch.Find(
            model => state => state.Enabled.FirstOrDefault(step => SeemsFree(model, state, step)) is AuditedEvent first ? [first] : state.Enabled,
            options: new CheckOptions { Timeout = TimeSpan.FromMinutes(2) })!;

        Assert.Matches("^C[12]$", found.Breach?.Condition);
        Assert.NotEqual(found.Verdict, found.ReducedVerdict);
        Assert.Equal(found.Verdict, Checker.Check(LoadedModel.Parse(found.Text))[0].Run.Verdict);
        Assert.InRange(found.Text.Count('\n'), 1, 18);
    }

    [Fact]
    public void A_reduction_that_leaves_nothing_out_gets_none()
    {
        using var enough = new CancellationTokenSource();
        int models = 0;

        Assert.Throws<OperationCanceledException>(() => ReductionSearch.Find(Everything, (SampleFeatures)~0, cancellation: enough.Token));

        Func<AuditedState, IEnumerable<AuditedEvent>> Everything(SampledModel model)
        {
            if (++models == 100)
            {
                enough.Cancel();
            }

            return state => model.Events.Intersect(state.Enabled);
        }
    }

    /// <summary>The step is invisible, and independent of the others that are enabled.</summary>
    private static bool SeemsFree(SampledModel model, AuditedState state, AuditedEvent step) => !model.Observed.Overlaps(model.Writes(step))
        && state.Enabled.All(other => other == step || !(model.Writes(step).Overlaps(model.Reads(other)) || model.Writes(other).Overlaps(model.Reads(step))));
}
