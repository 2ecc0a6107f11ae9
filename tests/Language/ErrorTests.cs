namespace ExplicitCheck.Tests.Language;

public class ErrorTests
{
    [Theory]
    [InlineData("var light : bool; spec s: G ^ligth;", "unknown name 'ligth'; did you mean 'light'?")]
    [InlineData("agent Train { var at : bool; } spec s: ^Trian.at;", "did you mean 'Train'?")]
    [InlineData("agent P { var level : bool; } spec s: P.^levl;", "did you mean 'level'?")]
    [InlineData("agent P[i in 1..2] { var level : bool; } spec s: ^level;", "did you mean 'P[...].level'?")]
    [InlineData("^agnet P { var x : bool; }", "did you mean 'agent'?")]
    [InlineData("agent P { action go ^wehn true; }", "did you mean 'when'?")]
    [InlineData("var x : ^int;", "integers need a range")]
    [InlineData("var ^G : bool;", "'G' is a reserved word")]
    [InlineData("var x : bool^\nvar y : bool;", "expected ';'")]
    [InlineData("var x : 0..1; spec s: x ^= 1;", "write '=='")]
    [InlineData("var p : bool; spec s: p ^& p;", "write '&&' in place of '&'")]
    [InlineData("var p : bool; spec s: p ^and p;", "write '&&' in place of 'and'")]
    [InlineData("var p : bool; spec s: ^[] p;", "write 'G'")]
    [InlineData("var p : bool; spec s: E p ^U p;", "write E (p U q)")]
    [InlineData("var p : {on, off}; spec s: p == ^“on”;", "curly quote")]
    [InlineData("var x : 0..2; spec s: x == 2 ^– 1;", "typographic dash")]
    [InlineData("var p : bool; spec s: G ^（p);", "full-width")]
    [InlineData("var x : bool; ^/* var y", "never closed")]
    [InlineData("var x : 0..^99999999999999999999;", "does not fit in 64 bits")]
    [InlineData("agent P { var x : bool;^", "expected '}' to close the '{' of line 1")]
    [InlineData("var x : bool; var ^x : bool;", "already declared as a variable on line 1")]
    [InlineData("var x : bool; spec s: x; spec ^s: x;", "already declared as a spec")]
    [InlineData("var x : ^3..1;", "is empty")]
    [InlineData("var x : 0..1 = ^2;", "outside the type 0..1")]
    [InlineData("var x : 0..1; var y : 0..^x;", "a constant is needed")]
    [InlineData("var x : 0..1; init ^x;", "expected a bool, but this is an integer")]
    [InlineData("var b : bool; init ^b + 1 == 1;", "expected an integer, but this is a bool")]
    [InlineData("var e : {a, b}; init e ^< b;", "enumerations have only")]
    [InlineData("var e : {a, b}; var f : {c, d}; init e == ^c;", "'c' is not a value of {a, b}")]
    [InlineData("var e : {a, b}; var f : {a, c}; init e == ^f;", "expected a value of {a, b}")]
    [InlineData("var a[1..2, 1..2] : bool; init ^a[1];", "takes 2 indices")]
    [InlineData("var x : bool = true; ^init !x;", "no state satisfies")]
    [InlineData("const ^N = M; const M = N;", "in terms of itself")]
    [InlineData("def f(x) = ^f(x); spec s: f(1);", "is recursive")]
    [InlineData("def f(x) = x; spec s: ^f(true, true);", "takes 1 argument, not 2")]
    [InlineData("def f(x) = ^x + 1 == 2; spec s: f(true);", "in the expansion of f(true) at model.iis:1")]
    [InlineData("agent P { var x : bool; } agent Q { action go { ^P.x = true; } }", "Q cannot write P.x")]
    [InlineData("const N = 1; agent P { action go { ^N = 2; } }", "only a variable can be assigned")]
    [InlineData("agent P[i in 1..2] { var j : 1..2; action go when P[^j].j == 1; }", "must be a constant")]
    [InlineData("agent P { var x : bool; action go when ^F x; }", "only in a spec")]
    [InlineData("agent P { action go when ^deadlock; }", "only in a spec")]
    [InlineData("agent P[i in 1..2] { } spec s: K(^P[*], true);", "K takes one agent")]
    [InlineData("agent P[i in 1..2] { } spec s: CK(P[^1..3], true);", "goes outside")]
    [InlineData("spec s: mu(^Z: !Z);", "even number of negations")]
    [InlineData("spec s: nu(^Z: Z <-> true);", "even number of negations")]
    [InlineData("agent P { action go; } fairness strong P.^og;", "did you mean 'go'?")]
    [InlineData("channel c : bool capacity ^0;", "at least one message")]
    [InlineData("channel c : bool capacity 1; agent P { var b : bool; action go { if b { ^send b to c; } } }", "cannot stand under an 'if'")]
    [InlineData("channel c : bool capacity 2; agent P { action go { send true to c; ^receive from c; } }", "at most once")]
    [InlineData("channel c : bool capacity 2; agent P { sync s { send true to c; } } agent Q { sync ^s { receive from c; } }", "P and Q both use")]
    [InlineData("^// nothing", "declares nothing")]
    public void One_mistake_gives_one_error_at_its_place(string marked, string message) => Iis.AssertError(marked, message);

    [Fact]
    public void One_run_reports_mistakes_of_syntax_and_of_meaning_in_order()
    {
        IReadOnlyList<Diagnostic> errors = Iis.Errors("""
            agent P[i in 1..9] {
              var x : 0..3 = 0;
              action go when x < { x = 1; }
              action stop { x = true; y = 2; }
            }
            spec s: G (P[1].x <= 3;
            """);
        Assert.Equal([(3, 26), (4, 21), (4, 27), (6, 23)], errors.Select(error => (error.Line, error.Column)));
        Assert.Equal("  action stop { x = true; y = 2; }", errors[1].LineText);
        Assert.StartsWith("model.iis:4:21: error: ", errors[1].ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("NN=2", "did you mean 'N'?")]
    [InlineData("N=two", "it needs an integer")]
    public void A_bad_constant_from_outside_is_an_error(string constant, string message) =>
        Assert.Contains(message, Assert.Single(Iis.Errors("const N = 1;", constant)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_mistake_in_an_unused_definition_is_a_warning() =>
        Assert.Contains("unknown name 'y'", Assert.Single(Iis.Read("var x : bool; def f = y;").Warnings).Message, StringComparison.Ordinal);
}
