using ExplicitCheck.Cli.Lsp;

namespace ExplicitCheck.Tests.Lsp;

/// <summary>In the texts, <c>$</c> marks the cursor and <c>^</c> the declaration that is expected.</summary>
public class DocumentTests
{
    private const string Iis = """
        const N = 2;
        type Colour = {red, green};
        var turn : 1..N;
        agent Car[i in 1..N] { var at : Colour; var `top speed` : 0..1; sync go[i]; }

        """;

    private const string Ispl = """
        Agent Environment Obsvars: light: {red, green}; end Obsvars Vars: rain: boolean; end Vars Actions = {turn}; end Agent
        Agent Car Vars: at: {home, away}; end Vars Actions = {go, wait};

        """;

    [Theory]
    [InlineData("iis", "var x : 0..$N; const ^N = 1;")]
    [InlineData("iis", "var x : bool; agent P { var ^x : bool; action a { x$ = true; } }")]
    [InlineData("iis", "var ^x : bool; agent P { var x : bool; } spec s: G $x;")]
    [InlineData("iis", "agent Q { var x : bool; } agent P[i in 1..2] { var ^x : bool; } spec s: G P[a[1] + 1].$x;")]
    [InlineData("iis", "agent P[i in 1..2] { action a when forall(^i in 1..2: $i > 0); }")]
    [InlineData("iis", "agent P[^i in 1..2] { action a when forall(i in 1..2: i > 0) && $i > 0; }")]
    [InlineData("iis", "agent P { action a[k in 1..2] { for ^k in 1..2 { if true { x = $k; } } } }")]
    [InlineData("iis", "world wet { label ^raining = true; } spec s: BEL $raining;")]
    [InlineData("iis", "world Copy[i in 1..2] { } belief { sees[^i in 2..2] Copy[$i - 1]; }")]
    [InlineData("iis", "type V = {none, ^vote(by: bool)}; spec s: v is $vote;")]
    [InlineData("iis", "var by : bool; type V = {vote(^by: bool)}; spec s: P[1].v.$by;")]
    [InlineData("iis", "var s : set of {^a, b} = {$a};")]
    [InlineData("iis", "def near = 1; agent P { def ^near = 2; } spec s: P.$near == 2;")]
    [InlineData("iis", "block ^put(p) { p = 1; } agent P { action a { $put(x); } }")]
    [InlineData("iis", "var p : bool; block put(^p) { $p = true; }")]
    [InlineData("iis", "var x : bool; agent P { action a { let ^x = 1; y = $x; } }")]
    [InlineData("iis", "var ^x : bool; agent P { action a { let x = !$x; } }")]
    [InlineData("iis", "var ^x : bool; agent P { action a { if true { let x = 1; } else { y = $x; } } }")]
    [InlineData("iis", "agent P { action a { choose ^k in s: k > 0; y = $k; } }")]
    [InlineData("iis", "agent P { action a { receive from c into ^m: $m > 0; } }")]
    [InlineData("iis", "agent P { observes {^m in s: $m > 0}; }")]
    [InlineData("iis", "agent Q { action go; } agent P { var go : bool; action ^go; } spec s: fired(P.$go);")]
    [InlineData("iis", "const j = 1; def f(^j) = $j;")]
    [InlineData("iis", "spec s: mu(^Z: EX $Z);")]
    [InlineData("iis", "agent P { action red; var c : {^red, green} = r$ed; }")]
    [InlineData("iis", "const ^N = 1;\nvar broken : ;\nvar x : 0..$N;")]
    [InlineData("ispl", "Agent P Vars: x: boolean; end Vars end Agent Agent Q Vars: ^x: boolean; end Vars Protocol: $x")]
    [InlineData("ispl", "Agent P Vars: go: boolean; end Vars Actions = {^go}; Protocol: go = true: {$go}")]
    [InlineData("ispl", "Agent P Actions = {go}; Evolution: x = 1 if Q.Action = $go; end Agent Agent Q Actions = {^go};")]
    [InlineData("ispl", "Agent P Vars: a: {on}; b: {^on}; end Vars end Agent Evaluation p if P.b = $on;")]
    [InlineData("ispl", "Agent ^P Vars: a: {P}; end Vars end Agent InitStates $P.a = P;")]
    [InlineData("ispl", "Evaluation g if P.x = 1; end Evaluation Groups ^g = {P}; end Groups Formulae GK($g, g);")]
    [InlineData("ispl", "Evaluation g if P.x = 0; ^g if P.x = 1; end Evaluation Groups g = {P}; end Groups Formulae <g>X $g;")]
    [InlineData("ispl", "Agent Environment Vars: ^v: boolean; end Vars end Agent Agent P Lobsvars = {$v}; Vars: v: boolean;")]
    public void ANameLeadsToItsDeclaration(string format, string marked)
    {
        var (document, cursor) = Open(format, marked.Replace("^", "", StringComparison.Ordinal));
        Assert.Equal(Open(format, marked.Replace("$", "", StringComparison.Ordinal).Replace('^', '$')).Cursor, document.Definition(cursor)?.Range.Start);
    }

