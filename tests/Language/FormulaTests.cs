using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Language;

public class FormulaTests
{
    private static readonly ModelFile File = Iis.File("""
        const N = 2;
        var p : bool; var q : bool; var x : 0..2; var cells[0..1] : bool;
        agent P[i in 1..N] { var at : {idle, busy}; }
        def knowsWhether(a, f) = K(a, f) || K(a, !f);
        spec used: knowsWhether(P[1], p);
        """);

    [Theory]
    [InlineData("G x == 1 && p", "A ((G (x == 1)) && p)")]
    [InlineData("!G p", "A (!(G p))")]
    [InlineData("p U q U p", "p U (q U p)")]
    [InlineData("p && q U p", "p && (q U p)")]
    [InlineData("G p U q", "(G p) U q")]
    [InlineData("(F p) W q", "q R (F p || q)")]
    [InlineData("p ~> q", "G (p -> F q)")]
    [InlineData("p && x == 1 ↝ q || K(P[1], p)", "G (p && x == 1 -> F (q || K(P[1], p)))")]
    [InlineData("G F q -> p ~> q ~> x == 2", "G F q -> G (p -> F G (q -> F x == 2))")]
    [InlineData("forall(i in 0..2: i < 2 ~> cells[i])", "forall(i in 0..2: G (i < 2 -> F cells[i]))")]
    [InlineData("AG EF p", "A G E F p")]
    [InlineData("K(P[1], F p || G q)", "K(P[1], A (F p || G q))")]
    [InlineData("EK({P[1]}, p)", "K(P[1], p)")]
    [InlineData("CK(P[*], p)", "CK({P[1], P[2]}, p)")]
    [InlineData("forall(i in 1..N: F P[i].at == busy)", "F P[1].at == busy && F P[2].at == busy")]
    [InlineData("knowsWhether(P[2], F q)", "K(P[2], F q) || K(P[2], !F q)")]
    [InlineData("<<P[*]>> F p && q", "(<<P[1], P[2]>> (F p)) && q")]
    [InlineData("□(p → ◇(¬q ∧ x ≤ 1 ∨ x ≠ 2))", "G (p -> F (!q && x <= 1 || x != 2))")]
    [InlineData("⟨⟨P[1]⟩⟩ ○ (p ↔ ⊤)", "<<P[1]>> X (p <-> true)")]
    [InlineData("G\u00A0p;", "G p")]
    public void Two_spellings_give_one_formula(string first, string second) => Assert.Equal(Read(second), Read(first));

    [SkippableFact]
    public void A_response_is_checked_from_a_file() =>
        Assert.Equal(Verdict.Holds, Assert.Single(Checker.Check(LoadedModel.Load(Paths.Shared("cases/faults/leads_to.iis")))).Run.Verdict);

    [Fact]
    public void Operators_become_the_nodes_that_engines_expect()
    {
        Formula p = new Atom(new Read(File.Model.Variables[0]));
        Agent first = File.Model.Agents[0];
        Assert.Equal(Formulas.ForAll(Formulas.Always(Formulas.Knows(first, p))), Read("G K(P[1], p)"));
        Assert.Equal(Formulas.Exists(new Release(p, new Deadlock())), Read("E (p R deadlock)"));
        Assert.Equal(new Knowledge(KnowledgeKind.Distributed, File.Model.Agents, p), Read("DK(P[*], p)"));
        Assert.Equal(new Coalition([first], new Next(p)), Read("<<P[1]>> X p"));
        Assert.Equal(new Fixpoint(true, "Z", Formulas.Or(p, Formulas.Exists(new Next(new FixpointVariable("Z"))))), Read("mu(Z: p || EX Z)"));
    }

    [Fact]
    public void A_premise_protects_an_index_beside_a_temporal_operator() =>
        Assert.True(new ReferenceChecker(File.Model).Holds(Read("x < 2 -> (cells[x] || AG !cells[0] || AG !cells[1])")));

    [Theory]
    [InlineData("G (P[1].at == busy -> K(P[2], cells[x % 2]))")]
    [InlineData("CK(P[*], exists(i in 1..2: P[i].at != idle))")]
    [InlineData("nu(Z: p && AX Z)")]
    public void A_formula_means_the_same_against_the_bare_model(string text) =>
        Assert.Equal(Read(text), FormulaReader.Read(File.Model, "formula", text).Formula);

    [Theory]
    [InlineData("G P[1].att == busy", "did you mean 'P[1].at'?")]
    [InlineData("K(Q, p)", "unknown agent 'Q'")]
    [InlineData("K(P[3], p)", "unknown agent 'P[3]'")]
    [InlineData("CK(P[1..3], p)", "goes outside")]
    [InlineData("G at == busy", "did you mean 'P[1].at'?")]
    [InlineData("G p q", "expected an operator or the end of the formula")]
    [InlineData("", "expected an expression")]
    public void A_bad_formula_against_the_bare_model_names_its_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => FormulaReader.Read(File.Model, "formula", text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Parts_are_quoted_with_their_binders_filled_in()
    {
        Spec spec = File.ReadFormula("formula", "forall(i in 1..N:  // each\n  EF P[i].at == busy)");
        Assert.Equal("forall(i in 1..N: EF P[i].at == busy)", spec.Text);
        Assert.Equal("EF P[2].at == busy", spec.Formula.Children[1].Text);
    }

    private static Formula Read(string text) => File.ReadFormula("formula", text).Formula;
}
