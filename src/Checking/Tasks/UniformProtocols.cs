namespace ExplicitCheck.Checking;

/// <summary>
/// Checks each spec of a synchronous model on every way to make some agents' protocols deterministic, until one satisfies it.
/// Unlike a coalition's strategy, each way is a model of its own, so knowledge ranges over what that one reaches.
/// </summary>
internal static class UniformProtocols
{
    public static IReadOnlyList<RunResult> Check(
        LoadedModel loaded, ValueList<Agent> agents, Action<int> tried, CheckOptions options, CancellationToken cancellation) =>
        Job.Open(loaded, options, job => Check(job, agents, tried), cancellation);

    private static RunResult[] Check(Job job, ValueList<Agent> agents, Action<int> tried)
    {
        ValueList<Spec> specs = job.Model.Specs;
        var settled = new RunResult?[specs.Count];
        RunResult rest =
            new() { Engine = Engine.Explicit, Reduction = Reduction.None, Verdict = Verdict.Fails, Reason = "no deterministic protocols satisfy it" };
        try
        {
            using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget, job.Options.Threads);
            new GraphSearch(graph).Run();
            foreach (Model model in UniformModels.Of(graph, agents, tried).TakeWhile(_ => settled.Contains(null)))
            {
                int[] open = [.. Enumerable.Range(0, specs.Count).Where(spec => settled[spec] is null)];
                IReadOnlyList<RunResult> runs = Checks.Aside(job.On(model), open.Select(spec => specs[spec].Formula));
                foreach ((int spec, RunResult run) in open.Zip(runs).Where(pair => pair.Second.Verdict != Verdict.Fails))
                {
                    settled[spec] = run with { Reason = run.Verdict == Verdict.Holds ? "some deterministic protocols satisfy it" : run.Reason };
                }
            }
        }
        catch (LimitException limit)
        {
            rest = rest with { Verdict = Verdict.Unknown, Reason = limit.Message };
        }

        return Array.ConvertAll(settled, run => run ?? rest);
    }
}