    [Theory]
    [InlineData("iis", Iis + "spec s: G Car[1].$", "at|`top speed`")]
    [InlineData("iis", Iis + "spec s: G t$", "N|Colour|red|green|turn|Car")]
    [InlineData("iis", Iis + "agent Gate[k in 1..2] {\n var open : bool;\n action a when $\n}", "k|open|N|Colour|red|green|turn|Car|Gate")]
    [InlineData("iis", Iis + "agent Gate {\n sync $\n}", "go")]
    [InlineData("iis", Iis + "spec s: G fired($", "go|Car")]
    [InlineData("iis", Iis + "type Note = {none, note(hue: Colour, by: 1..N)}; spec s: G last.$", "hue|by")]
    [InlineData("iis", Iis + "spec s: G Car[1].at is $", "red|green")]
    [InlineData("iis", Iis + "// Car[1].$", "")]
    [InlineData("ispl", Ispl + "Protocol: Environment.$", "light|rain")]
    [InlineData("ispl", Ispl + "Protocol: at = $", "home|away|at|Environment|Car")]
    [InlineData("ispl", Ispl + "Protocol: Other: {go, w$", "go|wait")]
    [InlineData("ispl", Ispl + "Evolution: at = home if Environment.Action = $", "turn")]
    [InlineData("ispl", Ispl + "Formulae K($", "Environment|Car")]
    public void CompletionOffersWhatFits(string format, string marked, string names)
    {
        var (document, cursor) = Open(format, marked);
        Assert.Equal(names, string.Join('|', document.Completions(cursor).Where(item => item.Kind != (int)SymbolKind.Keyword).Select(item => item.Label)));
    }

    [Theory]
    [InlineData("iis", "// How many.\nconst N = 2;\nvar x : 0..$N;", "```iis\n// How many.\nconst N = 2;\n```\nconstant")]
    [InlineData("iis", "spec s: $G true;", "Now and for ever.")]
    [InlineData("ispl", Ispl + "Protocol: $at", "```ispl\nat: {home, away};\n```\nvariable of `Car`")]
    [InlineData("ispl", Ispl + "Protocol: $Other", "Counts only where no other protocol line holds.")]
    public void AHoverShowsTheDeclarationOrTheMeaning(string format, string marked, string expected)
    {
        var (document, cursor) = Open(format, marked);
        Assert.Equal(expected, document.Hover(cursor)?.Contents.Value);
    }

    [Fact]
    public void ANameLeadsIntoAnImportedFile()
    {
        using var scratch = new Cli.Scratch();
        scratch.Write("first part.iis", """import "second.iis"; import "missing.iis"; def hidden(k) = k;""");
        string second = scratch.Write("second.iis", "import \"first part.iis\";\nagent Gate {\n  var open : bool; // for trains\n}");
        var document = new Document(new Uri(scratch["main.iis"]).AbsoluteUri, 1, "iis", "import \"first part.iis\";\nspec s: Gate.open;");

        Assert.Equal(new Location(new Uri(second).AbsoluteUri, new(new(2, 6), new(2, 10))), document.Definition(new(1, 14)));
        Assert.Equal("```iis\nvar open : bool; // for trains\n```\nvariable of `Gate`", document.Hover(new(1, 14))?.Contents.Value);
        Assert.Equal(["hidden", "Gate"], document.Completions(new(1, 8)).Where(item => item.Kind != (int)SymbolKind.Keyword).Select(item => item.Label));
    }

    [Fact]
    public void EveryKeywordOfTheLanguageIsOffered() =>
        Assert.Empty(Formats.Iis.Spellings.Keywords.Except(Open("iis", "$").Document.Completions(new(0, 0)).Select(item => item.Label)));

    [Theory]
    [InlineData("iis")]
    [InlineData("ispl")]
    public void InABrokenTextADefinitionIsStillSpelledLikeItsUse(string format)
    {
        string text = format == "iis" ? File.ReadAllText(Paths.Example("two_phase_commit.iis")) : Tests.Ispl.RandomIspl.Text(1);
        var random = new Random(1);
        int found = 0;
        foreach (string mutant in Mutations.Of(text, 80))
        {
            var document = new Document("file:///m", 1, format, mutant);
            string[] lines = mutant.Split('\n');
            Assert.All(document.Diagnose(), diagnostic => Assert.InRange(diagnostic.Range.End.Character, 0, lines[diagnostic.Range.End.Line].Length));
            foreach (Position cursor in Enumerable.Range(0, 20).Select(_ => new Position(random.Next(lines.Length + 1), random.Next(40))))
            {
                Assert.Distinct(document.Completions(cursor).Select(item => item.Label));
                if (document.Definition(cursor) is Location declared)
                {
                    Assert.Equal(Spelled(document.Hover(cursor)!.Range), Spelled(declared.Range));
                    found++;
                }
            }

            string Spelled(TextRange range) => lines[range.Start.Line][range.Start.Character..range.End.Character];
        }

        Assert.InRange(found, 100, 3000);
    }

    private static (Document Document, Position Cursor) Open(string format, string marked)
    {
        string[] before = marked[..marked.IndexOf('$', StringComparison.Ordinal)].Split('\n');
        return (new Document("file:///m", 1, format, marked.Replace("$", "", StringComparison.Ordinal)), new(before.Length - 1, before[^1].Length));
    }
}
