using System.CommandLine;
using System.CommandLine.Help;

namespace ExplicitCheck.Cli;

/// <summary>The whole program, from arguments to an exit code. It touches the process only through its session.</summary>
internal static class Application
{
    private static Subcommand[] Commands() =>
    [
        new CheckCommand(),
        new ExploreCommand(),
        new CompareCommand(),
        new TestCommand(),
        new SolveCommand(),
        new PlayCommand(),
        new SimulateCommand(),
        new ExportCommand(),
        new NewCommand(),
        new CircuitCommand(),
        new McmasCommand(),
        new WorkerCommand(),
        new LspCommand(),
    ];

    public static ExitCode Run(IReadOnlyList<string> arguments, Session session)
    {
        // Known before parsing, so that a mistake in the arguments is reported as JSON too.
        session = session with { WantsJson = arguments.TakeWhile(argument => argument != "--").Contains(JsonReport.OptionName) };
        using Invocation invocation = Invocation.Begin(session.Cancellation);
        try
        {
            Pending<ExitCode> work = DeepStack.Start(() => Dispatch(arguments, session));
            session.Ceiling?.Watch(work);
            ExitCode code = work.Result();
            session.Output.Flush();
            return code;
        }
        catch (Exception exception)
        {
            return Failure.Of(exception).Report(session);
        }
    }

    private static ExitCode Dispatch(IReadOnlyList<string> arguments, Session session)
    {
        var version = new Option<bool>("--version") { Description = "Show the version" };
        var root = new Command(Product.Name, "A model checker for what happens among agents, and for what each of them knows.")
        {
            new HelpOption("--help", "-h", "-?") { Description = "Show help and examples" },
            version,
        };

        // Setting up every command takes a tenth of a small check's time.
        foreach (Subcommand command in arguments switch { ["check", ..] => [new CheckCommand()], ["explore", ..] => [new ExploreCommand()], _ => Commands() })
        {
            root.Subcommands.Add(command);
        }

        // An argument that starts with @ is a file name or a formula, not a file of further arguments.
        // MCMAS's flags are words after one dash, so none may be read as a bundle of letters.
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = arguments is not ["mcmas", ..] };
        ParseResult parsed = root.Parse(arguments, syntax);
        if (parsed.Action is HelpAction)
        {
            Help.Write(parsed, session.Output);
            return ExitCode.Success;
        }

        if (parsed.CommandResult.Command is Subcommand chosen)
        {
            if (parsed.Errors.Count > 0)
            {
                throw ParseErrors.Of(parsed);
            }

            session.Ceiling?.Limit = LimitOptions.MemoryOf(parsed) ?? 0;
            Invocation.Current.Read(parsed, session);
            return chosen.Run(parsed, session);
        }

        if (parsed.GetResult(version) is { Implicit: false } && parsed.UnmatchedTokens.Count == 0)
        {
            session.Output.WriteLine($"{Product.Name} {Product.Version}");
            return ExitCode.Success;
        }

        if (arguments.Count == 0)
        {
            Help.Write(parsed, session.Error);
            session.Error.Flush();
            return ExitCode.BadInput;
        }

        throw ParseErrors.Of(parsed);
    }
}
