using System.Text;
using ExplicitCheck.Formats.Aut;
using ExplicitCheck.Formats.Dot;
using ExplicitCheck.Formats.Promela;
using ExplicitCheck.Formats.Smv;

namespace ExplicitCheck.Checking;

internal enum ExportTarget { Dot, Aut, Promela, Smv }

/// <summary>Makes the search that a writer needs, and gathers its text within the limits.</summary>
internal static class Exporter
{
    /// <summary>The text is built in memory, twice over as characters and once as bytes.</summary>
    private const int BytesPerCharacter = 5;

    public static Translation Export(LoadedModel loaded, ExportTarget target, CheckOptions options, CancellationToken cancellation) =>
        Job.Run(loaded, options, job => target is ExportTarget.Dot or ExportTarget.Aut ? OfGraph(job, target) : OfModel(job, target), cancellation);

    private static Translation OfModel(Job job, ExportTarget target)
    {
        if (job.Model.Variables.Any(variable => variable.Bound == BoundKind.Guessed))
        {
            // Only a search shows that a net's guessed bounds suffice; where one does not, the job starts again with more room.
            using var search = new ReachabilitySearch(job.Compiled, job.Budget, job.Options.Threads, keepsRuns: true);
            search.Finish();
        }

        job.Budget.Phase = "exporting";
        return target == ExportTarget.Promela ? PromelaWriter.Of(job.Model, job.Budget) : SmvWriter.Of(job.Model, job.Budget);
    }

    /// <summary>On one thread, so that the states have the same numbers each time.</summary>
    private static Translation OfGraph(Job job, ExportTarget target)
    {
        job.Budget.Phase = "exporting";
        using var states = new StateGraph(job.Compiled, hasEvents: false, job.Budget);
        new GraphSearch(states).Run();
        var graph = new LabelledGraph(states.Count, states.InitialCount, states.Transitions, states.Values, state => [.. Edges(state)]);
        var aut = new AutWriter(job.Model, graph);
        var text = new StringBuilder();
        foreach (string line in target == ExportTarget.Dot ? DotWriter.Lines(job.Model, graph) : aut.Lines())
        {
            job.Budget.Poll();
            job.Budget.Require((long)text.Length * BytesPerCharacter);
            _ = text.Length <= int.MaxValue / 4 ? text.Append(line).Append('\n') : throw new LimitException("the graph's text would pass 512 MB");
        }

        return new Translation(text.ToString(), aut.Warnings);

        IEnumerable<(string Label, int Target)> Edges(int state)
        {
            foreach (var (step, next) in Interpreter.Successors(job.Model, states.Values(state)))
            {
                job.Budget.Poll();
                yield return (step.Label, states.Find(job.Compiled.Layout.Pack(next)));
            }
        }
    }
}
