namespace ExplicitCheck.Checking;

/// <summary>Tries random models until a reduced search and the unreduced one differ, and then simpler ones for as long as they still do.</summary>
internal sealed class Hunt(CheckOptions limits, CancellationToken cancellation)
{
    /// <summary>Shrinking can stick at a model that is far from the smallest, so a long one is not the last.</summary>
    private const int FewLines = 15, MostFinds = 3;

    private const int ModelsPerReport = 50;

    /// <summary>The time limit where the options have none, since a sound reduction would be tried for ever.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly Budget budget = new(timeout: limits.Timeout ?? Patience, cancellation: cancellation) { Spent = limits.Spent };

    private readonly CheckOptions unreduced =
        new() { Engine = Engine.Explicit, Reduction = Reduction.None, Threads = 1, MaximumMemory = limits.MaximumMemory ?? Machine.DefaultMemory };

    /// <summary>Null for a model fault.</summary>
    public static Verdict? VerdictOf(Job job)
    {
        try
        {
            return Checks.Run(job)[0].RequireVerdict().Verdict;
        }
        catch (FaultException)
        {
            return null;
        }
    }

    /// <summary>At the time limit it gives the smallest model so far, if it has one.</summary>
    /// <param name="reduced">What the reductions under test make of a model, given its text too.</param>
    public (ReductionCounterexample? Found, int Tried) Run(SampleFeatures features, int seed, Func<Job, string, IEnumerable<Answer>> reduced)
    {
        var models = new RandomModels(features, seed);
        (ReductionCounterexample? found, int tried) = (null, 0);
        try
        {
            for (int finds = 0; finds < MostFinds && !(found?.Text.Count('\n') <= FewLines);)
            {
                Sketch sketch = models.Next();
                tried++;
                if (GoesWrong(sketch))
                {
                    sketch.Shrink(GoesWrong);
                    finds++;
                }
            }
        }
        catch (LimitException limit) when (limit.Stop == Stop.Time)
        {
            // What there is stands.
        }

        return (found is null ? null : found with { ModelsTried = tried }, tried);

        bool GoesWrong(Sketch sketch)
        {
            budget.Poll();
            if (tried % ModelsPerReport == 0)
            {
                limits.Progress?.Report(new CheckProgress($"trying model {tried}", 0, budget.UsedBytes, budget.Elapsed));
            }

            ReductionCounterexample? wrong = Try(sketch.ToString(), features.HasFlag(SampleFeatures.Faults), reduced);
            found = wrong is null || wrong.Text.Length > found?.Text.Length ? found : wrong;
            return wrong is not null;
        }
    }

    private static string Expectation(Verdict? verdict, string? options = null) =>
        $"// expect: {(verdict is null ? "fault" : $"{RandomModels.SpecName} {verdict.Value.ToString().ToLowerInvariant()}")}"
        + (options is null ? "\n" : $" with {options}\n");

    private ReductionCounterexample? Try(string text, bool mayFault, Func<Job, string, IEnumerable<Answer>> reduced)
    {
        LoadedModel model;
        try
        {
            model = LoadedModel.Parse(text);
        }
        catch (InputException)
        {
            return null;
        }

        return model.Warnings.Count > 0 ? null : Job.Open(model, unreduced, Compare, cancellation);

        ReductionCounterexample? Compare(Job job)
        {
            Verdict? truth = VerdictOf(job);
            try
            {
                Answer[] wrong = truth is null && !mayFault ? [] : [.. reduced(job, text).Where(answer => answer.Verdict != truth)];
                string weakened = string.Concat(from answer in wrong where answer.Options is not null select Expectation(answer.Verdict, answer.Options));
                return wrong is [] ? null
                    : new() { Text = $"{text}\n{Expectation(truth)}{weakened}", Verdict = truth, ReducedVerdict = wrong[0].Verdict, Breach = wrong[0].Audit() };
            }
            catch (FaultException) when (truth is null)
            {
                // The reduction has met the fault, as it should.
                return null;
            }
        }
    }

    /// <param name="Options">Those of <c>check</c> that give this verdict; null for a reduction that the command line does not have.</param>
    public sealed record Answer(Verdict Verdict, string? Options, Func<AuditBreach?> Audit);
}
