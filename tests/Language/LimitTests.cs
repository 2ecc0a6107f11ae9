using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

public class LimitTests
{
    [Theory]
    [InlineData("agent P[i in 1..N] { }", "10,000 agents")]
    [InlineData("agent P[i in 1..1000, j in 1..1000] { }", "10,000 agents")]
    [InlineData("var a[1..N] : bool;", "100,000 variables")]
    [InlineData("var a[1..N, 1..N, 1..N] : bool;", "100,000 variables")]
    [InlineData("channel c : bool capacity N;", "100,000 variables")]
    [InlineData("var a[1..20000] : 0..N;", "bits in a state")]
    [InlineData("agent P { action go[i in 1..N]; }", "500,000 events")]
    [InlineData("agent P[i in 1..100] { action go[j in 1..100, k in 1..100] when unread; }", "500,000 events")]
    [InlineData("agent P[i in 1..64] { sync s; sync s; }", "500,000 events")]
    [InlineData("agent P { action go { for i in 1..N { } } }", "steps of unrolling")]
    [InlineData("spec s: forall(i in 1..N: true);", "steps of unrolling")]
    [InlineData("var x : bool; def d(e) = e && e; def f(e) = d(d(d(d(d(d(e)))))); init f(f(f(f(f(f(x))))));", "steps of unrolling")]
    public void A_model_past_a_limit_is_refused(string text, string limit) =>
        Assert.Contains(limit, Assert.Single(Iis.Errors("const N = 2000000000; " + text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("spec s: ", "(")]
    [InlineData("spec s: ", "!")]
    [InlineData("spec s: ", "G ")]
    [InlineData("spec s: ", "a[")]
    [InlineData("spec s: ", "p -> ")]
    [InlineData("spec s: ", "1 - ")]
    [InlineData("spec s: ", "p ? p : ")]
    [InlineData("spec s: ", "a.")]
    [InlineData("agent P { action go { ", "if p { ")]
    [InlineData("agent P { action go { ", "if p { } else ")]
    public void Deep_nesting_is_refused(string start, string repeated) =>
        Assert.Contains("levels of nesting", Iis.Errors(start + string.Concat(Enumerable.Repeat(repeated, 200_000)))[0].Message, StringComparison.Ordinal);

    [Fact]
    public void A_long_conjunction_is_no_nesting() =>
        Assert.Equal(
            5_000, Iis.Read($"var x : 0..9999; init {string.Join(" && ", Enumerable.Range(1, 5_000).Select(i => $"x != {i}"))};").InitialConditions.Count);

    [Fact]
    public void Errors_stop_at_their_limit() => Assert.Equal(InputLimits.Errors, Iis.Errors(string.Concat(Enumerable.Repeat("var ;\n", 1_000))).Count);
}
