using System.Numerics;
using System.Text.RegularExpressions;
using ExplicitCheck.Cli;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Ispl;

public class McmasCommandTests
{
    private static readonly string Ferry = Paths.Example("ferry.ispl");

    [Fact]
    public void TheLinesAreThoseThatScriptsSearchFor()
    {
        Outcome outcome = Excheck.Run("mcmas", "-k", "-a", Ferry);
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(
            $"""
            {Ferry} has been parsed successfully.
            There is no deadlock state in the model!
            Verifying properties...
              Formula number 1: (AG (under_way -> K(Traveller, (! storm)))), is TRUE in the model
              Formula number 2: (AG (storm -> K(Traveller, storm))), is FALSE in the model
              Formula number 3: (<both>F (landed && aboard)), is TRUE in the model
              Formula number 4: (<traveller>F landed), is FALSE in the model
              Formula number 5: O(Pilot, (landed -> aboard)), is TRUE in the model
              Formula number 6: (A (G (under_way -> (X landed)))), is TRUE in the model
            done, 6 formulae successfully read and checked
            execution time = N
            number of reachable states = 8
            BDD memory in use = N

            """,
            Regex.Replace(outcome.Output, @"(?<=(time|use) = )[0-9.]+", "N"));
    }

    [Theory]
    [InlineData("-atlk 1")]
    [InlineData("-atlk 3 -c 0")]
    [InlineData("-bdd_stats -dao 1 -dao 2 -bddgroup 1 -fullatl 1 -atlcex 1 -atlnewstate -debug -newpo")]
    public void QuietLeavesTheVerdictsAndTheFigures(string flags) => Assert.Matches(
        @"^TRUE\nFALSE\nTRUE\nFALSE\nTRUE\nTRUE\nexecution time = [\d.]+\nnumber of reachable states = 8\nBDD memory in use = \d+\n$",
        Excheck.Run(["mcmas", "-q", .. flags.Split(' '), Ferry]).Output);

    [SkippableTheory]
    [InlineData("-atlk 0", "FFFFFFFFF")]
    [InlineData("-atlk 1", "TTTTFFTTT")]
    [InlineData("-c 0", "TTTTFFTTT")]
    public void EscapingFairnessWinsNothingInPlainAtl(string flags, string verdicts) =>
        Assert.Equal(verdicts, Letters(Excheck.Run(["mcmas", .. flags.Split(' '), Paths.Shared("cases/ispl/corners/atl_fair_escape.ispl")]).Output));

