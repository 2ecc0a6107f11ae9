using System.Globalization;
using System.Numerics;
using ExplicitCheck.Formats.Ispl;

namespace ExplicitCheck.Cli;

/// <summary>Writes answers in the lines that MCMAS prints, since scripts search for those very words.</summary>
internal sealed class McmasOutput(Session session, LoadedModel loaded, McmasSettings settings)
{
    private readonly IsplSyntax syntax = ((IsplFile)loaded.File).Syntax;

    /// <summary>As C's <c>%g</c>: six digits.</summary>
    public static string Rounded(BigInteger count) => count.ToString(count < 1_000_000 ? "D" : "0.#####e+00", CultureInfo.InvariantCulture);

    public void Write(string path, McmasAnswers answers)
    {
        Say($"{path} has been parsed successfully.");
        WriteDeadlock(answers.DeadlockFreedom);
        WriteOverflow(answers.Overflow);
        Say("Verifying properties...");
        foreach (var (index, run) in answers.Runs.Index())
        {
            WriteFormula(index + 1, run);
        }

        Say($"done, {answers.Runs.Count(run => run.Verdict != Verdict.Unknown)} formulae successfully read and checked");
        WriteFigures(answers);
        session.Output.Flush();
        foreach (string warning in answers.Runs.SelectMany(run => run.Warnings).Distinct().Concat(answers.Unanswered))
        {
            session.Warn(warning);
        }
    }

    private void Say(params IEnumerable<string> lines)
    {
        foreach (string line in settings.IsQuiet ? [] : lines)
        {
            session.Output.WriteLine(line);
        }
    }

    /// <summary>MCMAS prints these even when it is quiet.</summary>
    private void WriteFigures(McmasAnswers answers)
    {
        session.Output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"execution time = {answers.Elapsed.TotalSeconds:0.###}"));
        if (answers.States is BigInteger states)
        {
            session.Output.WriteLine($"{(settings.HasUniformProtocols ? "maximum " : "")}number of reachable states = {Rounded(states)}");
        }

        if (settings.HasUniformProtocols)
        {
            session.Output.WriteLine($"number of uniform strategies = {answers.UniformProtocolsTried}");
        }

        session.Output.WriteLine($"BDD memory in use = {Environment.WorkingSet}");
    }

    private void WriteFormula(int number, RunResult run)
    {
        string verdict = run.Verdict switch { Verdict.Holds => "TRUE", Verdict.Fails => "FALSE", _ => "UNKNOWN" };
        string formula = McmasText.Of(syntax.Specs[number - 1]);
        session.Output.WriteLine(settings.IsQuiet ? verdict : $"  Formula number {number}: {formula}, is {verdict} in the model");
        if (run.Evidence is Evidence evidence)
        {
            string kind = evidence.Holds ? "witness" : "counterexample";
            WriteRuns($"formula{number}", $"  The following is a {kind} for the formula:", () => new McmasRuns(evidence));
        }
    }

    /// <summary>Refuses, before the search, any file that a run could not be saved in.</summary>
    public void RequireFiles()
    {
        IEnumerable<string> names = Enumerable.Range(1, loaded.SpecNames.Count).Select(number => $"formula{number}")
            .Concat(settings.FindsDeadlock ? ["deadlock"] : [])
            .Concat(settings.FindsOverflow ? ["overflow"] : []);
        foreach (string name in settings.Folder is null ? [] : names)
        {
            FileOf(settings.Folder!, $"{name}.dot");
            FileOf(settings.Folder!, $"{name}.info");
        }
    }

    private static OutputFile FileOf(string folder, string name) => new(Path.Combine(folder, name), $"the file {name}");

    private void WriteDeadlock(RunResult? freedom)
    {
        if (freedom is { Verdict: Verdict.Fails, Evidence: Evidence evidence })
        {
            Trace run = evidence.Run ?? new Trace(evidence.State, [], null);
            Say("Attention: there are deadlock states in the model!", "The following state does not have any successors.");
            WriteEnd("deadlock", run);
        }

        Say(freedom?.Verdict == Verdict.Holds ? ["There is no deadlock state in the model!"] : []);
    }

    private void WriteOverflow(ModelFaultException? overflow)
    {
        if (overflow is not null)
        {
            var (agent, item) = syntax.Agents.SelectMany(agent => agent.Evolution.Select((line, index) => (agent, index, line)))
                .Where(found => found.line.Assignments.Any(part => IsAt(part.Target.Head.Position, overflow.Diagnostic)))
                .Select(found => (found.agent.Name.Text, found.index + 1))
                .First();
            Say($"Evolution item {item} in Agent {agent} can cause overflow in the following state:");
            WriteEnd("overflow", overflow.Trace);
        }

        static bool IsAt(SourcePosition position, Diagnostic place) => position.Error(place.Message) == place;
    }

    private void WriteEnd(string name, Trace run)
    {
        Say(McmasRuns.Describe(McmasRuns.LastState(run)));
        WriteRuns(name, "Below is a witness execution leading to the state:", () => new McmasRuns(run));
    }

    private void WriteRuns(string name, string heading, Func<McmasRuns> make)
    {
        McmasRuns? runs = null;
        if (settings.PrintsRuns)
        {
            runs = make();
            Say([heading, .. runs.Paths, "  States description:", .. runs.Descriptions]);
        }

        if (settings.Folder is string folder)
        {
            runs ??= make();
            FileOf(folder, $"{name}.dot").Write(string.Join('\n', runs.Dot(name).Append("")));
            FileOf(folder, $"{name}.info").Write(string.Join('\n', runs.Descriptions.Append("")));
        }
    }
}
