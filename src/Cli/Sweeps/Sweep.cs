using System.Globalization;
using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>The comparisons at one value of the constant.</summary>
internal sealed record SweepPoint(long Value, IReadOnlyList<Comparison> Comparisons);

/// <summary>One way to check one spec, over the values of the constant.</summary>
internal sealed record Series(string Name, IReadOnlyDictionary<long, RunResult> Runs);

/// <summary>A comparison repeated over the values of one constant.</summary>
internal sealed record Sweep(string Constant, IReadOnlyList<SweepPoint> Points)
{
    private const int MostValues = 1000;

    public IEnumerable<string> SpecNames => Comparisons.Select(comparison => comparison.Name).Distinct();

    public IReadOnlyList<Comparison> Comparisons => [.. Points.SelectMany(point => point.Comparisons)];

    /// <summary>Reads NAME=3..8, NAME=2,4,8 or a mixture.</summary>
    public static (string Constant, long[] Values) Parse(string option, string text)
    {
        UsageException refusal = new($"{option} takes a constant and up to {MostValues} values, such as N=3..8 or N=2,4,8, not '{text}'");
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var list])
        {
            throw refusal;
        }

        long Number(string digits) => int.TryParse(digits, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : throw refusal;
        SortedSet<long> values = [];
        foreach (string[] ends in list.Split(',').Select(range => range.Split("..", 2)))
        {
            (long low, long high) = (Number(ends[0]), Number(ends[^1]));
            values.UnionWith(low <= high && high - low + values.Count < MostValues ? Enumerable.Sequence(low, high, 1) : throw refusal);
        }

        return (name, [.. values]);
    }

    /// <summary>A run that gave way to a weaker reduction repeats that one, and is left out.</summary>
    public List<Series> SeriesOf(string spec) =>
    [
        .. Points.SelectMany(point => point.Comparisons.Where(comparison => comparison.Name == spec).SelectMany(comparison => comparison.Runs),
            (point, run) => (point.Value, Run: run))
            .GroupBy(entry => (entry.Run.Engine, entry.Run.Reduction))
            .OrderBy(group => group.Key)
            .Select(group => new Series(NameOf(group.Key.Engine, group.Key.Reduction), group.DistinctBy(entry => entry.Value).ToDictionary())),
    ];

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("sweep");
        json.WriteString("constant", Constant);
        json.WriteObjects("points", Points, point =>
        {
            json.WriteNumber("value", point.Value);
            json.WriteComparisons(point.Comparisons);
        });
        json.WriteEndObject();
    }

    public static string NameOf(Engine engine, Reduction reduction) => (engine, reduction) switch
    {
        (Engine.Bdd, Reduction.None) => "bdd",
        (Engine.Bdd, _) => $"bdd+{Names.Of(reduction)}",
        (_, Reduction.None) => "full",
        _ => Names.Of(reduction),
    };
}
