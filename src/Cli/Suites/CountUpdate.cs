namespace ExplicitCheck.Cli;

/// <summary>Rewrites exact counts, which are records. A verdict and a bound are requirements, so a line that misses one stays as it is.</summary>
internal static class CountUpdate
{
    /// <param name="results">Those of one file, in its order.</param>
    public static TestResult[] Apply(TestResult[] results)
    {
        TestResult[] stale = Array.FindAll(results, IsStale);
        if (stale is [])
        {
            return results;
        }

        SourceText source = stale[0].Line.Source;
        try
        {
            byte[] bytes = SourceFiles.WithNumbers(source,
                from result in stale
                from count in result.Line.Counts
                where !count.IsMetBy(result.Run!)
                select (count.Number.Place.Offset, count.Number.Text.Length, count.Written(result.Run!)))
                ?? throw new OutputException(source.Name, "it has changed since it was read");
            new OutputFile(source.Name, Suite.Role).Write(bytes);
            return [.. results.Select(result => IsStale(result) ? result with { Status = TestStatus.Updated } : result)];
        }
        catch (Exception error) when (error is OutputException or InputException or IOException or UnauthorizedAccessException)
        {
            return [.. results.Select(result => IsStale(result) ? TestResult.Of(result.Line, result.Line.Place.Error(error.Message)) : result)];
        }
    }

    private static bool IsStale(TestResult result) =>
        result is { Status: TestStatus.Missed, HasVerdict: true } && result.Line.Counts.All(count => !count.IsBound || count.IsMetBy(result.Run!));
}
