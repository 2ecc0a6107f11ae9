using System.Text;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Suites.Folder;

namespace ExplicitCheck.Tests.Suites;

public class UpdateTests
{
    [Theory]
    [InlineData(65001, "", "\n")]
    [InlineData(65001, "\uFEFF", "\r\n")]
    [InlineData(1252, "", "\r")]
    [InlineData(1200, "\uFEFF", "\r\n")]
    [InlineData(1201, "", "\n")]
    [InlineData(12000, "\uFEFF", "\u2028")]
    public void Only_the_counts_change_however_the_file_was_saved(int codePage, string mark, string lineEnd)
    {
        using var scratch = new Scratch();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] Saved(string states, string transitions, string many) => encoding.GetBytes(mark + $"""
            // café 12 so{'\u00AD'}ft {(codePage == 1252 ? "" : "\u3031\u3100 \U0001D7D8")}
            {Counter}//{'\u00A0'}expect:  {states}  states,{transitions} transitions, 1 deadlock{"\t"}
            /* expect: small holds, {many} states with -D N=1200 --por none */
            """.ReplaceLineEndings(lineEnd));
        File.WriteAllBytes(scratch["m.iis"], Saved("123", "0", "9,999,999"));

        Outcome outcome = scratch.Test("--update");

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(Saved("4", "3", "1,201"), File.ReadAllBytes(scratch["m.iis"]));
        Assert.Equal(["m.iis"], scratch.Files);
    }

    [Fact]
    public void A_line_that_misses_a_verdict_or_a_bound_stays()
    {
        using var scratch = new Scratch();
        string kept = Counter + Lines("stays holds, 9 states", "at most 3 states, 9 transitions", "at most 99 states", "small fails");
        scratch.Write("m.iis", kept + Lines("at most 99 states, 9 transitions"));

        Outcome outcome = scratch.Test("--update", "--json");

        Assert.Equal(1, outcome.Code);
        Assert.Equal([false, false, true, false, true], outcome.Results().Select(result => result.Passed));
        Assert.Equal(kept + Lines("at most 99 states, 3 transitions"), scratch.Read("m.iis"));
    }
}
