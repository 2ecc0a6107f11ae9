using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Suites.Folder;

namespace ExplicitCheck.Tests.Suites;

/// <summary>Which files and which comments are tests, and what is said of those that cannot be read.</summary>
public class CommentTests
{
    private const string Net = """<pnml><net id="n"><place id="p"><initialMarking><text>1</text></initialMarking></place>{0}</net></pnml>""";
    private const string Stv = "Agent A:\nLOCAL: []\nPERSISTENT: []\nINITIAL: []\ninit s\ngo: s -> t\n";

    [Fact]
    public void Each_format_has_its_own_comments()
    {
        using var scratch = new Scratch();
        scratch.Write("a.iis", $"{Counter}/* prose\n * expect: 4 states\n */ /**/ /// expect: small holds\nconst M = 1; /* expect: stays fails */");
        scratch.Write("b.net.xml", Net.Replace("{0}", "<!-- expect: 1 state with --engine bdd--><!--\nexpect: 1 deadlock with -engine=explicit\n-->"));
        scratch.Write("c.tapn", Net.Replace("{0}", "<!-- expect: 1 state -->"));
        scratch.Write("d.txt", $"# expect: 2 states\n{Stv}");
        scratch.Write("e.model", $"{Counter}// expect: 4 states with --format iis");

        Outcome outcome = scratch.Test("--json");

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(
            "a.iis:6 a.iis:7 a.iis:8 b.net.xml:1 b.net.xml:2 c.tapn:1 d.txt:1 e.model:5",
            string.Join(' ', outcome.Tests().Select(test => $"{test.Text("file")}:{test.GetProperty("line")}")));
    }

    [Theory]
    [InlineData("m.iis", Counter + "const `// expect: small fails` = 1;")]
    [InlineData("m.iis", Counter + "// Expected: a long run\n// what to expect: nothing\n// expect no more than that")]
    [InlineData("m.pnml", "<pnml><![CDATA[<!-- expect: 9 states -->]]><text>\n// expect: 9 states\n</text></pnml>")]
    [InlineData("README.md", "```\n// expect: small holds\n.graph\n# expect: 1 state\n```")]
    [InlineData("run.sh", "# expect: 9 states")]
    [InlineData("picture.png", "\0\u0001 expect:")]
    [InlineData(".hidden.iis", "// expect: 9 states")]
    [InlineData("broken.iis", "agent {")]
    public void A_file_without_an_expectation_is_skipped_and_a_suite_without_one_is_an_error(string name, string text)
    {
        Outcome outcome = Test(name, text);

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.StartsWith("excheck: error: there is no 'expect:' comment in", outcome.Error);
    }

    [Theory]
    [InlineData("// expect:", 11, "expected a spec and its verdict")]
    [InlineData("// expect: small", 17, "expected 'holds', 'fails' or 'fault' after the spec 'small'")]
    [InlineData("// expect: small hold", 18, "did you mean 'holds'?")]
    [InlineData("// expect: small unknown", 18, "not 'unknown'")]
    [InlineData("// expect: holds", 12, "name the spec")]
    [InlineData("// expect: small holds 4 states", 24, "a comma and a count")]
    [InlineData("// expect: small holds,", 24, "a whole number")]
    [InlineData("// expect: small holds, at least 4 states", 28, "'most'")]
    [InlineData("// expect: small holds, 1 deadlock", 27, "without a spec")]
    [InlineData("// expect: 4 states, 4 states", 24, "twice")]
    [InlineData("// expect: 4.0 states", 12, "not a whole number")]
    [InlineData("// expect: 4 stats", 14, "did you mean 'states'?")]
    [InlineData("// expect: fault, 4 states", 17, "not ','")]
    [InlineData("// expect: small holds with", 28, "options of check")]
    [InlineData("// expect: small holds with --formula 'G x", 39, "not closed")]
    [InlineData("// expect: smal holds", 12, "there is no spec 'smal'; did you mean 'small'?")]
    [InlineData("// expect: small holds with --prr ample", 29, "no option '--prr'; did you mean '--por'?")]
    [InlineData("// expect: small holds with --por much", 29, "--por takes")]
    [InlineData("// expect: small holds with --help", 29, "no option '--help'")]
    [InlineData("// expect: small holds with other.iis", 29, "unexpected argument")]
    [InlineData("// expect: small holds with -D M=1", 29, "'M'")]
    [InlineData("// expect: small holds with --report out.html", 29, "--report has no place in a test")]
    [InlineData("// expect: small holds with --junit=out.xml", 29, "--junit has no place in a test")]
    [InlineData("// expect: small holds with --checkpoint out", 29, "--checkpoint has no place in a test")]
    [InlineData("// expect: small holds with --workers 2", 29, "--workers has no place in a test")]
    [InlineData("// Expect: anything", 4, "write 'expect:' in place of 'Expect:'")]
    [InlineData("// expect : small holds", 4, "in place of 'expect :'")]
    [InlineData("// expect small holds", 4, "in place of 'expect'")]
    [InlineData("// expected: 4 states", 4, "in place of 'expected:'")]
    public void A_malformed_line_is_an_error_at_its_place_and_the_others_still_run(string comment, int column, string cause)
    {
        Outcome outcome = Test("m.iis", $"{Counter}{comment}\n// expect: stays fails\n", "--json");

        Assert.Equal(2, outcome.Code);
        Assert.Equal([false, true], outcome.Results().Select(result => result.Passed));
        Assert.StartsWith($"m.iis:5:{column}: error: ", outcome.Error);
        Assert.Contains(cause, outcome.Error.Split('\n')[0]);
    }

    [Theory]
    [InlineData("m.iis", Counter + "# expect: 4 states", "m.iis:5:3: error: in this format a comment starts with '//'")]
    [InlineData("m.iis", "agent {\n// expect: fault", "m.iis:1:7: error: ")]
    [InlineData("m.iis", "not a\0text", "m.iis:1:1: error: this is a binary file")]
    [InlineData("m.txt", "Agnt A:\n# expect: 2 states", "m.txt:1:1: error: neither the file's extension nor its content")]
    public void A_model_that_cannot_be_read_is_an_error(string name, string text, string error)
    {
        Outcome outcome = Test(name, text);

        Assert.Equal(2, outcome.Code);
        Assert.StartsWith(error, outcome.Error);
    }

    [Fact]
    public void An_expectation_inside_a_comment_gets_a_warning() => Assert.StartsWith(
        "m.iis:5:7: warning: this is not checked", Test("m.iis", $"{Counter}// // expect: small fails\n// expect: 4 states").Error);

    [SkippableFact]
    public void Each_file_is_taken_once_however_it_is_reached()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["below"]);
        Directory.CreateSymbolicLink(scratch["below/up"], scratch.Folder);
        string model = scratch.Write("below/m.iis", Counter + Lines("4 states"));

        Assert.Single(scratch.Test(model, "--json").Tests());
        Assert.Equal(2, scratch.Test(scratch["missing.iis"]).Code);
    }
}
