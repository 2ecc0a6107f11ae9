using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>The one document that <c>--json</c> prints, and the pieces that all its shapes share.</summary>
internal static class JsonReport
{
    public const string OptionName = "--json";

    /// <summary>Rises only when a field is removed or changes its meaning.</summary>
    private const int Schema = 1;

    /// <summary>A document of ordinary size is finished before any of it is written, so an error can still take its place.</summary>
    public static void Write(Screen screen, Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new SpillingBuffer(screen);

        // The relaxed encoder keeps "->" and "&&" readable. It still escapes control characters.
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", MaxDepth = int.MaxValue, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            json.WriteConstants();
            writeFields(json);
            json.WriteEndObject();
        }

        buffer.Write("\n"u8);
        buffer.Spill();
    }

    /// <summary>A document about a model, with the warnings from reading it.</summary>
    public static void Write(Screen screen, LoadedModel model, Action<Utf8JsonWriter> writeFields) => Write(screen, json =>
    {
        writeFields(json);
        json.WriteCaptions(model.Model);
        json.WriteDiagnostics(model.Warnings);
    });

    /// <summary>Runs go by ids. This gives the name for each id that has one.</summary>
    public static void WriteCaptions(this Utf8JsonWriter json, Models.Model model)
    {
        if (model.Captions.Count > 0)
        {
            json.WriteValues("names", model.Captions.Select(caption => new VariableValue(caption.Key, caption.Value)));
        }
    }

    /// <summary>The values of <c>-D</c>, if any were given.</summary>
    public static void WriteConstants(this Utf8JsonWriter json)
    {
        if (Invocation.Current.Constants is { Count: > 0 } constants)
        {
            json.WriteValues("constants", constants.Select(constant => new VariableValue(constant.Key, constant.Value)));
        }
    }

    /// <summary>Counts are strings, because they pass the 2^53 that many readers of JSON can hold.</summary>
    public static void WriteCount(this Utf8JsonWriter json, string name, BigInteger count) =>
        json.WriteString(name, count.ToString(CultureInfo.InvariantCulture));

    public static void WriteSeconds(this Utf8JsonWriter json, TimeSpan time) => json.WriteNumber("seconds", Math.Round(time.TotalSeconds, 6));

    public static void WriteOptional(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteDiagnostics(this Utf8JsonWriter json, IEnumerable<Diagnostic> diagnostics) =>
        json.WriteObjects("diagnostics", diagnostics, diagnostic =>
        {
            json.WriteString("severity", Names.Of(diagnostic.Severity));
            json.WriteString("file", diagnostic.File);
            json.WriteNumber("line", diagnostic.Line);
            json.WriteNumber("column", diagnostic.Column);
            json.WriteString("message", diagnostic.Message);
        });

    /// <summary>Passes a huge document on in parts, so that it need not fit in memory.</summary>
    private sealed class SpillingBuffer(Screen screen) : IBufferWriter<byte>
    {
        private const int MostBytes = 4 << 20;

        private readonly ArrayBufferWriter<byte> buffer = new();

        public void Advance(int count) => buffer.Advance(count);

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

        public Memory<byte> GetMemory(int sizeHint = 0)
        {
            if (buffer.WrittenCount >= MostBytes)
            {
                Spill();
            }

            return buffer.GetMemory(sizeHint);
        }

        public void Spill()
        {
            screen.WriteDocument(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }
    }
}
