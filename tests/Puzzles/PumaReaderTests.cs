using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Puzzles;

public class PumaReaderTests
{
    [Theory]
    [InlineData("int(2) a = 3;", "Rule(true) { a = a + 1; }", "rule1: 0")]
    [InlineData("int(2) a = 0;", "Rule(true) { a = a - 1; } Rule(true) { a = a - 14; } Rule(true) { a = a + 13; }", "rule1: 3|rule2: 2|rule3: 1")]
    [InlineData("int a = 0 - 1; int(3) b = a;", "Rule(a + 1 == 4294967296) { }", "rule1: 4294967295 7")]
    [InlineData("int(3) a = 7 - 2 - 1 + 1;", "Rule(a - 6 == 0 - 1) { }", "rule1: 5")]
    [InlineData("int(2) a = 1; int(2) b = 2;", "Rule(true) { a = b; b = a; }", "rule1: 2 1")]
    [InlineData("int(2)[2] a; a.fill(0);", "Rule(true) { a[0] = 3; a.fill(1); a[1] = 2; }", "rule1: 1 2")]
    [InlineData("boolean a = true;", "Rule(a || a && false) { } Rule(!a && false) { } Rule(1 == 1 == a) { }", "rule1: 1|rule3: 1")]
    [InlineData("boolean[2] a; a.fill(false);", "reference i = pick(0..1); Rule(true) { a[i] = true; a[i + 1] = !a[i + 1]; }", "rule1[0]: 1 1|rule1[1]: 0 1")]
    [InlineData("boolean[2] a; a.fill(false);", "reference i = pick(0..1); Rule(true || a[i + 1]) { } Rule(true) { a[i] = !a[i - 1]; }",
        "rule1[0]: 0 0|rule2[1]: 0 1")]
    [InlineData("boolean[2][2] a; a.fill(false);", "Rule(true) { a[0][2] = true; } Rule(a[0].allEquals(false)) { a[1].fill(true); }",
        "rule1: 0 0 0 0|rule2: 0 0 1 1")]
    [InlineData("int(2) a = 0;", "reference i = pick(1, 1..2); reference j = pick(0..3); Rule(true) { a = i; }", "rule1[1]: 1|rule1[2]: 2")]
    [InlineData("int(2) a = 0;", "reference i = pick(0..2); reference j = pick(i + 1..2); Rule(true) { a = i; }", "rule1[0,1]: 0|rule1[0,2]: 0|rule1[1,2]: 1")]
    [InlineData("struct P { boolean fill; int(2)[2] v; } P[2] p; p[0].fill = true; p[1].fill = false; p[0].v.fill(1); p[1].v.fill(2);",
        "Rule(p[0].fill) { p[1].v[0] = 3; }", "rule1: 1 1 1 0 3 2")]
    public void The_first_steps_follow_the_rules(string init, string rules, string expected)
    {
        Model model = LoadedModel.Parse($"Init {{ {init} }} Goals {{ }} Rules {{ {rules} }}", "known by its content").Model;
        long[] start = [.. model.Variables.Select(variable => variable.Initial!.Value)];
        Assert.Equal(expected, string.Join('|', Interpreter.Successors(model, start).Select(step => $"{step.Step.Event}: {string.Join(' ', step.Target)}")));
    }

    [Theory]
    [InlineData("boolean[2] ^a; a[0] = true;", "", "", "leaves a[1] without a value")]
    [InlineData("int a = ^a;", "", "", "a has no value yet")]
    [InlineData("int a = 0; boolean ^a = true;", "", "", "already a variable")]
    [InlineData("int(^0) a = 0;", "", "", "from 1 to 62")]
    [InlineData("^boolen a = true;", "", "", "did you mean 'boolean'")]
    [InlineData("boolean[1000][1000] ^a;", "", "", "100,000 variables")]
    [InlineData("int a = ^99999999999999999999;", "", "", "64 bits")]
    [InlineData("int a = 0;", "Goal(^a);", "", "expected a boolean")]
    [InlineData("int a = 0;", "Goal(a ^!= 1);", "", "has no '!='")]
    [InlineData("boolean[2] a; a.fill(true);", "Goal(^a[2]);", "", "outside its array")]
    [InlineData("boolean[2] a; a.fill(true);", "Goal(^a);", "", "allEquals")]
    [InlineData("int(1)[2] a; a.fill(0);", "", "Rule(a[^a[0]] == 0) { }", "must be a constant")]
    [InlineData("int a = 0;", "", "Rule(^i == 0) { } reference i = pick(0);", "unknown name 'i'")]
    [InlineData("int a = 0;", "", "reference i = pick(0); Rule(true) { ^i = 1; }", "is a reference")]
    [InlineData("int a = 0;", "", "reference ^a = pick(0);", "already taken")]
    [InlineData("int a = 0;", "", "reference i = pick(^3..1);", "is empty")]
    [InlineData("int a = 0;", "", "reference ^i = pick(0..9223372036854775807); Rule(a == i) { }", "500,000 values")]
    public void A_mistake_is_refused_at_its_place(string init, string goals, string rules, string cause)
    {
        string marked = $"Init {{ {init} }} Goals {{ {goals} }} Rules {{ {rules} }}";
        Diagnostic error =
            Assert.Single(Assert.Throws<InputException>(() => LoadedModel.Parse(marked.Replace("^", "", StringComparison.Ordinal), "a.puma")).Diagnostics);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(marked.IndexOf('^', StringComparison.Ordinal) + 1, error.Column);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("!", "")]
    [InlineData("", " == a")]
    public void Deep_nesting_is_refused(string before, string after)
    {
        string goal = string.Concat(Enumerable.Repeat(before, 5000)) + "a" + string.Concat(Enumerable.Repeat(after, 5000));
        var error = Assert.Throws<InputException>(() => LoadedModel.Parse($"Init {{ boolean a = true; }} Goals {{ Goal({goal}); }} Rules {{ }}", "a.puma"));
        Assert.Contains("levels of nesting", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_has_no_effect_gets_a_warning()
    {
        LoadedModel model = LoadedModel.Parse("Init { boolean[1] a; a.fill(true);\na[1] = true; } Goals { } Rules {\nRule(a[1]) { } }", "a.puma");
        Assert.Equal([2, 3], model.Warnings.Select(warning => warning.Line));
    }

    [Fact]
    public void Formulas_name_cells_in_the_syntax_of_the_language()
    {
        LoadedModel model = LoadedModel.Load(Paths.Example("puzzles/knights.puma")).WithSpecs(["solvable"], ["G board[1, 1] == 0", "G board[0, 1] == 0"]);
        Assert.Equal([Verdict.Holds, Verdict.Holds, Verdict.Fails], Checker.Check(model).Select(result => result.Run.Verdict));
    }
}
