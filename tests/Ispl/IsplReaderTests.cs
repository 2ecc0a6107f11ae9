using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Ispl;

public class IsplReaderTests
{
    /// <summary>Counts up to 2, where it is stuck, since 3 is out of range.</summary>
    internal const string Counter = """
        Agent Ann
          Vars: x: 0..2; end Vars
          RedStates: x = 2; end RedStates
          Actions = {up};
          Protocol: Other: {up}; end Protocol
          Evolution: x = x + 1 if Action = up; end Evolution
        end Agent
        Evaluation zero if Ann.x = 0; two if Ann.x = 2; end Evaluation
        InitStates Ann.x = 0; end InitStates
        Groups team = {Ann}; end Groups
        Formulae
          EF two;
        end Formulae
        """;

    [Theory]
    [InlineData("LTL !zero U two", "12:7: warning: as in MCMAS, '!' covers the whole until")]
    [InlineData("LTL zero U zero U two", "12:19: warning: as in MCMAS, 'U' groups to the left")]
    [InlineData("CTL* E (F two and F zero)", "12:17: warning: MCMAS would read this 'and' inside the operand")]
    [InlineData("CTL* E zero U two and two", "12:15: error: 'U' stands outside every A and E")]
    public void ASurprisingReadingIsPointedOut(string formula, string expected) =>
        Assert.StartsWith($"model.ispl:{expected}", Diagnostics(Counter.Replace("EF two", formula, StringComparison.Ordinal)).Single().ToString(),
            StringComparison.Ordinal);

    [Theory]
    [InlineData("LTL !(zero U two)")]
    [InlineData("LTL (!zero) U two")]
    [InlineData("CTL* E ((F two) and (F zero))")]
    [InlineData("E(!zero U two)")]
    public void BracketsSilenceTheWarning(string formula) => Assert.Empty(Diagnostics(Counter.Replace("EF two", formula, StringComparison.Ordinal)));

    [Theory]
    [InlineData("x + 1", "x / 2", "6:20: warning: as in MCMAS, division does not truncate")]
    [InlineData("x: 0..2;", "x: 0..2; x: boolean;", "2:18: warning: Ann already has a variable 'x'")]
    [InlineData("two if", "zero if Ann.x = 1; two if", "8:31: warning: there is already a proposition 'zero'")]
    [InlineData("EF two", "EF tow", "12:6: error: there is no proposition 'tow' in Evaluation; did you mean 'two'?")]
    [InlineData("Action = up", "Action = down", "6:36: error: Ann has no action 'down'")]
    [InlineData("x + 1", "3", "6:18: error: 3 is outside the range 0..2 of Ann.x")]
    [InlineData("x: 0..2;", "x: 0..2", "2:17: error: expected ';' after '2', but found 'end'")]
    [InlineData("EF two", "EF “two”", "12:6: error: expected a formula, but found the curly quote “")]
    [InlineData("EF two", "K(team, two)", "12:5: error: 'K' takes an agent, but 'team' is a group")]
    public void AMistakeHasAPlaceAndACause(string old, string written, string expected) =>
        Assert.StartsWith($"model.ispl:{expected}", Diagnostics(Counter.Replace(old, written, StringComparison.Ordinal)).Single().ToString(),
            StringComparison.Ordinal);

    [Fact]
    public void SeveralMistakesAreReportedTogether() =>
        Assert.Equal([6, 12], Diagnostics(Counter.Replace("x + 1", "y", StringComparison.Ordinal).Replace("EF two", "EF p", StringComparison.Ordinal))
            .Select(error => error.Line));

    [Theory]
    [InlineData("EF Ann.x == 2", true)]
    [InlineData("AG (two <-> Ann.RedStates)", true)]
    [InlineData("AG (two <-> deadlock)", true)]
    [InlineData("AG EX true", false)]
    [InlineData("EG true", false)]
    [InlineData("G (zero -> X two)", true)]
    [InlineData("G !two", false)]
    public void AFormulaBesideTheFileFollowsItsRulesForDeadlocks(string formula, bool holds)
    {
        ModelFile file = Read(Counter);
        Assert.Equal(holds, new ReferenceChecker(file.Model).Holds(file.ReadFormula("f", formula).Formula));
    }

    [Fact]
    public void AFormulaMayBePastedFromAPaper()
    {
        const string Pasted = "LTL □(zero∧¬two → ◇two ∨ zero)";
        var file = (Formats.Ispl.IsplFile)Read(Counter.Replace("EF two", Pasted, StringComparison.Ordinal));
        Assert.Equal((Pasted, "(A (G ((zero && (! two)) -> ((F two) || zero))))"), (file.Model.Specs[0].Text, Formats.Ispl.McmasText.Of(file.Syntax.Specs[0])));
    }

    [Theory]
    [InlineData(Engine.Explicit)]
    [InlineData(Engine.Bdd)]
    public void APassWithoutAnyInitialStateGetsAWarning(Engine engine)
    {
        LoadedModel model =
            LoadedModel.Parse(Counter.Replace("InitStates Ann.x = 0", "InitStates Ann.x = 0 and Ann.x = 1", StringComparison.Ordinal), "model.ispl");
        IReadOnlyList<SpecResult> results =
            Checker.Check(model.WithSpecs(model.SpecNames, ["G (Ann.x == 0 -> Ann.x == 1)"]), new CheckOptions { Engine = engine, Review = _ => { } });
        Assert.All(results, result => Assert.Contains("the model has no initial state, so every spec holds", result.Run.Warnings));
    }

    [Fact]
    public void TheContentTellsTheFormat() => Assert.Equal("ispl", ModelReader.FormatOf(new SourceText("model.txt", $"-- note\n{Counter}"), null).Name);

    [Theory]
    [InlineData("EF two", "(")]
    [InlineData("EF two", "EF ")]
    [InlineData("Action = up", "!")]
    [InlineData("x + 1", "(")]
    public void DeepNestingIsRefused(string old, string opener) => Assert.Contains(
        "levels of nesting",
        Diagnostics(Counter.Replace(old, string.Concat(Enumerable.Repeat(opener, 200_000)) + old, StringComparison.Ordinal))[0].Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AMutatedFileIsReadOrRefused(int seed) => Mutations.AreReadOrRefused(RandomIspl.Text(seed), text => Read(text), count: 400);

    private static ModelFile Read(string text) => ModelReader.Read(new SourceText("model.ispl", text), new ReadOptions());

    private static IReadOnlyList<Diagnostic> Diagnostics(string text)
    {
        try
        {
            return Read(text).Model.Warnings;
        }
        catch (InputException refusal)
        {
            return refusal.Diagnostics;
        }
    }
}
