using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>
/// One page that needs no network. It holds the document that <c>--json</c> prints, with a description of the model, and a
/// script that draws it. Users' text reaches the page only as JSON strings, and the script shows them only as text.
/// </summary>
internal static class HtmlReport
{
    private const int MostCellsOfBoard = 1024;

    /// <summary>A browser is slow to open more.</summary>
    private const int MostBytes = 8 << 20;

    private static readonly string[] Scripts = ["elements.js", "run.js", "graph.js", "page.js"];

    /// <param name="writeFields">Writes <c>specs</c>, <c>sweep</c> or a <c>summary</c> with a <c>run</c>, and perhaps a <c>graph</c>.</param>
    /// <param name="figure">An SVG picture to show above the results.</param>
    public static string Of(string path, Model? model, Action<Utf8JsonWriter> writeFields, string figure = "")
    {
        // The default encoder escapes "<", so no string can close the script element.
        using var data = new MemoryStream();
        using (var json = new Utf8JsonWriter(data, new JsonWriterOptions { MaxDepth = int.MaxValue }))
        {
            json.WriteStartObject();
            if (model is not null)
            {
                WriteModel(json, model);
            }

            json.WriteConstants();
            Invocation.Current.MostDocumentBytes = MostBytes;
            writeFields(json);
            Invocation.Current.MostDocumentBytes = long.MaxValue;
            json.WriteEndObject();
        }

        string title = WebUtility.HtmlEncode(SafeText.Of($"{Path.GetFileName(path)} {Invocation.Options(Invocation.Current.Constants)}".TrimEnd()));
        string script = $"'use strict';\n{string.Concat(Scripts.Select(Resources.Text))}".ReplaceLineEndings("\n");
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>{title} - ExplicitCheck</title>
            <style>
            {Resources.Text("page.css")}</style>
            </head>
            <body>
            <header><h1>{title}</h1><span>ExplicitCheck {Product.Version}</span></header>
            <main>{figure}<noscript>This report needs JavaScript.</noscript></main>
            <script type="application/json" id="data">{Encoding.UTF8.GetString(data.ToArray())}</script>
            <script>{script}</script>
            </body>
            </html>

            """;
    }

    /// <summary>For a run with no verdicts.</summary>
    public static string Of(string path, Failure failure) => Of(path, model: null, json =>
    {
        json.WriteString("summary", failure.Message);
        json.WriteStrings("channels", Valuation.ChannelsOf(failure.Run?.Start ?? []).Select(contents => contents.Channel.Name));
        json.WriteTrace("run", failure.Run);
    });

    private static void WriteModel(Utf8JsonWriter json, Model model)
    {
        json.WriteStrings("agents", model.Agents.Select(agent => agent.Name));
        json.WriteStrings("channels", model.Channels.Select(channel => channel.Name));
        json.WriteCaptions(model);
        IEnumerable<VariableArray> arrays = model.Arrays.Where(array => !array.HoldsCollections);
        json.WriteObjects("boards", arrays.Where(array => array is { Dimensions.Count: 2, Cells.Count: <= MostCellsOfBoard }), board =>
        {
            json.WriteString("name", board.Name);
            json.WriteNumber("columns", board.Dimensions[1].Size);
            json.WriteStrings("cells", board.Cells.Select(cell => cell.Name));
            json.WriteStrings("literals", board.Domain.Kind == DomainKind.Boolean ? ["false", "true"] : board.Domain.Literals);
        });
    }
}
