using ExplicitCheck.Cli;

namespace ExplicitCheck.Tests.Cli;

public class ExitCodeTests
{
    [Theory]
    [InlineData("HH", 0)]
    [InlineData("HF", 1)]
    [InlineData("UF", 1)]
    [InlineData("HU", 3)]
    public void A_failure_outweighs_what_is_unknown(string verdicts, int code) =>
        Assert.Equal(code, (int)CheckCommand.ExitCodeOf([.. Runs(verdicts).Select(run => new SpecResult("s", "p", run))]));

    [Theory]
    [InlineData("HH FF", 0)]
    [InlineData("UH FU", 0)]
    [InlineData("HH UU", 3)]
    [InlineData("UU HUF", 4)]
    public void Compare_is_about_agreement(string verdicts, int code) =>
        Assert.Equal(code, (int)Outcomes.ToExitCode([.. verdicts.Split(' ').Select(spec => new Comparison("s", "p", Runs(spec)))]));

    [Fact]
    public void An_unexpected_exception_is_our_bug_and_has_no_stack_trace()
    {
        Exception thrown =
            Assert.ThrowsAny<Exception>(() => DeepStack.Start<int>(() => throw new AggregateException(new InvalidCastException("odd"))).Result());
        string error = "";
        ExitCode code = default;

        string output =
            Excheck.Show(json => error = Excheck.Show(text => code = Failure.Of(thrown).Report(new Session(json, text, default) { WantsJson = true })));

        Assert.Equal(ExitCode.InternalError, code);
        Assert.Matches("^excheck: error: InvalidCastException: odd\nThis is a bug[^\n]*\n$", error);
        Assert.Equal("internal", new Outcome(4, output, error).Json.GetProperty("error").Text("kind"));
    }

    [Fact]
    public void Output_that_cannot_be_written_is_no_success()
    {
        ExitCode code = default;

        string error = Excheck.Show(screen => code = Application.Run(["--version"], new Session(new Screen(new FullDisk()), screen, default)));

        Assert.Equal((ExitCode.BadInput, "excheck: error: cannot write the output: No space left on device\n"), (code, error));
    }

    private static RunResult[] Runs(string verdicts) =>
        [.. verdicts.Select(letter => new RunResult { Verdict = letter switch { 'H' => Verdict.Holds, 'F' => Verdict.Fails, _ => Verdict.Unknown } })];

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }
}
