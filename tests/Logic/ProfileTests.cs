using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Logic;

public class ProfileTests
{
    private const string Agents = """
        var shared: bool = false;
        agent P { var x: bool = false; observes shared; action a when !x { x = true; } }
        agent Q { var y: bool = false; observes shared; action b when !y { y = true; } }
        """;

    [Theory]
    [InlineData("P.x || deadlock", "propositional")]
    [InlineData("K(P, Q.y)", "epistemic")]
    [InlineData("G (P.x -> F Q.y)", "LTL-X")]
    [InlineData("G (P.x -> X Q.y)", "LTL")]
    [InlineData("G (P.x -> K(P, F Q.y))", "LTLK-X")]
    [InlineData("A G E F P.x", "CTL-X")]
    [InlineData("E X K(P, Q.y)", "CTLK")]
    [InlineData("E G F X K(P, Q.y)", "CTL*K")]
    [InlineData("mu(Z: P.x || E X Z)", "mu-calculus")]
    [InlineData("<<P>> F P.x", "ATL-X")]
    [InlineData("<<P>> G F P.x", "ATL*-X")]
    public void The_logic_has_its_usual_name(string formula, string logic) => Assert.Equal(logic, Of(formula).Logic);

    [Theory]
    [InlineData("G !P.x", true, true, true, false)]
    [InlineData("E F P.x", true, true, false, false)]
    [InlineData("G F P.x", true, false, true, false)]
    [InlineData("G (P.x -> X Q.y)", true, false, true, true)]
    [InlineData("A G E F P.x", false, false, false, false)]
    [InlineData("<<P>> F P.x", false, false, false, true)]
    public void The_shape_tells_which_searches_suit(string formula, bool isLinear, bool asksReachability, bool canFailEarly, bool seesStuttering)
    {
        SpecProfile spec = Of(formula);

        Assert.Equal((isLinear, asksReachability, canFailEarly, seesStuttering),
            (spec.IsLinear, spec.AsksReachability, spec.CanShow(truth: false), spec.SeesStuttering));
    }

    [Fact]
    public void Fairness_conditions_count_only_when_asked_for()
    {
        Model model = Iis.Read(Agents + "fairness Q.y; spec s: F K(Q, P.x) && G (deadlock -> P.x);");
        SpecProfile spec = SpecProfile.Of(model.Specs[0]);

        Assert.Equal(("Q", true), (string.Join(' ', spec.Knowers), spec.ReadsDeadlock));
        Assert.Equal("P.x", string.Join(' ', spec.Conditions.SelectMany(Expressions.Reads)));
        Assert.Equal("P.x Q.y", string.Join(' ', spec.WithJustice(model).Conditions.SelectMany(Expressions.Reads)));
    }

    [Theory]
    [InlineData("EK", "P.x shared | Q.y shared", "shared", false)]
    [InlineData("DK", "P.x shared Q.y", "P.x shared Q.y", false)]
    [InlineData("CK", "P.x shared | Q.y shared", "shared", true)]
    public void Each_kind_of_knowledge_has_its_views(string kind, string views, string seenByAll, bool isChained)
    {
        IReadOnlyList<Knowledge> formulas = Of(kind + "({P, Q}, shared)").Knowledge;

        Assert.Equal(views, string.Join(" | ", formulas[0].Viewers().Select(agents => string.Join(' ', agents.Seen().Variables))));
        Assert.Equal((seenByAll, isChained), (string.Join(' ', formulas.SeenByAll().Variables), formulas[0].IsChained()));
    }

    private static SpecProfile Of(string formula) => SpecProfile.Of(Iis.Read($"{Agents} spec s: {formula};").Specs[0]);
}
