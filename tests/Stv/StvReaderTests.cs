using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Stv;

public class StvReaderTests
{
    /// <summary>B picks one of three values, and then tells A only whether it is 1.</summary>
    private const string Secret = """
        Agent A:
        PERSISTENT: [heard]
        init wait
        shared[2] one: wait -> done [heard:=1]
        shared[2] other: wait -> done [heard:=2]
        Agent B:
        PERSISTENT: [v]
        init start
        pick1: start -> picked [v:=1]
        pick2: start -> picked [v:=2]
        pick3: start -> picked [v:=3]
        shared[2] one: picked [v==1] -> told
        shared[2] other: picked [v!=1] -> told

        """;

    [Theory]
    [InlineData("Agent P: init a  t: a -> b [x:=1]  u: b -> b", 3, 3)]
    [InlineData("Agent P: PERSISTENT: [x] init a  t: a -> b [x:=1]  u: b -> b", 2, 2)]
    [InlineData("Agent P: init a  t: a -> a [x:=-1]", 2, 2)]
    [InlineData("Agent P: PERSISTENT: [x, y] INITIAL: [x:=1] init a  t: a -> a [x:=y, y:=x]", 2, 2)]
    [InlineData("Agent P: init a  t: a -> b  Agent Q: init a  t: a -> b", 4, 4)]
    [InlineData("Agent P: init a  shared[2] s: a -> b  Agent Q: init a  shared[2] s: a -> b  shared[2] s: a -> c", 3, 2)]
    [InlineData("Agent P: init a  shared[2] s: a -> b  Agent Q: init a  shared[2] s: a -> b  Agent R: init a  shared[2] s: a -> b", 2, 1)]
    [InlineData("Agent P: init a  shared[2] s: a -> b  Agent Q: init a  shared[2] s: a -> b  Agent R: init z  t: z -> a  shared[2] s: a -> b", 5, 4)]
    [InlineData("Agent P: PERSISTENT: [x] init a  t: a [!x==2] -> a [x:=x+1]", 3, 2)]
    public void StepsFollowStv(string text, int states, int transitions)
    {
        StateSpace space = new ReferenceChecker(Read(text).Model).Space;
        Assert.Equal((states, transitions), (space.Count, space.Transitions));
    }

    [Theory]
    [InlineData("[](v<=3)", true)]
    [InlineData("<>(heard==1)", false)]
    [InlineData("□¬(v≥4 ∨ v==1∧heard==2)", true)]
    [InlineData("⟨⟨⟩⟩ ◇¬(heard≠1)", false)]
    [InlineData("<<>><>(heard>0)", true)]
    [InlineData("[](heard!=1 || &K_A(v==1))", true)]
    [InlineData("[](heard!=2 || &K_A(v==2) || &K_A(v==3))", false)]
    [InlineData("[](heard!=2 || &K_B(!&K_A(v==2)))", true)]
    [InlineData("[](heard!=1 || &H_A[<=0]((v==1),(v==2)))", true)]
    [InlineData("[](heard!=2 || &H_A[<=0]((v==1),(v==2)))", false)]
    [InlineData("[](heard!=2 || &H_A[<=1]((v==1),(v==2)) && &H_A[>=1]((v==1),(v==2)))", true)]
    [InlineData("[](heard!=0 || &H_A[>=2]((v==1),(v==2)))", false)]
    [InlineData("[](heard!=0 || &H_A[>=2]((v==1),(v==2),(v==3)))", true)]
    public void TheFilesFormulaIsItsSpec(string formula, bool holds)
    {
        Model model = Read($"{Secret}FORMULA: {formula}").Model;
        Assert.Equal(formula, model.Specs.Single().Text);
        Assert.Equal(holds, new ReferenceChecker(model).Holds(model.Specs[0].Formula));
    }

