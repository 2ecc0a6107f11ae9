using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>The whole state graph of a small model, laid out, with the part that each reduction keeps.</summary>
internal static class GraphPicture
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Writes the field <c>graph</c>. Where there is no picture, it holds the reason.</summary>
    /// <param name="reductions">For each spec, the reductions that ran.</param>
    public static void Write(
        Utf8JsonWriter json, LoadedModel loaded, CheckOptions options, IEnumerable<IEnumerable<RunResult>> reductions, CancellationToken cancellation)
    {
        Action<Utf8JsonWriter> write;
        try
        {
            var limits = new CheckOptions { MaximumMemory = options.MaximumMemory, Timeout = Invocation.Current.TimeLeft, Waived = options.Waived };
            write = Job.Run(loaded, limits, job => Draw(job, reductions), cancellation);
        }
        catch (Exception error) when (error is LimitException or ModelFaultException or InputException)
        {
            write = writer => writer.WriteString("reason", $"The graph is not drawn: {error.Message}.");
        }

        json.WriteStartObject("graph");
        write(json);
        json.WriteEndObject();
    }

    private static Action<Utf8JsonWriter> Draw(Job job, IEnumerable<IEnumerable<RunResult>> runs)
    {
        var graph = new SmallGraph(job);
        (List<long[]> states, List<SmallGraph.Move> moves) = (graph.States, graph.Moves);
        List<IGrouping<(int, int), int>> edges = [.. Enumerable.Range(0, moves.Count).GroupBy(move => (moves[move].Source, moves[move].Target))];
        GraphLayout layout = GraphLayout.Of(states.Count, [.. edges.Select(edge => edge.Key)], Patience, job.Budget)
            ?? throw new LimitException("its layout took too long");
        List<SmallGraph.Kept> reductions =
        [
            // A spec about the past was reduced in another graph, whose states have monitors.
            .. job.Model.Specs.Zip(runs).Where(entry => !SpecProfile.Of(entry.First).HasPast).SelectMany(entry => entry.Second
                .Where(run => run is { Engine: Engine.Explicit, Reduction: not Reduction.None })
                .Select(run => run.Reduction).Distinct().Select(reduction => graph.Reduce(entry.First, reduction))),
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
                json.WriteBoolean("initial", state.Index < graph.InitialCount);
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

    private static void Write(Utf8JsonWriter json, SmallGraph.Kept kept)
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
}
