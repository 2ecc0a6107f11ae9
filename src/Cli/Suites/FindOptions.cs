using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;

namespace ExplicitCheck.Cli;

/// <summary><c>test --find</c>: makes a test for a rule of the reduction, from random models.</summary>
internal sealed class FindOptions(Command command)
{
    private readonly Setting rule = new(command, "--find", "RULE", "Test no file: write a small model on which waiving this rule changes a verdict");
    private readonly Setting seed = new(command, "--seed", "N", "For --find, the seed of the random models (default: 0)");
    private readonly FileSetting output = new(command, "--output", "For --find, write this file, not standard output", alias: "-o");

    /// <exception cref="UsageException">The options of a search are mixed with those of a test.</exception>
    public bool IsAsked(ParseResult parsed)
    {
        bool isAsked = rule.Last(parsed) is not null;
        string[] foreign = isAsked ? ["--filter", "--update", "--mutate", "--junit"] : [seed.Name, "--output"];
        string? stray = foreign.FirstOrDefault(name => parsed.GetResult(name) is OptionResult { Implicit: false });
        return stray is null ? isAsked : throw new UsageException($"{stray} {(isAsked ? "does not go with" : "needs")} {rule.Name}");
    }

    public ExitCode Run(ParseResult parsed, Session session, CheckOptions limits)
    {
        Waiver waiver = Names.ReadWaiver(rule.Name, rule.Last(parsed)!);
        int start = seed.Last(parsed) is { } given ? OptionValues.WholeNumber(seed.Name, given, 0, int.MaxValue) : 0;
        OutputFile? file = output.Open(parsed);
        var (found, tried) = session.WithProgress(limits, shown => ReductionSearch.Without(waiver, start, shown, session.Cancellation));
        if (found is null)
        {
            string models = Figures.Counted(tried, "random model");
            throw new LimitException(Stop.Time, $"none of {models} needs {waiver.Name}, which proves nothing; try a longer --timeout or another {seed.Name}");
        }

        string text = $"// {waiver.Name}: {waiver.Meaning}.\n// Found by '{Product.Name} test {rule.Name} {waiver.Name} {seed.Name} {start}'.\n{found.Text}";
        file?.Write(text);
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, json =>
            {
                json.WriteString("rule", waiver.Name);
                json.WriteNumber("seed", start);
                json.WriteCount("tried", tried);
                json.WriteString("model", text);
            });
        }
        else if (file is null)
        {
            session.Output.WriteDocument(Encoding.UTF8.GetBytes(text));
        }
        else
        {
            session.Output.WriteLine($"Wrote {file.Name}, after a look at {Figures.Counted(tried, "random model")}.");
        }

        return ExitCode.Success;
    }
}
