using System.Text.Json;
using System.Xml.Linq;

namespace ExplicitCheck.Tests.Cli;

public class ReadableRunTests
{
    private const string Post = """
        const N = 2;
        channel c : 1..3 capacity 4;
        agent S { var n : 0..N = 0; action put when n < N { send n + 1 to c; n = n + 1; } }
        agent Q { var got : 0..3 = 0; action get when S.n == N { got = head(c); receive from c; } }
        spec s: G Q.got == 0;
        """;

    [Fact]
    public void A_channel_is_shown_as_its_messages_with_what_went_in_and_out()
    {
        string text = Excheck.RunOn(Post, "check").Output;

        Assert.Matches(@"start  c = \[\], S.n = 0.*\n.* c = \[1\] \(sent 1\).*\n.* c = \[1, 2\] \(sent 2\).*\n.* c = \[2\] \(received 1\)", text);
        Assert.DoesNotContain("slot", text);
    }

    [Fact]
    public void JSON_has_the_messages_beside_the_variables()
    {
        JsonElement step = Excheck.RunOn(Post, "check", "--json").Specs[0].GetProperty("evidence").GetProperty("run").GetProperty("steps")[2];

        Assert.Equal(("1", "2"), (step.GetProperty("received").Text("c"), step.GetProperty("changes").Text("c.slot[0]")));
        Assert.Equal(["2"], step.GetProperty("channels").GetProperty("c").EnumerateArray().Select(message => message.GetString()));
    }

    [Fact]
    public void Documents_name_their_constants_and_a_replay_without_them_says_so()
    {
        using var scratch = new Scratch();
        Outcome check = Excheck.RunOn(Post, "check", "-D", "N=3", "--json", "--junit", scratch["out.xml"], "--report", scratch["out.html"]);
        string[] replay = ["--replay", scratch.Write("run.json", check.Output), "--steps", "9"];

        Assert.Equal("3", check.Json.GetProperty("constants").Text("N"));
        Assert.Equal("3", XElement.Load(scratch["out.xml"]).Descendants("property").Single().Attribute("value")!.Value);
        Assert.Contains("<h1>model.iis -D N=3</h1>", scratch.Read("out.html"));
        Assert.Contains("put is not enabled; it was saved with -D N=3", Excheck.RunOn(Post, "simulate", replay).Error);
        Assert.Equal(0, Excheck.RunOn(Post, "simulate", [.. replay, "-D", "N=3"]).Code);
    }

    [Fact]
    public void A_long_start_state_is_wrapped_in_a_pipe()
    {
        string text = Excheck.RunOn("agent P[i in 1..60] { var value : bool = false; action idle; } spec s: G P[1].value;", "check").Output;

        Assert.Contains("P[60].value = false", text);
        Assert.InRange(text.Split('\n').Max(line => line.Length), 100, 120);
    }

    [Fact]
    public void A_board_that_has_not_changed_is_drawn_once()
    {
        const string Model = """
            var wall[1..2, 1..2] : bool = false;
            var secret : bool;
            agent P { var moved : bool = false; action move { moved = true; } }
            spec s: K(P, secret) || K(P, !secret);
            """;

        string text = Excheck.RunOn(Model, "check").Output;

        Assert.Equal(1, text.AsSpan().Count("wall  1 2"));
        Assert.Contains("wall = as above", text);
    }

    [Fact]
    public void A_board_is_right_after_the_steps_that_are_left_out()
    {
        const string Model = """
            var b[0..1, 0..1] : 0..9 = 0;
            agent P { var n : 0..200 = 0; action go when n < 200 { n = n + 1; if n == 100 { b[0, 0] = 7; } if n == 200 { b[1, 1] = 8; } } }
            spec s: G P.n < 200;
            """;

        Assert.Matches(@"0  0 0 +7 0\n.*1  0 0 +0 8\n", Excheck.RunOn(Model, "check").Output);
    }

    [Fact]
    public void Equal_series_of_a_sweep_lie_side_by_side()
    {
        using var scratch = new Scratch();
        Excheck.RunOn(Post, "compare", "--sweep", "N=1..3", "--plot", scratch["out.svg"]);

        XElement panel = XElement.Load(scratch["out.svg"]).Elements().First(element => element.Name.LocalName == "g");
        XElement[] marks = [.. panel.Descendants().Where(element => element.Name.LocalName == "circle")];

        Assert.True(marks.Length >= 9);
        Assert.Distinct(marks.Select(mark => (mark.Attribute("cx")!.Value, mark.Attribute("cy")!.Value)));
    }

    [Theory]
    [InlineData("eval S.n * 10 + N", "12")]
    [InlineData("eval length(c)", "1")]
    [InlineData("eval c", "[1]")]
    [InlineData("eval S.n == 1", "true")]
    [InlineData("state S", "  S.n = 1")]
    [InlineData("state c Q.got", "  c = [1], Q.got = 0")]
    public void The_simulator_shows_the_value_that_is_asked_for(string command, string answer)
    {
        using var scratch = new Scratch();
        Assert.Contains($"> {command}\n{answer}\n>", Excheck.Type($"put\n{command}\n", "simulate", scratch.Write("m.iis", Post)).Output);
    }

    [Fact]
    public void The_state_of_an_unknown_name_is_refused()
    {
        using var scratch = new Scratch();
        Assert.Contains("there is no variable or agent 'Q.go'", Excheck.Type("state Q.go\n", "simulate", scratch.Write("m.iis", Post)).Error);
    }
}
