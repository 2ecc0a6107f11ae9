using System.CommandLine;
using System.CommandLine.Help;

namespace ExplicitCheck.Cli;

/// <summary>The parser's own help, followed by examples and the exit codes.</summary>
internal static class Help
{
    public static void Write(ParseResult parsed, Screen screen)
    {
        using var text = new StringWriter();
        parsed.InvocationConfiguration.Output = text;
        new HelpAction { MaxWidth = Math.Max(screen.Width, 40) }.Invoke(parsed);
        foreach (string line in text.ToString().TrimEnd().Split(text.NewLine))
        {
            screen.WriteLine(line.TrimEnd());
        }

        screen.WriteLine();
        screen.WriteLine("Examples:");
        Command command = parsed.CommandResult.Command;
        if (command is Subcommand chosen)
        {
            WriteExamples(screen, chosen, chosen.Examples);
        }

        foreach (Subcommand subcommand in command.Subcommands.OfType<Subcommand>().Where(subcommand => !subcommand.Hidden))
        {
            WriteExamples(screen, subcommand, subcommand.Examples.Take(1));
        }

        screen.WriteLine();
        screen.WriteLine("Exit codes:");
        screen.WriteWrapped(new Line("  "),
            new Line((command as Subcommand)?.ExitCodes ?? "0 success, 1 a spec fails, 2 bad input or a model fault, 3 unknown, 4 a bug in ExplicitCheck"));
    }

    private static void WriteExamples(Screen screen, Subcommand command, IEnumerable<Example> examples)
    {
        foreach (Example example in examples)
        {
            screen.WriteLine(new Line($"  # {example.Purpose}", Palette.Faint));
            screen.WriteLine($"  {Product.Name} {command.Name} {example.Arguments}");
        }
    }
}
