using System.Text.Json;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Suites;

/// <summary>Short ways to run <c>excheck test</c> on files in a scratch folder.</summary>
internal static class Folder
{
    /// <summary>Four states, three transitions and a deadlock, on four lines.</summary>
    public const string Counter = """
        const N = 3;
        agent C { var n : 0..N = 0; action up when n < N { n = n + 1; } }
        spec small: G C.n <= N;
        spec stays: G C.n == 0;

        """;

    /// <summary>The folder's own path is left out of all that is printed.</summary>
    public static Outcome Test(this Scratch scratch, params string[] options)
    {
        Outcome outcome = Excheck.Run(["test", scratch.Folder, .. options]);
        return outcome with { Output = outcome.Output.Replace($"{scratch.Folder}/", ""), Error = outcome.Error.Replace($"{scratch.Folder}/", "") };
    }

    public static Outcome Test(string name, string text, params string[] options)
    {
        using var scratch = new Scratch();
        scratch.Write(name, text);
        return scratch.Test(options);
    }

    public static string Lines(params string[] expectations) => string.Concat(expectations.Select(line => $"// expect: {line}\n"));

    public static JsonElement[] Tests(this Outcome outcome) => [.. outcome.Json.GetProperty("tests").EnumerateArray()];

    public static (bool Passed, string Got)[] Results(this Outcome outcome) =>
        [.. outcome.Tests().Select(test => (test.GetProperty("passed").GetBoolean(), test.Text("got")))];
}
