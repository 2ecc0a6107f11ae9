namespace ExplicitCheck.Cli;

/// <summary>The reduction without one rule, and the lines that notice.</summary>
/// <param name="Undecided">The lines that did not notice, but met a limit under some reduction, and so might have.</param>
internal sealed record Mutant(Waiver Rule, IReadOnlyList<Expectation> CaughtBy, IReadOnlyList<Expectation> Undecided)
{
    /// <summary>Only the five conditions must be caught.</summary>
    public bool Escapes => Rule.IsCondition && CaughtBy.Count == 0;
}

/// <summary>Waives each rule in turn over the lines that give a verdict or a fault. Counts are left aside, since any waiver may change those.</summary>
internal static class Mutation
{
    /// <summary>An open reduction may suit a line badly. Without a time limit, it gets so many times the line's time, and at least so long.</summary>
    private const double PatienceFactor = 20, LeastPatience = 10;

    private static readonly Reduction[] Open = [Reduction.Ample, Reduction.Stubborn, Reduction.Auto];

    /// <param name="results">Of the sound run. A line that was not met there catches nothing.</param>
    /// <returns>A mutant for each rule, and the runs that went wrong in themselves.</returns>
    public static (Mutant[] Mutants, TestResult[] Problems) Of(IReadOnlyList<TestResult> results, LineOptions reader, int threads)
    {
        TestResult[] met = [.. results.Where(result => result.IsPassed && !result.Line.IsExploration && result.Waived.Count == 0)];
        Dictionary<SourcePosition, TimeSpan> times = met.ToDictionary(result => result.Line.Place, result => result.Time);
        Expectation[] lines = [.. met.Select(result => result.Line with { Counts = [] })];
        Func<Trial[]>[] pieces = [.. Batch.Of(lines, reader).Select(batch => (Func<Trial[]>)(() =>
            Try(batch, reader, Math.Max(LeastPatience, PatienceFactor * batch.Lines.Sum(line => times[line.Place].TotalSeconds)))))];
        Trial[] trials = [.. SideBySide.Run(pieces, threads, done => done.Any(trial => trial.Result.LacksMemory)).SelectMany(done => done)];
        var statuses = trials.ToLookup(trial => (trial.Rule, trial.Result.Line.Place), trial => trial.Result.Status);
        return (
            [.. Waiver.All.Select(rule => new Mutant(rule, [.. lines.Where(line => Catches(line, rule))], [.. lines.Where(line => IsUndecided(line, rule))]))],
            [.. trials.Select(trial => trial.Result).Where(result => result.Failure is not null)]);

        bool Catches(Expectation line, Waiver rule) => statuses[(rule, line.Place)].Contains(TestStatus.Missed);

        bool IsUndecided(Expectation line, Waiver rule) =>
            !Catches(line, rule) && statuses[(rule, line.Place)].Concat(statuses[(null, line.Place)]).Any(status => status != TestStatus.Met);
    }

    private static Trial[] Try(Batch batch, LineOptions reader, double patience)
    {
        List<Trial> trials = [];
        TestResult[] failures = batch.Guard(() =>
        {
            var (model, given) = reader.Load(batch.Lines[0]);
            foreach (Reduction reduction in Open.Where(open => given.Engine != Engine.Bdd && (given.Reduction == Reduction.Auto || given.Reduction == open)))
            {
                CheckOptions sound = given with
                {
                    Engine = Engine.Explicit,
                    Reduction = reduction,
                    Audit = false,
                    Symmetry = false,
                    Timeout = given.Timeout ?? TimeSpan.FromSeconds(patience),
                };

                // A line must be met under this reduction with all its rules, or its failure would say nothing about one of them.
                TestResult[] before = batch.Check(model, sound, batch.Lines);
                trials.AddRange(before.Select(result => new Trial(null, result is { Status: TestStatus.Missed, Run: not null, Line.IsFault: false }
                    ? throw new InternalErrorException($"Under --por {Names.Of(reduction)}, {result.Got}, and otherwise it does not.")
                    : result)));
                foreach (Waiver rule in Waiver.All)
                {
                    CheckOptions weakened = sound with { Waived = [rule.Name] };
                    Expectation[] due = Reduced(model, weakened, [.. before.Where(result => result.IsPassed).Select(result => result.Line)], reader);
                    trials.AddRange(due is [] ? [] : batch.Check(model, weakened, due).Select(result => new Trial(rule, result)));
                }
            }

            return [];
        });
        return [.. trials, .. failures.Select(result => new Trial(null, result))];
    }

    /// <summary>A spec that gets no reduction would only have its whole space built again for each rule.</summary>
    private static Expectation[] Reduced(LoadedModel model, CheckOptions options, Expectation[] lines, LineOptions reader)
    {
        if (lines is [] or [{ Spec: null }, ..])
        {
            return lines;
        }

        Plan plan = Checker.PlanOf(model.WithSpecs(lines.Select(line => line.Spec!.Text)), options, reader.Cancellation).Plan;
        HashSet<string> unreduced = [.. plan.Approaches.Where(approach => approach.Reduction == Reduction.None)
            .SelectMany(approach => approach.Assignments, (_, assignment) => assignment.Spec.Name)];
        return Array.FindAll(lines, line => !unreduced.Contains(line.Spec!.Text));
    }

    /// <param name="Rule">Null if none was waived.</param>
    private sealed record Trial(Waiver? Rule, TestResult Result);
}
