using ExplicitCheck;
using Xunit;

namespace ProtocolTests;

/// <summary>A protocol's model, checked like any other code.</summary>
public class LockTests
{
    [Theory]
    [InlineData(Engine.Explicit)]
    [InlineData(Engine.Bdd)]
    public void EverySpecHolds(Engine engine)
    {
        IReadOnlyList<SpecResult> results = Checker.Check(Load(clients: 4), new CheckOptions { Engine = engine });

        // Compare with Holds, since a check that meets a limit is Unknown.
        Assert.Equal([("exclusive", Verdict.Holds), ("knowsAlone", Verdict.Holds)], results.Select(result => (result.Name, result.Run.Verdict)));
    }

    [Fact]
    public void AClientCanStarve()
    {
        RunResult run = Check("G (Client[1].at == waiting -> F Client[1].at == working)");

        Assert.Equal(Verdict.Fails, run.Verdict);
        Trace trace = run.Evidence!.Run!;
        Assert.DoesNotContain(trace.Steps.Skip(trace.LoopStart!.Value), step => step.Agents.Contains("Client[1]"));
    }

    [Fact]
    public void TheServerCannotTellWhoHasTheLock()
    {
        Evidence evidence = Check("G (Client[1].at == working -> K(Server, Client[1].at == working))").Evidence!;

        LookAlike other = Assert.Single(Nodes(evidence).SelectMany(node => node.LookAlikes));
        Assert.Equal([new VariableValue("Server.taken", "true")], other.Sees);
        Assert.Contains(other.Differences, value => value.Variable == "Client[1].at");
    }

    [Fact]
    public void TheReductionPassesItsAudit()
    {
        LoadedModel model = Load(clients: 6).WithSpecs(["exclusive"]);

        RunResult run = Checker.Check(model, new CheckOptions { Reduction = Reduction.Stubborn, Audit = true })[0].Run;

        Assert.Equal((Verdict.Holds, Reduction.Stubborn), (run.Verdict, run.Reduction));
        Assert.True(run.States < Checker.Explore(model).States);
    }

    [Fact]
    public void AReductionOfOurOwnIsCaughtOut()
    {
        LoadedModel model = Load(clients: 2).WithSpecs(["exclusive"]);

        Assert.Null(ReductionAudit.Run(model, state => state.Enabled));
        Assert.NotNull(ReductionAudit.Run(model, state => state.Enabled.Take(1)));
    }

    [Fact]
    public void ALongCheckReportsProgressAndCanBeCancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new CheckOptions { Engine = Engine.Explicit, Reduction = Reduction.None, Progress = new Observer(_ => cancellation.Cancel()) };

        RunResult run = Checker.Check(Load(clients: 60), options, cancellation.Token)[0].Run;

        Assert.Equal((Verdict.Unknown, "interrupted"), (run.Verdict, run.Reason));
    }

    [Fact]
    public void AMistakeHasItsPlace()
    {
        InputException error = Assert.Throws<InputException>(() => LoadedModel.Parse("var x : bool;\nspec s: G y;"));

        Assert.Equal((2, 11), (error.Diagnostics[0].Line, error.Diagnostics[0].Column));
    }

    private static LoadedModel Load(int clients) => LoadedModel.Load(
        Path.Combine(AppContext.BaseDirectory, "lock.iis"),
        new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = $"{clients}" } });

    private static RunResult Check(string formula) => Checker.Check(Load(clients: 3).WithSpecs([], [formula]))[0].Run;

    private static IEnumerable<Evidence> Nodes(Evidence evidence) => evidence.Children.SelectMany(Nodes).Prepend(evidence);

    private sealed class Observer(Action<CheckProgress> report) : IProgress<CheckProgress>
    {
        public void Report(CheckProgress value) => report(value);
    }
}
