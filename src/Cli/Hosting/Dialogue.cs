namespace ExplicitCheck.Cli;

/// <summary>Asks for lines on standard input. A mistake ends nothing. In a script, where nobody sees it, it sets the exit code.</summary>
internal sealed class Dialogue(Session session)
{
    private static readonly TimeSpan InterruptCheck = TimeSpan.FromMilliseconds(100);

    private readonly TextReader input = session.Input();
    private ExitCode code = ExitCode.Success;

    public ExitCode Code => session.Cancellation.IsCancellationRequested ? ExitCode.Unknown : code;

    /// <summary>Null at the end of the input, or after Ctrl-C. A line that was not typed is echoed, so that the output reads as a dialogue.</summary>
    public string? Ask()
    {
        session.Output.WriteDocument("> "u8);
        Pending<string?> reading = DeepStack.Start(input.ReadLine);
        while (!session.Cancellation.IsCancellationRequested && !reading.FinishesWithin(InterruptCheck))
        {
        }

        Invocation.Current.RestartClock();
        string? line = session.Cancellation.IsCancellationRequested ? null : reading.Result();
        if (line is null || !session.IsTyped)
        {
            session.Output.WriteLine(line ?? "");
        }

        return line;
    }

    /// <param name="isFault">Whether it is the model's mistake, which sets the exit code whoever is typing.</param>
    public void Report(Exception error, bool isFault = false)
    {
        session.Output.Flush();
        ExitCode reported = Failure.Of(error).Report(session);
        code = session.IsTyped && !isFault ? code : reported;
    }
}
