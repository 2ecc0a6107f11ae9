using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.Channels;
using StreamJsonRpc;

namespace ExplicitCheck.Cli.Lsp;

/// <summary>Answers one editor. Messages are handled in their order; diagnostics are worked out beside them, so that a slow model delays no answer.</summary>
internal sealed class LanguageServer
{
    private const int InvalidRequest = -32600, ServerNotInitialized = -32002;
    private const int IncrementalSync = 2;

    /// <summary>Keystrokes that come within this time are diagnosed once.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan EditorCheckInterval = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, Document> documents = [];
    private readonly Channel<string> changed = System.Threading.Channels.Channel.CreateUnbounded<string>();
    private readonly TaskCompletionSource exit = new();
    private bool isInitialized;
    private bool isShutDown;

    /// <summary>Serves until the editor says to exit or goes away, and tells whether it asked for a shutdown first.</summary>
    /// <param name="editor">The id of its process, if known: a child of the editor may keep the streams open after it has gone.</param>
    public static bool Serve(Stream input, Stream output, int? editor, CancellationToken cancellation)
    {
        using var formatter = new SystemTextJsonFormatter
        {
            JsonSerializerOptions = new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull },
        };
        using var connection =
            new JsonRpc(new HeaderDelimitedMessageHandler(output, input, formatter)) { ExceptionStrategy = ExceptionProcessing.CommonErrorData };
        var server = new LanguageServer();
        connection.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        connection.StartListening();
        using Timer? watch = editor is int id ? new Timer(_ => server.ExitWithout(id), null, EditorCheckInterval, EditorCheckInterval) : null;
        Task ended = Task.WhenAny(connection.Completion, server.exit.Task, server.PublishDiagnostics(connection))
            .WaitAsync(cancellation).GetAwaiter().GetResult();
        server.changed.Writer.Complete();
        return ended.Exception?.InnerException is not { } problem ? server.isShutDown
            : ended == connection.Completion || problem is ConnectionLostException or IOException
                ? throw new UsageException($"the conversation with the editor broke off: {problem.Message}")
            : throw problem;
    }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(JsonElement parameters = default)
    {
        isInitialized = true;
        return new
        {
            Capabilities = new
            {
                TextDocumentSync = new { OpenClose = true, Change = IncrementalSync },
                HoverProvider = true,
                DefinitionProvider = true,
                CompletionProvider = new { TriggerCharacters = (string[])["."] },
            },
            ServerInfo = new { Product.Name },
        };
    }

    [JsonRpcMethod("shutdown", UseSingleObjectParameterDeserialization = true)]
    public void Shutdown(JsonElement parameters = default) => isShutDown = true;

    [JsonRpcMethod("exit", UseSingleObjectParameterDeserialization = true)]
    public void Exit(JsonElement parameters = default) => exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void Open(DocumentParameters parameters)
    {
        var (uri, version, language, text) = parameters.TextDocument;
        bool isIspl = language == "ispl" || uri.EndsWith(".ispl", StringComparison.OrdinalIgnoreCase);
        Replace(uri, new Document(uri, version, isIspl ? "ispl" : "iis", text ?? ""));
    }

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Change(DocumentParameters parameters)
    {
        if (DocumentOf(parameters) is Document before)
        {
            int? version = parameters.TextDocument.Version;
            Replace(before.Uri, (parameters.ContentChanges ?? []).Aggregate(before, (document, change) => document.Changed(version, change)));
        }
    }

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void Close(DocumentParameters parameters) => Replace(parameters.TextDocument.Uri, null);

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Hover? Hover(DocumentParameters parameters) => DocumentOf(parameters)?.Hover(PositionOf(parameters));

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Location? Definition(DocumentParameters parameters) => DocumentOf(parameters)?.Definition(PositionOf(parameters));

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public IReadOnlyList<CompletionItem>? Complete(DocumentParameters parameters) => DocumentOf(parameters)?.Completions(PositionOf(parameters));

    private static Position PositionOf(DocumentParameters parameters) => parameters.Position ?? throw Malformed("a position");

    private static LocalRpcException Malformed(string lacking) =>
        new($"the request lacks {lacking}") { ErrorCode = (int)StreamJsonRpc.Protocol.JsonRpcErrorCode.InvalidParams };

    private Document? DocumentOf(DocumentParameters parameters) =>
        !isInitialized ? throw new LocalRpcException("'initialize' must come first") { ErrorCode = ServerNotInitialized }
        : isShutDown ? throw new LocalRpcException("the server has been shut down") { ErrorCode = InvalidRequest }
        : documents.GetValueOrDefault(parameters.TextDocument?.Uri ?? throw Malformed("a document"));

    /// <param name="document">Null if it is closed.</param>
    private void Replace(string uri, Document? document)
    {
        Document? before = documents.GetValueOrDefault(uri);
        if (document is null)
        {
            documents.TryRemove(uri, out _);
        }
        else
        {
            documents[uri] = document;
        }

        if (before != document)
        {
            before?.Retire();
        }

        changed.Writer.TryWrite(uri);
        foreach (Document importer in documents.Values.Where(other => other.MayImport))
        {
            changed.Writer.TryWrite(importer.Uri);
        }
    }

    private void ExitWithout(int editor)
    {
        try
        {
            Process.GetProcessById(editor).Dispose();
        }
        catch (ArgumentException)
        {
            exit.TrySetResult();
        }
    }

    /// <summary>Null if the text changed meanwhile, and so is in the queue again.</summary>
    private PublishedDiagnostics? Diagnose(string uri)
    {
        try
        {
            Document? document = documents.GetValueOrDefault(uri);
            var published = new PublishedDiagnostics(uri, document?.Version, document?.Diagnose(documents.Values) ?? []);
            return documents.GetValueOrDefault(uri) == document ? published : null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task PublishDiagnostics(JsonRpc connection)
    {
        while (await changed.Reader.WaitToReadAsync())
        {
            await Task.Delay(Pause);
            HashSet<string> uris = [];
            while (changed.Reader.TryRead(out string? uri))
            {
                uris.Add(uri);
            }

            foreach (string uri in uris)
            {
                if (Diagnose(uri) is PublishedDiagnostics published)
                {
                    await connection.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", published);
                }
            }
        }
    }
}
