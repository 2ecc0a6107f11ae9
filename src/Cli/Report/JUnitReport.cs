using System.Globalization;
using System.Xml.Linq;
using static ExplicitCheck.Cli.XmlText;

namespace ExplicitCheck.Cli;

/// <summary>Verdicts as test results. An unknown or unsound one is an error, not a skipped test, so that no build passes on it.</summary>
internal static class JUnitReport
{
    public static string Of(string model, IReadOnlyList<SpecResult> results) => Document(model, [.. results.Select(result => Case(
        model,
        result.Name,
        result.Run.Elapsed,
        result.Run.Verdict switch
        {
            _ when result.Run.Waived.Count > 0 => Problem(
                "error",
                "unsound",
                $"{Names.Of(result.Run.Verdict)} with {string.Join(", ", result.Run.Waived)} waived, which is unsound",
                screen => CheckText.WriteDetails(screen, result, explains: false, isVerbose: false)),
            Verdict.Holds => result.Run.Warnings.Count == 0 ? null : new XElement("system-out", Legal(string.Join('\n', result.Run.Warnings))),
            Verdict.Fails => Problem("failure", "fails", result.Formula, screen => CheckText.WriteDetails(screen, result, explains: false, isVerbose: false)),
            Verdict.Unknown => Problem("error", "unknown", result.Run.Reason ?? "unknown", screen => screen.WriteLine(result.Formula)),
            _ => throw InternalErrorException.Unhandled(result.Run.Verdict),
        }))]);

    /// <summary>For a run with no verdicts, so that the file of an earlier run is not taken for this one's.</summary>
    public static string Of(string model, Failure failure) =>
        Document(model, [Case(model, "model", TimeSpan.Zero, Problem("error", failure.Kind, failure.Message, failure.WriteText))]);

    public static string Document(params (string Name, XElement[] Cases)[] suites)
    {
        XElement[] constants = [.. Invocation.Current.Constants.Select(constant =>
            new XElement("property", new XAttribute("name", Legal(constant.Key)), new XAttribute("value", Legal(constant.Value))))];
        XElement? properties = constants.Length == 0 ? null : new XElement("properties", constants);
        var all = new XElement("testsuites", Totals([.. suites.SelectMany(suite => suite.Cases)]),
            suites.Select(suite => new XElement("testsuite", new XAttribute("name", Legal(suite.Name)), Totals(suite.Cases), properties, suite.Cases)));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{all}\n";
    }

    public static XElement Case(string model, string name, TimeSpan time, XElement? outcome) =>
        new("testcase", new XAttribute("classname", Legal(model)), new XAttribute("name", Legal(name)), new XAttribute("time", Seconds(time.TotalSeconds)),
            outcome);

    public static XElement Problem(string element, string type, string message, Action<Screen> write) =>
        new(element, new XAttribute("type", type), new XAttribute("message", Legal(SafeText.OneLine(message))), Legal(Screen.Capture(write)));

    private static string Document(string model, XElement[] cases) => Document((model, cases));

    private static XAttribute[] Totals(XElement[] cases) =>
    [
        new("tests", cases.Length),
        new("failures", cases.Elements("failure").Count()),
        new("errors", cases.Elements("error").Count()),
        new("time", Seconds(cases.Sum(test => (double)test.Attribute("time")!))),
    ];

    private static string Seconds(double seconds) => seconds.ToString("0.000", CultureInfo.InvariantCulture);
}
