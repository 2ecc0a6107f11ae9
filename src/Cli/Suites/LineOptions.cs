using System.CommandLine;
using System.CommandLine.Parsing;

namespace ExplicitCheck.Cli;

/// <summary>Reads the options after <c>with</c> as <c>check</c> reads its own. Safe on any thread.</summary>
internal sealed class LineOptions
{
    /// <summary>A test changes no file and opens no connection, and its result is the only thing that it shows.</summary>
    private static readonly string[] Refused =
        ["--checkpoint", "--checkpoint-interval", "--workers", "--cluster", "--listen", "--certificate", "--plan", JsonReport.OptionName];

    private readonly CheckCommand check = new();
    private readonly Command root;
    private readonly CheckOptions limits;
    private readonly Session silent;

    /// <param name="limits">For the lines that give none of their own.</param>
    public LineOptions(CheckOptions limits, CancellationToken cancellation)
    {
        (root, this.limits) = (new Command(Product.Name) { check }, limits);
        silent = new Session(new Screen(Stream.Null), new Screen(Stream.Null), cancellation);
    }

    public CancellationToken Cancellation => silent.Cancellation;

    public static bool NamesFormat(Expectation line) => line.Options.Any(word => word.Text.Split('=')[0] is "--format" or "-format");

    /// <summary>The line's model with the specs that its options give, and how to check it.</summary>
    /// <exception cref="UsageException">The options make no sense.</exception>
    /// <exception cref="InputException">The model cannot be read with them.</exception>
    public (LoadedModel Model, CheckOptions Options) Load(Expectation line)
    {
        ParseResult parsed = Parse(Arguments(line));
        CheckOptions options = check.Read(parsed);
        options = options with
        {
            Threads = Setting.Given(parsed, "--threads") is [] ? 1 : options.Threads,
            Timeout = options.Timeout ?? limits.Timeout,
            MaximumMemory = options.MaximumMemory > limits.MaximumMemory ? limits.MaximumMemory : options.MaximumMemory ?? limits.MaximumMemory,
        };
        return (check.Load(parsed, silent with { Error = new Screen(Stream.Null) }, options.Timeout), options);
    }

    /// <summary>The line's file and options as they would be typed where <c>test</c> was.</summary>
    /// <exception cref="UsageException">An option is unknown, or is not for a test.</exception>
    public string[] Arguments(Expectation line)
    {
        // XML forbids two dashes in a comment, so one will do.
        string file = line.Source.Name.StartsWith('-') ? Path.Join(".", line.Source.Name) : line.Source.Name;
        string[] words = [.. line.Options.Select(word => Named($"-{word.Text.Split('=')[0]}") is { Name.Length: > 2 } ? $"-{word.Text}" : word.Text)];
        List<string> arguments = [file];
        Option? option = null;
        foreach (Token token in words is [] ? [] : Parse([file, .. words]).Tokens.Skip(2))
        {
            bool isPath = token.Type == TokenType.Argument && option?.HelpName == "FILE";
            arguments.Add(isPath ? Path.Combine(Path.GetDirectoryName(file)!, token.Value) : token.Value);
            option = token.Type == TokenType.Option ? Named(token.Value) : null;
            if (option is not null && (Setting.NamesOutput(option) || Refused.Contains(option.Name)))
            {
                throw new UsageException($"{option.Name} has no place in a test, which checks in this process and writes nothing");
            }
        }

        return [.. arguments];
    }

    private Option? Named(string name) => check.Options.FirstOrDefault(option => option.Name == name || option.Aliases.Contains(name));

    private ParseResult Parse(string[] arguments)
    {
        lock (root)
        {
            ParseResult parsed = root.Parse([check.Name, .. arguments], new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0 ? throw ParseErrors.Of(parsed) : parsed;
        }
    }
}
