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

    /// <param name="options">A graph is reduced as they say, for the model's first spec.</param>
    /// <param name="showsOmitted">Whether DOT also has what the reduction leaves out.</param>
    public static Translation Export(LoadedModel loaded, ExportTarget target, CheckOptions options, bool showsOmitted, CancellationToken cancellation) =>
        Job.Run(loaded, options, job => IsGraph(target) ? OfGraph(job, target, showsOmitted) : OfModel(job, target), cancellation);

    public static bool IsGraph(ExportTarget target) => target is ExportTarget.Dot or ExportTarget.Aut;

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
    private static Translation OfGraph(Job job, ExportTarget target, bool showsOmitted)
    {
        job.Budget.Phase = "exporting";
        Reduction asked = job.Options.Reduction;
        ReductionPlan plan = asked == Reduction.None ? new ReductionPlan(job.Compiled, reason: null)
            : new ReductionPlanner(job.Compiled, job.Budget) { IsPaced = false }.Plan(SpecProfile.Of(job.Model.Specs[0]), asked, explain: false);
        bool isReduced = plan.Kind != Reduction.None;
        using var kept = new StateGraph(job.Compiled, hasEvents: isReduced, job.Budget);
        using StateGraph? whole = showsOmitted && isReduced ? new StateGraph(job.Compiled, hasEvents: false, job.Budget) : null;
        plan.Start(kept).Run();
        if (whole is not null)
        {
            new GraphSearch(whole).Run();
        }

        StateGraph states = whole ?? kept;
        var graph = new LabelledGraph(states.Count, states.InitialCount, kept.Transitions, states.Values, state => [.. Edges(state)])
        {
            IsKept = whole is null ? null : state => InKept(state) >= 0,
        };
        var aut = new AutWriter(job.Model, graph);
        var text = new StringBuilder();
        foreach (string line in target == ExportTarget.Dot ? DotWriter.Lines(job.Model, graph) : aut.Lines())
        {
            job.Budget.Poll();
            job.Budget.Require((long)text.Length * BytesPerCharacter);
            _ = text.Length <= int.MaxValue / 4 ? text.Append(line).Append('\n') : throw new LimitException("the graph's text would pass 512 MB");
        }

        return new Translation(text.ToString(), plan.Reason is null ? aut.Warnings : [plan.Reason, .. aut.Warnings]);

        int InKept(int state) => whole is null ? state : kept.Find(job.Compiled.Layout.Pack(whole.Values(state)));

        IEnumerable<LabelledEdge> Edges(int state)
        {
            HashSet<int>? fired = !isReduced ? null : InKept(state) is >= 0 and int own ? [.. kept.Events(own)] : [];
            foreach (var (step, next) in Interpreter.Successors(job.Model, states.Values(state)))
            {
                job.Budget.Poll();
                yield return new(step.Label, states.Find(job.Compiled.Layout.Pack(next)), fired?.Contains(step.Event.Index) ?? true);
            }
        }
    }
}
