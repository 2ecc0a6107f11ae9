using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Rewords what the parser of arguments reports.</summary>
internal static class ParseErrors
{
    /// <summary>The most telling of the parser's complaints.</summary>
    public static UsageException Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string path = command.Parents.Any() ? $"{Product.Name} {command.Name}" : Product.Name;
        return new UsageException(Describe(parsed, command)) { Advice = $"See '{path} --help'." };
    }

    private static string Describe(ParseResult parsed, Command command)
    {
        if (!command.Parents.Any())
        {
            string[] names = [.. command.Subcommands.Select(subcommand => subcommand.Name)];
            return parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-')
                ? $"unknown command '{word}'{(NearNames.Hint(word, names) is { Length: > 0 } hint ? hint : $"; the commands are {string.Join(", ", names)}")}"
                : $"a command must come first: {string.Join(", ", names)}";
        }

        // The parser takes an unknown option for the model, and then complains about the model.
        IEnumerable<string> words = command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (words.FirstOrDefault(word => word.StartsWith('-')) is { } unknown)
        {
            string name = unknown.Split('=')[0];
            return $"'{command.Name}' has no option '{name}'{NearNames.Hint(name, command.Options.Select(option => option.Name))}";
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            return $"unexpected argument '{extra}'";
        }

        if (command.Arguments.FirstOrDefault(argument => argument.Arity.MinimumNumberOfValues > 0
            && parsed.GetResult(argument) is not { Tokens.Count: > 0 }) is { } missing)
        {
            return $"'{command.Name}' needs a {missing.Name}";
        }

        string message = parsed.Errors[0].Message.TrimEnd('.');
        return char.ToLowerInvariant(message[0]) + message[1..];
    }
}