    [Fact]
    public void ACoalitionAndALocalNameAreKept()
    {
        Model model = Read("Agent P: init a  shared[2] s[hear]: a -> b [x:=1]  Agent Q: init a  shared[2] s[s]: a -> b  FORMULA: <<Q, P>><>(x==1)").Model;
        Assert.Equal(["Q", "P"], Assert.IsType<Coalition>(model.Specs[0].Formula).Agents.Select(agent => agent.Name));
        Assert.Equal(["hear", null], model.Events.Single().Clauses.Select(clause => clause.LocalLabel));
    }

    [Theory]
    [InlineData("F B.at == told", true)]
    [InlineData("G (`A`.heard == 1 -> K(`A`, B.v == 1))", true)]
    [InlineData("G (B.v == 1 -> K(`A`, B.v == 1))", false)]
    public void AFormulaBesideTheFileNamesVariablesAndLocations(string formula, bool holds)
    {
        ModelFile file = Read(Secret);
        Assert.Equal(holds, new ReferenceChecker(file.Model).Holds(file.ReadFormula("f", formula).Formula));
    }

    [Theory]
    [InlineData("Agent P: init a\nt: a -> b [x:=y]\nAgent Q: PERSISTENT: [y] init a", "2:15: warning: agent P has no variable 'y', so this reads -1")]
    [InlineData("Agent P: init a\nt: a [x==-1] -> b [x:=1]", "2:7: warning: 'x' may have no value here")]
    [InlineData("Agent P: init a\nshared[2] s: a -> b", "2:11: warning: 's' never fires")]
    [InlineData("Agent P: init a\nt: a [&K_P(1==0)] -> b", "2:10: warning: in a guard, &K and &H are always true")]
    [InlineData("Agent P: PERSISTENT: [vote] init a\nFORMULA: [](vot==1)",
        "2:13: warning: the file's own formula cannot be checked: no agent has a variable 'vot'")]
    [InlineData("Agent P: init a\nFORMULA: <<Z>>[](1==1)", "2:12: warning: the file's own formula cannot be checked: there is no agent 'Z'")]
    public void TrapsGetAWarning(string text, string expected) =>
        Assert.StartsWith($"model.txt:{expected}", Read(text).Model.Warnings.Single().ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("Agent P: init a\nt: a -> 0.5: b 0.5: c", "2:9: error: probabilistic STV models are not supported")]
    [InlineData("Agent P: init a\nFORMULA: <<P>><>&P[>=0.5](1==1)", "2:17: error: probabilistic STV models are not supported")]
    [InlineData("Agent P: init a\nt: a –> b", "2:6: error: expected '->', but found the typographic dash – in place of '-'")]
    [InlineData("Agent P: init café", "1:18: error: expected an action, but found the character U+00E9")]
    [InlineData("Agent P:\nt: a -> b", "1:7: error: agent P has no 'init' location")]
    [InlineData("Agent P: init a\nAgent P: init a", "2:7: error: there is already an agent 'P'")]
    [InlineData("Agent P: init a\nt a -> b", "2:3: error: expected ':', but found 'a'")]
    [InlineData("Agent P: PERSISTENT: [x] init a\nt: a -> a [x:=1/x]", "2:16: error: division by zero")]
    [InlineData("Agent P: PERSISTENT: [x] init a\nt: a -> a [x:=x+1]", "1:7: error: agent P has too many local states")]
    public void AMistakeHasAPlaceAndACause(string text, string expected) =>
        Assert.StartsWith($"model.txt:{expected}", Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void DeepBracketsAreRefused() => Assert.Contains(
        "levels of nesting",
        Assert.Throws<InputException>(() => Read($"Agent P: init a  t: a [{new string('(', 200_000)}")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void AMutatedFileIsReadOrRefused() =>
        Mutations.AreReadOrRefused($"{Secret}FORMULA: <<A>>[](heard!=2 || &K_B(v>1) && &H_A[<=1]((v==1),(v%2==0)))", text => Read(text, "stv"));

    private static ModelFile Read(
        string text, string? format = null) => ModelReader.Read(new SourceText("model.txt", text), new ReadOptions { Format = format });
}
