using ExplicitCheck.Cli;

namespace ExplicitCheck.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("chekc m.iis", "unknown command 'chekc'; did you mean 'check'?")]
    [InlineData("m.iis", "unknown command 'm.iis'; the commands are check, explore, compare")]
    [InlineData("--threads 2", "a command must come first")]
    [InlineData("check", "'check' needs a MODEL")]
    [InlineData("check a.iis b.iis", "unexpected argument 'b.iis'")]
    [InlineData("check --thread 2 m.iis", "'check' has no option '--thread'; did you mean '--threads'?")]
    [InlineData("check m.iis --audti", "'check' has no option '--audti'; did you mean '--audit'?")]
    [InlineData("check --nonsense", "'check' has no option '--nonsense'")]
    [InlineData("explore m.iis --spec a", "'explore' has no option '--spec'")]
    [InlineData("check m.iis --timeout", "--timeout")]
    [InlineData("check m.iis --spec a --spec", "--spec")]
    [InlineData("check m.iis --engine fast", "--engine takes auto, explicit or bdd, not 'fast'")]
    [InlineData("check m.iis --engine 1", "--engine takes")]
    [InlineData("check m.iis --por goal", "--por takes auto, none, ample or stubborn, not 'goal'")]
    [InlineData("check m.iis --threads 0", "--threads takes a whole number from 1 to 1024, not '0'")]
    [InlineData("check m.iis --threads -1", "--threads takes")]
    [InlineData("check m.iis --threads 99999999999", "--threads takes")]
    [InlineData("check m.iis --timeout 0", "--timeout takes a positive number of seconds")]
    [InlineData("check m.iis --timeout NaN", "--timeout takes")]
    [InlineData("check m.iis --timeout 1,5", "--timeout takes")]
    [InlineData("check m.iis --max-memory 2X", "--max-memory takes a size such as 512M or 2G, not '2X'")]
    [InlineData("check m.iis --max-memory G", "--max-memory takes")]
    [InlineData("check m.iis --max-memory 0", "--max-memory takes")]
    [InlineData("check m.iis --max-memory 99999999T", "--max-memory takes")]
    [InlineData("check m.iis -D N", "-D takes NAME=VALUE")]
    [InlineData("check m.iis -D =3", "-D takes NAME=VALUE")]
    public void A_mistake_in_the_arguments_is_bad_input(string arguments, string cause)
    {
        Outcome outcome = Excheck.Run(arguments.Split(' '));

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.StartsWith("excheck: error: ", outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("check --json")]
    [InlineData("check m.iis --json --threads many")]
    [InlineData("nonsense --json")]
    public void A_mistake_in_the_arguments_is_one_document_too(string arguments)
    {
        Outcome outcome = Excheck.Run(arguments.Split(' '));

        Assert.Equal((2, "usage"), (outcome.Code, outcome.Json.GetProperty("error").Text("kind")));
    }

    [Theory]
    [InlineData("4096", 4096)]
    [InlineData("512m", 512L << 20)]
    [InlineData("2G", 2L << 30)]
    [InlineData("2 GiB", 2L << 30)]
    [InlineData("1.5GB", 3L << 29)]
    public void Sizes_are_powers_of_1024(string text, long bytes) => Assert.Equal(bytes, OptionValues.Bytes("--max-memory", text));

    [Theory]
    [InlineData("--help", "excheck compare examples/")]
    [InlineData("check --help", "--formula <TEXT>")]
    [InlineData("explore -h", "excheck explore examples/")]
    public void Help_has_options_and_examples(string arguments, string expected)
    {
        Outcome outcome = Excheck.Run(arguments.Split(' '));

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Contains(expected, outcome.Output);
    }

    [Fact]
    public void No_arguments_give_help_on_standard_error()
    {
        Outcome outcome = Excheck.Run();

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains("Examples:", outcome.Error);
    }

    [Fact]
    public void The_version_is_one_line() => Assert.Matches(@"^excheck \d+\.\d+\.\d+\n$", Excheck.Run("--version").Output);
}
