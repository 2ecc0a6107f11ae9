using System.CommandLine;
using System.CommandLine.Parsing;

namespace ExplicitCheck.Cli;

/// <summary>Reads what holds for the whole of an <see cref="Invocation"/>, whichever command it runs.</summary>
internal static class InvocationReader
{
    /// <exception cref="OutputException">The checkpoint would replace an input.</exception>
    public static void Read(this Invocation invocation, ParseResult parsed, Session session)
    {
        invocation.Constants = OptionValues.Definitions("-D", Setting.Given(parsed, "-D"));
        invocation.Timeout = LimitOptions.TimeoutOf(parsed);
        invocation.Files.Begin(Inputs(parsed.CommandResult), session.OutputPath, Setting.Given(parsed, "--checkpoint").LastOrDefault());
    }

    /// <summary>The model, and the value of every FILE option that is no output.</summary>
    private static IEnumerable<(string Name, string Role)> Inputs(CommandResult command) =>
        from result in command.Children
        let role = result switch
        {
            ArgumentResult when command.Command is not NewCommand => "the model",
            OptionResult { Option: { HelpName: "FILE" or "MODEL" } option } when !Setting.NamesOutput(option) => $"the file of {option.Name}",
            _ => null,
        }
        where role is not null
        from token in result.Tokens
        select (token.Value, role);
}
