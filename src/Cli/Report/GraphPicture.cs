using System.Text.Json;
using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Cli;

/// <summary>The whole state graph of a small model, laid out, with the part that each reduction keeps.</summary>
internal sealed class GraphPicture
{
    private const int MostStates = 150;
    private const int MostSteps = 600;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Job job;
    private readonly List<long[]> states = [];
    private readonly Dictionary<ValueList<long>, int> numbers = [];
    private readonly List<Move> moves = [];
    private int initialCount;

    private GraphPicture(Job job) => this.job = job;

    /// <summary>Writes the field <c>graph</c>. Where there is no picture, it holds the reason.</summary>
    /// <param name="reductions">For each spec, the reductions that ran.</param>
    public static void Write(
        Utf8JsonWriter json, LoadedModel loaded, CheckOptions options, IEnumerable<IEnumerable<RunResult>> reductions, CancellationToken cancellation)
    {
        Action<Utf8JsonWriter> write;
        try
        {
            var limits = new CheckOptions { MaximumMemory = options.MaximumMemory, Timeout = Invocation.Current.TimeLeft };
            write = Job.Run(loaded, limits, job => new GraphPicture(job).Draw(reductions), cancellation);
        }
        catch (Exception error) when (error is LimitException or ModelFaultException or InputException)
        {
            write = writer => writer.WriteString("reason", $"The graph is not drawn: {error.Message}.");
        }

        json.WriteStartObject("graph");
        write(json);
        json.WriteEndObject();
    }

    private Action<Utf8JsonWriter> Draw(IEnumerable<IEnumerable<RunResult>> runs)
    {
        Explore();
        List<IGrouping<(int, int), int>> edges = [.. Enumerable.Range(0, moves.Count).GroupBy(move => (moves[move].Source, moves[move].Target))];
        GraphLayout layout = GraphLayout.Of(states.Count, [.. edges.Select(edge => edge.Key)], Patience, job.Budget)
            ?? throw new LimitException("its layout took too long");
        List<Kept> reductions =
        [
            .. job.Model.Specs.Zip(runs).SelectMany(entry => entry.Second
                .Where(run => run is { Engine: Engine.Explicit, Reduction: not Reduction.None })
                .Select(run => run.Reduction).Distinct().Select(reduction => Reduce(entry.First, reduction))),
        ];
        return json =>
        {
            json.WriteNumber("width", layout.Width);
            json.WriteNumber("height", layout.Height);
            json.WriteNumber("radius", GraphLayout.Radius);
            json.WriteObjects("states", states.Index(), state =>
            {
                json.WriteNumber("x", layout.Centres[state.Index].X);
                json.WriteNumber("y", layout.Centres[state.Index].Y);
                json.WriteBoolean("initial", state.Index < initialCount);
                json.WriteBoolean("deadlock", !moves.Exists(move => move.Source == state.Index));
                json.WriteValues("values", Traces.Values(job.Model.Variables, state.Item));
            });
            json.WriteObjects("steps", moves, move =>
            {
                json.WriteNumber("source", move.Source);
                json.WriteNumber("target", move.Target);
                json.WriteString("action", job.Model.CaptionOf(move.Step.Label));
            });
            json.WriteObjects("edges", edges.Zip(layout.Paths), edge =>
            {
                json.WriteString("path", edge.Second);
                WriteNumbers(json, "steps", edge.First);
            });
            json.WriteObjects("reductions", reductions, kept => Write(json, kept));
        };
    }

    private static void Write(Utf8JsonWriter json, Kept kept)
    {
        json.WriteString("spec", kept.Spec);
        json.WriteString("por", Names.Of(kept.Reduction));
        WriteNumbers(json, "steps", kept.Moves);
        json.WriteObjects("states", kept.States, state =>
        {
            json.WriteNumber("number", state.Number);
            json.WriteBoolean("reduced", state.IsReduced);
            json.WriteString("reason", state.Reason);
        });
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, IEnumerable<int> numbers)
    {
        json.WritePropertyName(name);
        json.WriteRawValue($"[{string.Join(',', numbers)}]");
    }

    /// <summary>On the interpreter, which can stop at any state and has nothing to compile.</summary>
    private void Explore()
    {
        foreach (long[] state in InitialStates.Of(job.Model, job.Budget))
        {
            initialCount = NumberOf(state) + 1;
        }

        for (int source = 0; source < states.Count; source++)
        {
            job.Budget.Poll();
            foreach ((Step step, long[] target) in Interpreter.Successors(job.Model, states[source]))
            {
                moves.Add(moves.Count < MostSteps ? new Move(source, step, NumberOf(target)) : throw TooLarge());
            }
        }
    }

    private int NumberOf(long[] state)
    {
        if (numbers.TryAdd([.. state], states.Count))
        {
            states.Add(states.Count < MostStates ? [.. state] : throw TooLarge());
        }

        return numbers[[.. state]];
    }

    private static LimitException TooLarge() => new($"it has more than {MostStates} states or {MostSteps} transitions");

    private Kept Reduce(Spec spec, Reduction reduction)
    {
        ReductionPlan plan = new ReductionPlanner(job.Compiled, job.Budget)
            .Plan(SpecProfile.Of(spec), reduction == Reduction.Goal ? Reduction.Auto : reduction, explain: true);
        using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget);
        plan.Start(graph).Run();
        var kept = new Kept(spec.Name, plan.Kind, [], []);
        for (int state = 0; state < graph.Count; state++)
        {
            int number = NumberOf(graph.Values(state));
            int[] events = graph.Events(state).ToArray(), own = [.. Enumerable.Range(0, moves.Count).Where(move => moves[move].Source == number)];
            kept.Moves.AddRange(own.Where(move => events.Contains(moves[move].Step.Event.Index)));
            ulong[] words = job.Compiled.Layout.Pack(states[number]);
            bool isReduced = events.Length < own.Length;
            string reason = isReduced ? $"Reduced: {plan.Explain(words)}."
                : plan.NeedsGraph && own.Length > 1 && WouldReduce(plan, words, own.Select(move => moves[move].Step.Event))
                    ? "Not reduced: C2: a cycle of reduced states would put off the other steps for ever."
                : $"Not reduced: {plan.Explain(words)}.";
            kept.States.Add(new KeptState(number, isReduced, reason));
        }

        return kept;
    }

    /// <summary>Whether the selector alone leaves a step out, so that only the proviso can have brought it back.</summary>
    private bool WouldReduce(ReductionPlan plan, ulong[] state, IEnumerable<Event> enabled)
    {
        ulong[] events = new ulong[(job.Model.Events.Count + 63) / 64];
        Bits.Fill(events, [.. enabled.Select(@event => @event.Index)]);
        int before = Bits.Count(events);
        plan.NewSelector().Select(state, events);
        return Bits.Count(events) < before;
    }

    private sealed record Move(int Source, Step Step, int Target);

    private sealed record Kept(string Spec, Reduction Reduction, List<KeptState> States, List<int> Moves);

    private sealed record KeptState(int Number, bool IsReduced, string Reason);
}
