using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Evidence and runs in JSON. Unlike the text, it leaves nothing out but at a limit.</summary>
internal static class EvidenceJson
{
    private const int StepsAlwaysKept = 200;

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
        json.WriteChannels(trace.Start);

        // What is left of a run that is cut is a finite run.
        if (json.WriteSteps("steps", trace.Steps) is (int leftOut, string reason))
        {
            json.WriteString("cut", reason);
            json.WriteNumber("stepsLeftOut", leftOut);
        }
        else if (trace.LoopStart is int loop)
        {
            json.WriteNumber("loopStart", loop);
        }

        json.WriteEndObject();
    }

    /// <summary>Says how many steps a limit left out, and which limit; null if none did.</summary>
    public static (int LeftOut, string Reason)? WriteSteps(this Utf8JsonWriter json, string name, IReadOnlyList<TraceStep> steps)
    {
        Invocation invocation = Invocation.Current;
        (int, string)? cut = null;
        json.WriteObjects(name, steps.TakeWhile((_, index) => index < StepsAlwaysKept || !IsCutAt(index)), step =>
        {
            json.WriteString("action", step.Action);
            json.WriteStrings("agents", step.Agents);
            json.WriteValues("changes", step.Changes);
            json.WriteMessages("sent", step.Sent);
            json.WriteMessages("received", step.Received);
            json.WriteChannels(step.Changes);
            json.WriteMembers("added", step.Added);
            json.WriteMembers("removed", step.Removed);
            json.WriteMembers("named", step.Named);
            if (step.Added.Count + step.Removed.Count > 0)
            {
                json.WriteStrings("updates", step.Changes.SelectMany(change => step.UpdatesOf(change.Variable)));
            }
        });
        return cut;

        bool IsCutAt(int index)
        {
            string? reason = json.BytesCommitted + json.BytesPending > invocation.MostDocumentBytes ? "the page would be too large" : invocation.Overdue;
            return (cut = reason is null ? null : (steps.Count - index, reason)) is not null;
        }
    }

    public static void WriteValues(this Utf8JsonWriter json, string name, IEnumerable<VariableValue> values)
    {
        json.WriteStartObject(name);
        foreach (VariableValue value in values)
        {
            json.WriteString(value.Variable, value.Value);
        }

        json.WriteEndObject();
    }

    private static void WriteMessages(this Utf8JsonWriter json, string name, IReadOnlyList<VariableValue> messages)
    {
        if (messages.Count > 0)
        {
            json.WriteValues(name, messages);
        }
    }

    private static void WriteMembers(this Utf8JsonWriter json, string name, IReadOnlyList<VariableValue> members)
    {
        if (members.Count > 0)
        {
            json.WriteStartObject(name);
            foreach (IGrouping<string, string> set in members.GroupBy(member => member.Variable, member => member.Value))
            {
                json.WriteStrings(set.Key, set);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteChannels(this Utf8JsonWriter json, IReadOnlyList<VariableValue> values)
    {
        if (Valuation.ChannelsOf(values) is { Count: > 0 } channels)
        {
            json.WriteStartObject("channels");
            foreach (ChannelContents contents in channels)
            {
                json.WriteStrings(contents.Channel.Name, contents.Messages);
            }

            json.WriteEndObject();
        }
    }
}
