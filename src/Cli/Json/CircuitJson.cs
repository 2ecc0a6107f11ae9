using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>The fields of the document of <c>circuit</c>.</summary>
internal static class CircuitJson
{
    public static void WriteCircuit(this Utf8JsonWriter json, Extraction extraction, CircuitResults results)
    {
        json.WriteCount("states", extraction.Markings);
        json.WriteCount("transitions", extraction.Firings);
        json.WritePairs("relations", extraction.Relations);
        json.WritePairs("strong", extraction.Strong);
        json.WritePairs("weak", extraction.Weak);
        json.WritePairs("amongOutputs", extraction.AmongOutputs);
        json.WriteObjects("checkpoints", extraction.Kept.Zip(results.Pairs), pair =>
        {
            json.WriteString("input", pair.First.Inputs[0].ToString());
            json.WriteString("output", pair.First.Output.ToString());
            json.WriteString("tag", pair.First.Tag);
            json.WriteString("formula", pair.Second.Formula);
            json.WriteVerdicts(pair.Second);
        });
        json.WriteStartObject("merged");
        json.WriteString("text", extraction.Merged);
        json.WriteBoolean("tautology", extraction.Tautology is not null);
        json.WriteOptional("reason", extraction.Tautology);
        if (results.Merged is not null)
        {
            json.WriteString("formula", results.Merged.Formula);
            json.WriteVerdicts(results.Merged);
        }

        json.WriteEndObject();
    }

    private static void WritePairs(this Utf8JsonWriter json, string name, IEnumerable<EdgePair> pairs) => json.WriteObjects(name, pairs, pair =>
    {
        json.WriteString("first", pair.First.ToString());
        json.WriteString("second", pair.Second.ToString());
    });

    private static void WriteVerdicts(this Utf8JsonWriter json, ResponseVerdicts verdicts)
    {
        json.WriteBoolean("vacuous", verdicts.IsVacuous);
        foreach (var (name, run) in new[] { ("plain", verdicts.Plain), ("fair", verdicts.Fair) })
        {
            json.WriteStartObject(name);
            json.WriteRun(run);
            json.WriteEndObject();
        }
    }
}
