namespace ExplicitCheck.Tests.Bdi;

internal static class Engines
{
    public static void AssertVerdict(LoadedModel model, string formula, bool holds, string context = "")
    {
        foreach (Engine engine in (Engine[])[Engine.Explicit, Engine.Bdd])
        {
            RunResult run = Checker.Check(model.WithSpecs([], [formula]), new CheckOptions { Engine = engine, Threads = 1 })[0].Run;
            Assert.True(run.Verdict == (holds ? Verdict.Holds : Verdict.Fails), $"{engine}: {formula} is {run.Verdict}. {run.Reason}\n{context}");
        }
    }
}
