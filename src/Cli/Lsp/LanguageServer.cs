using System.Collections.Concurrent;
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

    private readonly ConcurrentDictionary<string, Document> documents = [];
    private readonly Channel<string> changed = Channel.CreateUnbounded<string>();
    private readonly TaskCompletionSource exit = new();
    private bool isInitialized;
    private bool isShutDown;

    /// <summary>Serves until the editor says to exit or goes away, and tells whether it asked for a shutdown first.</summary>
    public static bool Serve(Stream input, Stream output, CancellationToken cancellation)
    {
        using var formatter = new SystemTextJsonFormatter
        {
            JsonSerializerOptions = new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull },
        };
        using var connection = new JsonRpc(new HeaderDelimitedMessageHandler(output, input, formatter)) { ExceptionStrategy = ExceptionProcessing.CommonErrorData };
        var server = new LanguageServer();
        connection.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        connection.StartListening();
        Task ended = Task.WhenAny(connection.Completion, server.exit.Task, server.PublishDiagnostics(connection)).WaitAsync(cancellation).GetAwaiter().GetResult();
        server.changed.Writer.Complete();
        return ended.Exception?.InnerException is not { } problem ? server.isShutDown
            : ended == connection.Completion || problem is ConnectionLostException or IOException ? throw new UsageException($"the conversation with the editor broke off: {problem.Message}")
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
            ServerInfo = new { Application.Name },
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
        documents[uri] = new Document(uri, version, isIspl ? "ispl" : "iis", text ?? "");
        changed.Writer.TryWrite(uri);
    }

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Change(DocumentParameters parameters)
    {
        if (DocumentOf(parameters) is Document before)
        {
            documents[before.Uri] = (parameters.ContentChanges ?? []).Aggregate(before, (document, change) => document.Changed(parameters.TextDocument.Version, change));
            changed.Writer.TryWrite(before.Uri);
        }
    }

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void Close(DocumentParameters parameters)
    {
        documents.TryRemove(parameters.TextDocument.Uri, out _);
        changed.Writer.TryWrite(parameters.TextDocument.Uri);
    }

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
                Document? document = documents.GetValueOrDefault(uri);
                var published = new PublishedDiagnostics(uri, document?.Version, document?.Diagnose() ?? []);

                // A text that changed meanwhile is in the queue again.
                if (documents.GetValueOrDefault(uri) == document)
                {
                    await connection.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", published);
                }
            }
        }
    }
}
