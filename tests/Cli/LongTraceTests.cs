using System.Text.Json;
using ExplicitCheck.Checking;
using ExplicitCheck.Cli;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Cli;

/// <summary>A run costs what changes along it, and one that passes a limit is cut.</summary>
public class LongTraceTests
{
    private const string Wide = """
        const N = 10000;
        agent P { var a[0..N-1]: bool = false; var i: 0..N = 0; action s when i<N { a[i]=true; i=i+1; } }
        final P.i==N;
        spec ok: G (P.i>0 -> P.a[0]);
        spec bad: G !P.a[N-1];
        """;

    private const string Counter = "const N = 30000; agent P { var x : 0..N = 0; action up { x = (x + 1) % N; } } spec bad: F G P.x == 0;";

    [Fact]
    public void A_sequence_gives_back_the_states_that_it_was_given()
    {
        foreach (int seed in Seeds.Take(30))
        {
            var random = new Random(seed);
            List<long[]> plain = [new long[random.Next(1, 400)]];
            for (int steps = random.Next(300); steps > 0; steps--)
            {
                double rate = Math.Pow(random.NextDouble(), 3);
                plain.Add(Array.ConvertAll(plain[^1], value => random.NextDouble() < rate ? random.Next(-2, 3) : value));
            }

            StateSequence states = StateSequence.Of(plain);
            int start = random.Next(plain.Count), count = random.Next(1, plain.Count - start + 1);
            Assert.Equal(plain.Select(Text), states.Select(Text));
            Assert.Equal(plain.Select(Text), plain.Select((_, place) => Text(states[place])));
            Assert.Equal(plain.GetRange(start, count).Select(Text), states.Slice(start, count).Select(Text));
        }

        static string Text(long[] state) => string.Join(' ', state);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData("--formula 'G (P.i>0 -> F P.a[0])' --formula 'F G !P.a[N-1]'")]
    public void A_long_run_of_a_wide_state_fits_in_little_memory(string specs)
    {
        using var scratch = new Scratch();
        scratch.Write("wide.iis", Wide);

        JsonElement[] results = scratch.Shell($"excheck check wide.iis --engine explicit --max-memory 500M --json --report page.html {specs}").Specs;

        Assert.Equal(["holds", "fails"], results.Select(result => result.Text("verdict")));
        JsonElement step = results[1].GetProperty("evidence").GetProperty("run").GetProperty("steps")[9999];
        Assert.Equal(["P.a[9999]", "P.i"], step.GetProperty("changes").EnumerateObject().Select(change => change.Name));
    }

    [Fact]
    public void An_interrupt_cuts_a_run_that_is_being_printed_and_says_so()
    {
        Trace trace = Checker.Check(LoadedModel.Parse(Counter), new CheckOptions { Engine = Engine.Explicit })[0].Run.Evidence!.Run!;
        using Invocation invocation = Invocation.Begin(new CancellationToken(canceled: true));
        SpinWait.SpinUntil(() => invocation.Overdue is not null);

        string text = Excheck.Show(screen => new TraceText(screen, showsAll: true).Write(trace, ""));
        JsonElement run = JsonElement.Parse(Excheck.Show(screen => JsonReport.Write(screen, json => json.WriteTrace("run", trace)))).GetProperty("run");

        Assert.Contains("... 29,920 steps left out; interrupted", text);
        Assert.Equal(("interrupted", 30_000), (run.Text("cut"), run.GetProperty("steps").GetArrayLength() + run.GetProperty("stepsLeftOut").GetInt32()));
        Assert.False(run.TryGetProperty("loopStart", out _));
    }

    [Fact]
    public void A_page_cuts_a_huge_run_and_JSON_keeps_it()
    {
        using var scratch = new Scratch();

        Outcome outcome = Excheck.RunOn(Counter, "check", "-D", "N=200000", "--engine", "explicit", "--json", "--report", scratch["page.html"]);

        Assert.Equal(200_000, outcome.Specs[0].GetProperty("evidence").GetProperty("run").GetProperty("steps").GetArrayLength());
        Assert.Contains("\"cut\":\"the page would be too large\"", scratch.Read("page.html"));
    }

    [Fact]
    public void A_fault_stands_when_its_run_is_cut()
    {
        Model model = Iis.Read("agent P { var x : 0..1 = 0; action up { x = x + 1; } }");
        var fault = new FaultException(model.Position, "too much") { Run = Run.Through(model, [[0], [1]]) };

        Assert.IsType<ModelFaultException>(Justification.OfFault(model, fault, new Budget()));
        Exception cut = Justification.OfFault(model, fault, new Budget(cancellation: new CancellationToken(canceled: true)));
        Assert.Equal("too much; the run to it was cut (interrupted)", Assert.IsType<InputException>(cut).Diagnostics[0].Message);
    }

    [SkippableFact]
    public void In_a_container_the_default_memory_is_85_percent_of_its_limit()
    {
        using var scratch = new Scratch();

        // The runtime takes this for the limit of a container.
        Outcome outcome = scratch.Shell(
            $"DOTNET_GCTotalPhysicalMemory={200 << 20:x} excheck explore '{Paths.Example("tgc.iis")}' -D N=40 --engine explicit --threads 1 --json");

        Assert.Matches("^the memory limit of 1(69|70) MB was reached", outcome.Json.Text("reason"));
    }
}