    [SkippableTheory]
    [InlineData("-ufgroup g", "FT", "\nnumber of reachable states = 3\nBDD")]
    [InlineData("-uniform -ufgroup g", "TF", "\nmaximum number of reachable states = 2\nnumber of uniform strategies = 4\nBDD")]
    public void AGroupCountsOnlyWithUniformProtocols(string flags, string verdicts, string figures)
    {
        string output = Excheck.Run(["mcmas", .. flags.Split(' '), Paths.Shared("cases/faults/ufgroup.ispl")]).Output;
        Assert.Equal(verdicts, Letters(output));
        Assert.Contains(figures, output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-uc", false)]
    [InlineData("-c", true)]
    public void OnlyTheFlagForRunsWritesFiles(string flag, bool writes)
    {
        using var folder = new Cli.Scratch();
        Assert.Equal(0, Excheck.Run("mcmas", flag, "2", "-cex_prefix", folder[""], Ferry).Code);
        Assert.Equal(writes, folder.Files.Length > 0);
    }

    [Theory]
    [InlineData("explicit")]
    [InlineData("bdd")]
    public void ADeadlockAnOverflowAndAWitnessComeWithTheirStates(string engine)
    {
        string output = Excheck.RunOn(IsplReaderTests.Counter, "mcmas", "-k", "-a", "-c", "1", "--engine", engine).Output;
        Assert.Contains("does not have any successors.\nAgent Ann\n  x = 2\n", output, StringComparison.Ordinal);
        Assert.Contains("Evolution item 1 in Agent Ann can cause overflow in the following state:\nAgent Ann\n  x = 2\n", output, StringComparison.Ordinal);
        Assert.Contains("a witness for the formula:\n   < 0 1 2 >\n  States description:\n------------- State: 0 -----------------\nAgent Ann\n  x = 0\n",
            output, StringComparison.Ordinal);
    }

    [Fact]
    public void EvidenceIsInTheWordsOfTheFile()
    {
        string fair =
            File.ReadAllText(Ferry).Replace("Formulae\n  AG", "Fairness !storm; end Fairness Formulae O(Pilot, !storm);\n  AG", StringComparison.Ordinal);
        string output = Excheck.RunOn(fair, "check", "--format", "ispl").Output;
        Assert.Contains("the others can force a fair run that misses the goal", output, StringComparison.Ordinal);
        Assert.DoesNotMatch("Z`|same to :", output);
    }

    [Fact]
    public void RunsAreSavedInTheFolder()
    {
        using var folder = new Cli.Scratch();
        Assert.DoesNotContain("States description", Excheck.Run("mcmas", "-c", "2", "-p", folder[""], Ferry).Output, StringComparison.Ordinal);
        Assert.Matches(@"(?s)^digraph formula2 \{.*0 -> 1 \[.*Action = blow.*1 -> \d \[label=""Traveller"", style=dashed\];\n\}\n$",
            folder.Read("formula2.dot"));
        Assert.Contains("State: 1 -----------------\nAgent Environment\n  ferry = docked\n  storm = true\n", folder.Read("formula2.info"),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-s", 2, "error: MCMAS's flag -s is not supported: use 'excheck simulate'")]
    [InlineData("-z", 2, "error: 'mcmas' has no option '-z'")]
    [InlineData("-kc 2", 2, "error: 'mcmas' has no option '-kc'")]
    [InlineData("-nosubset", 2, "error: MCMAS's flag -nosubset is not supported")]
    [InlineData("-ufgroup nobody", 0, "warning: -ufgroup has no effect without -uniform")]
    [InlineData("-c 4", 2, "error: -c takes")]
    [InlineData("-c 2 -p no/such/folder", 2, "error: there is no folder 'no/such/folder' for -p")]
    [InlineData("-o 3", 0, "warning: MCMAS's flag -o has no effect here")]
    [InlineData("-nobddcache", 0, "warning: MCMAS's flag -nobddcache has no effect here")]
    public void AFlagThatWeLackIsNamed(string flags, int code, string message)
    {
        Outcome outcome = Excheck.Run(["mcmas", .. flags.Split(' '), Ferry]);
        Assert.Equal(code, outcome.Code);
        Assert.StartsWith($"excheck: {message}", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AnUnfinishedCheckIsNeitherTrueNorFalse()
    {
        Outcome outcome = Excheck.Run(new CancellationToken(canceled: true), "mcmas", "-k", Ferry);
        Assert.Equal(3, outcome.Code);
        Assert.DoesNotMatch("TRUE|FALSE|reachable states|deadlock", outcome.Output);
    }

    [Theory]
    [InlineData("999999", "999999")]
    [InlineData("1000000", "1e+06")]
    [InlineData("2097152", "2.09715e+06")]
    [InlineData("9999996", "1e+07")]
    [InlineData("133143986176", "1.33144e+11")]
    public void CountsArePrintedAsInC(string count, string printed) =>
        Assert.Equal(printed, McmasOutput.Rounded(BigInteger.Parse(count, System.Globalization.CultureInfo.InvariantCulture)));

    [SkippableFact]
    public void DeadlocksAndOverflowsAreThoseThatMcmasFinds() => Assert.All(IsplCorpus.Answered.Where(entry => entry.States < 100), entry =>
    {
        string output = Excheck.Run("mcmas", "-k", "-a", "-c", "1", entry.Path).Output;
        Assert.Equal(
            (entry.Entry.GetProperty("deadlock").GetBoolean(), entry.Entry.GetProperty("overflow").GetBoolean(), entry.Verdicts),
            (!output.Contains("no deadlock", StringComparison.Ordinal), output.Contains("cause overflow", StringComparison.Ordinal),
                Letters(output)));
        Assert.Contains($"reachable states = {entry.States}\n", output, StringComparison.Ordinal);
    });

    private static string Letters(string output) => string.Concat(Regex.Matches(output, ", is (.)").Select(match => match.Groups[1].Value));
}
