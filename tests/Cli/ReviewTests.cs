using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Cli;

public class ReviewTests
{
    private const string Counter = "agent P {\n  var x : 0..9 = 0;\n  action up when x < 3 { x = x + 1; }\n  action reset when x == 3 { x = 0; }\n}\n";

    [Theory]
    [InlineData("G (P.x == 7 -> false)", "P.x == 7")]
    [InlineData("G (P.x > 3 -> F P.x == 9)", "P.x > 3")]
    [InlineData("P.x > 3 ~> P.x == 9", "P.x > 3")]
    [InlineData("P.x == 3 ~> P.x == 0", null)]
    [InlineData("G forall(i in 5..9: P.x == i -> P.x == 0)", "P.x == i")]
    [InlineData("G (K(P, P.x == 5) -> P.x == 0)", "K(P, P.x == 5)")]
    [InlineData("G (P.x == 3 -> P.x > 0)", null)]
    [InlineData("G (K(P, P.x == 3) -> P.x > 0)", null)]
    [InlineData("G forall(i in 3..9: P.x == i -> P.x > 0)", null)]
    [InlineData("G forall(i in 1..2: i == 3 -> P.x == 9)", null)]
    [InlineData("G (P.x == 0 || (6 / P.x == 6 -> P.x == 1))", null)]
    public void A_premise_that_is_never_true_is_named(string formula, string? premise)
    {
        Outcome outcome = Excheck.RunOn(Counter, "check", "--formula", formula, "--json");
        string[] warnings = [.. outcome.Specs[0].GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!)];

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(premise is null ? [] : [premise], warnings.Select(warning => warning.Split('\'')[1]));
    }

    [Fact]
    public void An_action_that_never_fires_is_named_once_at_its_place()
    {
        const string Model = Counter + "agent Q { sync meet when P.x == 8; action look[i in 3..9] when P.x == i; }\nagent S { sync meet; }\nspec s: G P.x < 4;";

        Assert.Matches("^model.iis:6:16: warning: the action 'meet' never fires\n.*\n.*\n$", Excheck.RunOn(Model, "check").Error);
        Assert.Equal("", Excheck.RunOn(Model, "check", "--no-review").Error);
    }

    [Theory]
    [InlineData("spec s: G P.x < 3;", true)]
    [InlineData("spec s: F P.x > 0;", true)]
    [InlineData("spec s: G P.x < 3; final P.x == 1;", true)]
    [InlineData("spec s: G P.x < 3; final P.x > 0;", false)]
    [InlineData("spec s: F deadlock;", false)]
    public void A_deadlock_that_is_not_final_is_reported(string rest, bool warns)
    {
        foreach (string reduction in (string[])["none", "auto"])
        {
            Outcome outcome = Excheck.RunOn("agent P { var x : 0..3 = 0; action go[i in 1..2] when x == 0 { x = i; } }\n" + rest, "check", "--por", reduction);

            Assert.Equal(
                (0, warns), (outcome.Code, outcome.Error.Contains("can deadlock in a state that is not declared final: P.x = ", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void Nothing_is_called_dead_in_a_space_that_was_not_searched_whole()
    {
        const string Model = """
            agent Q[i in 1..40] { var on : bool = false; action flip { on = !on; } }
            agent P { var x : 0..1 = 0; action rare when forall(i in 1..40: Q[i].on); }
            spec s: G P.x == 0;
            """;

        Outcome outcome = Excheck.RunOn(Model, "check");

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
    }

    [Fact]
    public void The_examples_get_no_warning()
    {
        foreach (string example in (string[])["tgc.iis", "dining_cryptographers.iis", "leader_ring.iis", "bit_transmission.iis", "voting.iis"])
        {
            Outcome outcome = Excheck.Run("check", Paths.Example(example));

            Assert.Equal("", outcome.Error);
            Assert.DoesNotContain("the premise", outcome.Output);
        }
    }

    [Fact]
    public void On_random_models_the_dead_actions_are_those_that_the_reference_finds()
    {
        int dead = 0;
        foreach (int seed in Seeds.Take(40))
        {
            var loaded = LoadedModel.Parse(RandomCase.From(Family.Named("rivals"), seed).Model + "spec s: G true;");
            List<long[]> states = new ReferenceChecker(loaded.Model).Space.States;
            List<int> lines =
            [
                .. loaded.Model.Events.SelectMany(@event => @event.Clauses, (@event, clause) => (Event: @event, clause.Position)).GroupBy(use => use.Position)
                    .Where(action => !action.Any(use => states.Exists(state => Interpreter.IsEnabled(use.Event, state))))
                    .Select(action => action.Key.Warning("").Line),
            ];
            List<Diagnostic> findings = [];

            Checker.Check(loaded, new CheckOptions { Review = findings.Add });

            List<int> named = [.. findings.Where(finding => finding.Message.EndsWith("never fires", StringComparison.Ordinal)).Select(finding => finding.Line)];
            Assert.Subset(lines.ToHashSet(), named.ToHashSet());
            Assert.Equal(lines.Count > 0, named.Count > 0);
            Assert.Equal(states.Exists(state => Interpreter.IsDeadlock(loaded.Model, state)), findings.Count > named.Count);
            dead += named.Count;
        }

        Assert.True(dead > 0 || !Seeds.AreMany);
    }
}
