using System.CommandLine;
using ExplicitCheck.Cli.Lsp;

namespace ExplicitCheck.Cli;

/// <summary>The language server. Its libraries load only when it runs.</summary>
internal sealed class LspCommand : Subcommand
{
    private readonly Setting editor;

    public LspCommand()
        : base("lsp", "Serve an editor over standard streams, for .iis and ISPL files")
    {
        _ = new Flag(this, "--stdio", "Has no effect: some editors always pass it");
        editor = new(this, "--clientProcessId", "ID", "End when this process, the editor's, does");
    }

    public override IReadOnlyList<Example> Examples => [new("--stdio", "The command to give an editor's language client")];

    public override string ExitCodes => "0 after a shutdown request, 1 without one, 2 a malformed message, 4 a bug in ExplicitCheck";

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        int? id = editor.Last(parsed) is string text ? OptionValues.WholeNumber(editor.Name, text, 1, int.MaxValue) : null;
        return (ExitCode)(LanguageServer.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), id, session.Cancellation) ? 0 : 1);
    }
}
