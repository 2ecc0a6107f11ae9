using System.Text.Json;

namespace ExplicitCheck.Tests.Cli;

/// <summary>Users see their own values, and never how those are encoded.</summary>
public sealed class DataDisplayTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string model;

    public DataDisplayTests() => model = scratch.Write("model.iis", """
        type Side = {left, right};
        type Message = {ask(side: Side), tell(side: Side, to: set of 1..2)};
        var sent : set of Message = {ask(right)};
        channel air : Side capacity 2 unordered lossy;
        agent Asker { action post when length(air) == 0 { sent += {ask(left)}; send left to air; } }
        agent Teller {
          var last : Message = ask(right);
          observes {m in sent: m is tell};
          action reply[m in sent] when m is ask && last.side != m.side { last = m; sent += {tell(m.side, {1, 2})}; sent -= {m}; }
          action listen { receive from air into heard; }
        }
        spec silent: G !exists(m in sent: m is tell);
        """);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("state", "sent = {ask(right)}, air = {}, Teller.last = ask(right)")]
    [InlineData("state", "[2] post (lost on air)")]
    [InlineData("1", "sent += {ask(left)}, air = {left} (sent left)")]
    [InlineData("1\nreply", "sent += {tell(left, {1, 2})}, sent -= {ask(left)}")]
    [InlineData("why reply", "reply[ask(left)]: Teller needs ask(left) in sent")]
    [InlineData("why reply", "reply[ask(right)]: Teller needs last.side != ask(right).side, but Teller.last = ask(right)")]
    [InlineData("why listen", "listen (heard = left): Teller needs left in air")]
    [InlineData("1\neval {m in sent: m.side == left}", "\n{ask(left)}\n")]
    [InlineData("1\neval air", "\n{left}\n")]
    [InlineData("state sent", "  sent = {ask(right)}\n")]
    [InlineData("knows Teller", "{m in sent: m is tell} = {}")]
    [InlineData("knows Teller", "deduces   sent = at least {ask(right)}\n  unsure of sent = perhaps with {ask(left)}, air = perhaps with {left}")]
    public void The_simulator_speaks_of_whole_values(string input, string expected)
    {
        Outcome outcome = Excheck.Type(input, "simulate", model);

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Contains(expected, outcome.Output);
    }

    [Fact]
    public void A_run_in_JSON_tells_who_adds_and_who_names_a_member_and_it_replays()
    {
        Outcome check = Excheck.Run("check", model, "--json");
        JsonElement steps = check.Json.GetProperty("specs")[0].GetProperty("evidence").GetProperty("run").GetProperty("steps");

        Assert.Equal("{ask(left), ask(right)}", steps[0].GetProperty("changes").GetProperty("sent").GetString());
        Assert.Equal("sent += {ask(left)}", steps[0].GetProperty("updates")[0].GetString());
        Assert.Equal("ask(left)", steps[0].GetProperty("added").GetProperty("sent")[0].GetString());
        Assert.Equal("ask(left)", steps[1].GetProperty("named").GetProperty("sent")[0].GetString());
        Assert.Contains("The saved run ends here.", Excheck.Type("next 2", "simulate", model, "--replay", scratch.Write("run.json", check.Output)).Output);
    }
}
