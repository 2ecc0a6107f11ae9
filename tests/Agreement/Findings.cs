namespace ExplicitCheck.Tests.Agreement;

/// <summary>Collects the disagreements of a random test, and shrinks the first of each kind.</summary>
internal sealed class Findings
{
    private readonly Dictionary<string, (string Report, List<int> Seeds)> kinds = [];

    /// <param name="check">Says what is wrong, or null.</param>
    /// <param name="read">Makes the trial for a smaller text; null leaves the text as it is.</param>
    public void Try(int seed, string command, string text, Trial trial, Func<Trial, string?> check, Func<string, Trial?>? read = null)
    {
        if (check(trial) is not string problem)
        {
            return;
        }

        string kind = KindOf(problem)!;
        if (!kinds.TryGetValue(kind, out (string Report, List<int> Seeds) found))
        {
            string small = read is null ? text : Shrinker.Shrink(text, candidate => read(candidate) is Trial smaller && KindOf(check(smaller)) == kind);
            kinds[kind] = found = ($"{command}\n{(read?.Invoke(small) is Trial least ? check(least) : problem)}\n{small}", []);
        }

        found.Seeds.Add(seed);
    }

    public void AssertNone() => Assert.True(kinds.Count == 0, string.Join('\n', kinds.Values.Select(kind =>
        $"{kind.Seeds.Count} times; {Seeds.Variable}=0,{kind.Seeds[0]} repeats the first: {kind.Report}")));

    private static string? KindOf(string? problem) => problem?.Split(':')[0];
}
