using System.Globalization;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>The seeds of the random tests. <c>EXCHECK_RANDOM=20,5000</c> runs twenty times as many, starting at 5000.</summary>
internal static class Seeds
{
    public const string Variable = "EXCHECK_RANDOM";

    private static readonly string[] Setting = (Environment.GetEnvironmentVariable(Variable) ?? "1").Split(',');

    /// <summary>Whether there are enough seeds for a test to assert what share of its cases is of some kind.</summary>
    public static bool AreMany => Scale >= 1;

    private static double Scale => double.Parse(Setting[0], CultureInfo.InvariantCulture);

    /// <summary>At least one, so that a scale of 0 repeats a single seed.</summary>
    public static IEnumerable<int> Take(int usualCount) =>
        Enumerable.Range(Setting.Length > 1 ? int.Parse(Setting[1], CultureInfo.InvariantCulture) : 0, Math.Max(1, (int)(usualCount * Scale)));
}
