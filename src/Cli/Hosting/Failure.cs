using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Why a command gave no result: the one place where exceptions become messages and exit codes.</summary>
/// <param name="Code">How the process ends.</param>
/// <param name="Kind">The name of the kind in JSON.</param>
/// <param name="Message">The cause.</param>
internal sealed record Failure(ExitCode Code, string Kind, string Message)
{
    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    /// <summary>The run that reaches a model fault.</summary>
    public Trace? Run { get; init; }

    public string? Advice { get; init; }

    public static Failure Of(Exception exception) => exception switch
    {
        UsageException usage => new(ExitCode.BadInput, "usage", usage.Message) { Advice = usage.Advice },
        InputException input => new(ExitCode.BadInput, "input", input.Message) { Diagnostics = input.Diagnostics },
        ModelFaultException fault => new(ExitCode.BadInput, "fault", fault.Message) { Diagnostics = [fault.Diagnostic], Run = fault.Trace },
        OutputException => new(ExitCode.BadInput, "output", exception.Message),
        LimitException => new(ExitCode.Unknown, "limit", exception.Message),
        OperationCanceledException => new(ExitCode.Unknown, "limit", "interrupted"),
        OutOfMemoryException => new(ExitCode.Unknown, "limit", "the machine ran out of memory"),
        AggregateException { InnerException: { } inner } => Of(inner),
        InternalErrorException => Bug(exception.Message),
        _ => Bug($"{exception.GetType().Name}: {exception.Message}"),
    };

    public static Failure Bug(string message) => new(ExitCode.InternalError, "internal", message)
    {
        Advice = "This is a bug in ExplicitCheck, so trust no verdict of this run. Please report it with the model and the command.",
    };

    public ExitCode Report(Session session)
    {
        session.Error.TryWrite(WriteText);
        session.Output.TryWrite(screen =>
        {
            if (session.WantsJson)
            {
                JsonReport.Write(screen, WriteJson);
            }
        });
        return Code;
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("error");
        json.WriteString("kind", Kind);
        json.WriteString("message", Message);
        json.WriteTrace("run", Run);
        json.WriteEndObject();
        json.WriteDiagnostics(Diagnostics);
    }

    public void WriteText(Screen screen)
    {
        if (Diagnostics.Count == 0)
        {
            DiagnosticText.Write(screen, Product.Name, Severity.Error, Message);
        }

        DiagnosticText.Write(screen, Diagnostics);
        if (Run is not null)
        {
            screen.WriteLine();
            screen.WriteLine("This run reaches the fault:");
            new TraceText(screen, showsAll: false).Write(Run, "  ");
        }

        if (Advice is not null)
        {
            screen.WriteLine(Advice);
        }
    }
}
