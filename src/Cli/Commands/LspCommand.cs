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

    public override string ExitCodes => "0 after a shutdown request, 1 without one, 2 a malformed message, 4 a bug in ExplicitCheck";

    public override ExitCode Run(ParseResult parsed, Session session) =>
        (ExitCode)(LanguageServer.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), session.Cancellation) ? 0 : 1);
}
