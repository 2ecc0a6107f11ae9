using System.CommandLine;
using System.CommandLine.Parsing;

namespace ExplicitCheck.Cli;

/// <summary>An option with a value, which may be given more than once. <see cref="OptionValues"/> reads the text.</summary>
internal sealed class Setting
{
    private readonly Option<string[]> option;

    public Setting(Command command, string name, string valueName, string description, bool isHidden = false, string? alias = null, bool namesOutput = false) =>
        command.Options.Add(option = new TextOption(name, alias is null ? [] : [alias])
        {
            NamesOutput = namesOutput,
            HelpName = valueName,
            Description = description,
            Hidden = isHidden,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result => Texts(result),
        });

    public string Name => option.Name;

    public static bool NamesOutput(Option option) => option is TextOption { NamesOutput: true };

    /// <summary>The values of an option of whichever command was given; none if it has no such option.</summary>
    public static string[] Given(ParseResult parsed, string name) =>
        parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == name) is { } known && parsed.GetResult(known) is { } result
            ? Texts(result)
            : [];

    public string[] All(ParseResult parsed) => parsed.GetResult(option) switch
    {
        null => [],
        { } result when result.IdentifierTokenCount > result.Tokens.Count => throw new UsageException($"{Name} needs a value"),
        { } result => Texts(result),
    };

    /// <summary>The last value wins, so that a script can append to a command line. Null if there is none.</summary>
    public string? Last(ParseResult parsed) => All(parsed) is [.., var last] ? last : null;

    private static string[] Texts(SymbolResult result) => [.. result.Tokens.Select(token => token.Value)];

    private sealed class TextOption(string name, string[] aliases) : Option<string[]>(name, aliases)
    {
        public bool NamesOutput { get; init; }
    }
}
