using System.Text.Json;
using System.Xml.Linq;

namespace ExplicitCheck.Cli;

/// <summary>The results of a suite for programs.</summary>
internal static class SuiteReports
{
    /// <param name="mutants">Null unless they were asked for.</param>
    public static void WriteSuite(this Utf8JsonWriter json, IEnumerable<TestResult> results, IEnumerable<Mutant>? mutants)
    {
        json.WriteObjects("tests", results, result =>
        {
            json.WriteString("file", result.Line.Source.Name);
            json.WriteNumber("line", result.Line.Line);
            json.WriteString("expect", result.Line.Text);
            json.WriteBoolean("passed", result.IsPassed);
            json.WriteString("got", result.Got);
            json.WriteWaived(result.Waived);
            if (result.Status == TestStatus.Updated)
            {
                json.WriteBoolean("updated", true);
            }

            json.WriteSeconds(result.Time);
        });
        if (mutants is not null)
        {
            json.WriteObjects("mutants", mutants, mutant =>
            {
                json.WriteString("condition", mutant.Rule.Name);
                json.WriteBoolean("required", mutant.Rule.IsCondition);
                json.WriteStrings("caughtBy", mutant.CaughtBy.Select(line => line.Location));
                json.WriteStrings("undecided", mutant.Undecided.Select(line => line.Location));
            });
        }
    }

    /// <summary>A suite for each file, and one with a case for each of the five conditions. A name has no line number, so that it lasts.</summary>
    public static string JUnit(IEnumerable<TestResult> results, IEnumerable<Mutant>? mutants)
    {
        const string Mutants = "mutants";
        List<(string Name, XElement[] Cases)> suites =
            [.. results.GroupBy(result => result.Line.Source).Select(file => (file.Key.Name, file.Select(Case).ToArray()))];
        if (mutants is not null)
        {
            suites.Add((Mutants, [.. mutants.Where(mutant => mutant.Rule.IsCondition).Select(mutant => JUnitReport.Case(Mutants, mutant.Rule.Name, default,
                mutant.Escapes ? JUnitReport.Problem("failure", "uncaught", "no line catches it", screen => screen.WriteLine(mutant.Rule.Meaning)) : null))]));
        }

        return JUnitReport.Document([.. suites]);
    }

    private static XElement Case(TestResult result)
    {
        string name = result.Line.Text is "" ? "model" : result.Waived.Count > 0 ? $"{result.Line.Text} (unsound)" : result.Line.Text;
        XElement test = JUnitReport.Case(result.Line.Source.Name, name, result.Time, result switch
        {
            { IsPassed: true } => null,
            { Failure: Failure failure } => JUnitReport.Problem("error", failure.Kind, failure.Message, failure.WriteText),
            { Status: TestStatus.Missed } => JUnitReport.Problem("failure", "missed", $"got {result.Got}", screen => SuiteText.Write(screen, result)),
            _ => JUnitReport.Problem("error", "unknown", result.Got, screen => SuiteText.Write(screen, result)),
        });
        test.Add(new XAttribute("file", XmlText.Legal(result.Line.Source.Name)), new XAttribute("line", result.Line.Line));
        return test;
    }
}
