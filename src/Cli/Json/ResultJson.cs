using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>The fields of the documents of <c>check</c>, <c>compare</c> and <c>explore</c>.</summary>
internal static class ResultJson
{
    public static void WriteResults(this Utf8JsonWriter json, IReadOnlyList<SpecResult> results) =>
        json.WriteObjects("specs", results, result =>
        {
            json.WriteString("name", result.Name);
            json.WriteString("formula", result.Formula);
            json.WriteRun(result.Run);
        });

    public static void WriteComparisons(this Utf8JsonWriter json, IReadOnlyList<Comparison> comparisons) =>
        json.WriteObjects("specs", comparisons, comparison =>
        {
            json.WriteString("name", comparison.Name);
            json.WriteString("formula", comparison.Formula);
            json.WriteBoolean("agree", comparison.Agree);
            json.WriteObjects("runs", comparison.Runs, json.WriteRun);
        });

    public static void WriteExploration(this Utf8JsonWriter json, Exploration exploration)
    {
        json.WriteBoolean("complete", exploration.IsComplete);
        json.WriteString("engine", Names.Of(exploration.Engine));
        json.WriteCount("states", exploration.States);
        json.WriteCount("transitions", exploration.Transitions);
        json.WriteCount("deadlocks", exploration.Deadlocks);
        json.WriteSeconds(exploration.Elapsed);
        json.WriteOptional("reason", exploration.Reason);
    }

    /// <summary>A sound result has no such field.</summary>
    public static void WriteWaived(this Utf8JsonWriter json, IReadOnlyList<string> rules)
    {
        if (rules.Count > 0)
        {
            json.WriteStrings("waived", rules);
        }
    }

    public static void WriteRun(this Utf8JsonWriter json, RunResult run)
    {
        json.WriteString("verdict", Names.Of(run.Verdict));
        json.WriteWaived(run.Waived);
        json.WriteString("engine", Names.Of(run.Engine));
        json.WriteString("por", Names.Of(run.Reduction));
        json.WriteCount("states", run.States);
        json.WriteCount("transitions", run.Transitions);
        if (run.Nodes is long nodes)
        {
            json.WriteCount("nodes", nodes);
        }

        json.WriteSeconds(run.Elapsed);
        json.WriteOptional("reason", run.Reason);
        json.WriteStrings("warnings", run.Warnings);
        if (run.Obstacles.Count > 0)
        {
            json.WriteObjects("obstacles", run.Obstacles, obstacle =>
            {
                json.WriteString("condition", obstacle.Condition);
                json.WriteString("cause", obstacle.Cause);
                json.WriteCount("states", obstacle.States);
            });
        }

        if (run.Breach is AuditBreach breach)
        {
            json.WriteStartObject("breach");
            json.WriteString("condition", breach.Condition);
            json.WriteString("description", breach.Description);
            json.WriteTrace("runToState", breach.RunToState);
            json.WriteTrace("offendingRun", breach.OffendingRun);
            json.WriteEndObject();
        }

        if (run.Game is not null)
        {
            json.WriteGame(run.Game);
        }

        if (run.Evidence is not null)
        {
            json.WriteStartObject("evidence");
            json.WriteEvidence(run.Evidence);
            json.WriteEndObject();
        }
    }
}
