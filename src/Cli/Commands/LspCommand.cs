using System.CommandLine;
using ExplicitCheck.Cli.Lsp;

namespace ExplicitCheck.Cli;

/// <summary>The language server. Its libraries load only when it runs.</summary>
internal sealed class LspCommand : Subcommand
{
    public LspCommand()
        : base("lsp", "Serve an editor over standard streams, for .iis and ISPL files") =>
        _ = new Flag(this, "--stdio", "Has no effect: some editors always pass it");

    public override IReadOnlyList<Example> Examples => [new("--stdio", "The command to give an editor's language client")];

    /// <summary>The protocol asks for exit code 1 where the editor did not ask for a shutdown.</summary>
    public override ExitCode Run(ParseResult parsed, Session session) =>
        (ExitCode)(LanguageServer.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), session.Cancellation) ? 0 : 1);
}
