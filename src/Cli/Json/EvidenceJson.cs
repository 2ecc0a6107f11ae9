using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Evidence and runs in JSON. Unlike the text, it leaves nothing out.</summary>
internal static class EvidenceJson
{
    public static void WriteEvidence(this Utf8JsonWriter json, Evidence evidence)
    {
        json.WriteString("formula", evidence.Formula);
        json.WriteBoolean("holds", evidence.Holds);
        json.WriteString("summary", evidence.Summary);
        if (evidence.AfterSteps is int steps)
        {
            json.WriteNumber("afterSteps", steps);
        }

        json.WriteValues("state", evidence.State);
        json.WriteTrace("run", evidence.Run);
        json.WriteObjects("lookAlikes", evidence.LookAlikes, lookAlike =>
        {
            json.WriteStrings("agents", lookAlike.Agents);
            json.WriteValues("sees", lookAlike.Sees);
            json.WriteValues("differences", lookAlike.Differences);
            json.WriteTrace("run", lookAlike.Run);
        });
        if (evidence.Strategy is not null)
        {
            json.WriteObjects("strategy", evidence.Strategy, row =>
            {
                json.WriteString("agent", row.Agent);
                json.WriteValues("sees", row.Sees);
                json.WriteString("action", row.Action);
                json.WriteBoolean("onlyChoice", row.IsOnlyChoice);
            });
        }

        json.WriteObjects("children", evidence.Children, json.WriteEvidence);
    }

    public static void WriteGame(this Utf8JsonWriter json, GameStrategy strategy)
    {
        json.WriteStartObject("game");
        if (strategy.Length is int length)
        {
            json.WriteNumber("length", length);
        }

        json.WriteCount("positions", strategy.Positions);
        json.WriteTrace("line", strategy.Line);
        json.WriteObjects("moves", strategy.Moves, move =>
        {
            json.WriteValues("state", move.State);
            json.WriteString("action", move.Action);
        });
        json.WriteEndObject();
    }

    public static void WriteTrace(this Utf8JsonWriter json, string name, Trace? trace)
    {
        if (trace is null)
        {
            return;
        }

        json.WriteStartObject(name);
        json.WriteValues("start", trace.Start);
        json.WriteSteps("steps", trace.Steps);
        if (trace.LoopStart is int loop)
        {
            json.WriteNumber("loopStart", loop);
        }

        json.WriteEndObject();
    }

    public static void WriteSteps(this Utf8JsonWriter json, string name, IEnumerable<TraceStep> steps) =>
        json.WriteObjects(name, steps, step =>
        {
            json.WriteString("action", step.Action);
            json.WriteStrings("agents", step.Agents);
            json.WriteValues("changes", step.Changes);
        });

    public static void WriteValues(this Utf8JsonWriter json, string name, IEnumerable<VariableValue> values)
    {
        json.WriteStartObject(name);
        foreach (VariableValue value in values)
        {
            json.WriteString(value.Variable, value.Value);
        }

        json.WriteEndObject();
    }
}
