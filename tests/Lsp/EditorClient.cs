using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace ExplicitCheck.Tests.Lsp;

/// <summary>Plays an editor to a real <c>excheck lsp</c> process. It frames messages itself, so it shares no code with the server.</summary>
internal sealed class EditorClient(params string[] options) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "excheck.dll");

    private readonly Process server = Process.Start(new ProcessStartInfo("dotnet", [Program, "lsp", "--stdio", .. options])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    private readonly List<JsonElement> unread = [];
    private int requests;

    public void Notify(string method, object? parameters = null) =>
        Send(parameters is null ? new { jsonrpc = "2.0", method } : new { jsonrpc = "2.0", method, @params = parameters });

    /// <summary>The whole response, with its result or its error.</summary>
    public Task<JsonElement> Request(string method, object? parameters = null)
    {
        int id = ++requests;
        Send(parameters is null ? new { jsonrpc = "2.0", id, method } : new { jsonrpc = "2.0", id, method, @params = parameters });
        return Receive(message => message.TryGetProperty("id", out JsonElement answered) && answered.GetInt32() == id);
    }

    /// <summary>The diagnostics of one version of a document, or of a closed one.</summary>
    public async Task<JsonElement[]> Diagnostics(int? version) =>
    [
        .. (await Receive(message => message.TryGetProperty("params", out JsonElement published)
            && (published.TryGetProperty("version", out JsonElement found) ? found.GetInt32() : (int?)null) == version))
            .GetProperty("params").GetProperty("diagnostics").EnumerateArray(),
    ];

    public void Write(string text)
    {
        server.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(text));
        server.StandardInput.BaseStream.Flush();
    }

    public void HangUp() => server.StandardInput.Close();

    public async Task<(int Code, string Error)> Exit()
    {
        string error = await server.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await server.WaitForExitAsync().WaitAsync(Patience);
        return (server.ExitCode, error);
    }

    public void Dispose()
    {
        server.Kill();
        server.Dispose();
    }

    private void Send(object message)
    {
        string json = JsonSerializer.Serialize(message);
        Write($"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}");
    }

    private async Task<JsonElement> Receive(Predicate<JsonElement> isWanted)
    {
        while (!unread.Exists(isWanted))
        {
            string header = "";
            while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            {
                header += (char)(await Read(1))[0];
            }

            string length = header.Split("\r\n").Single(line => line.StartsWith("Content-Length: ", StringComparison.Ordinal)).Split(' ')[1];
            unread.Add(JsonElement.Parse(await Read(int.Parse(length, System.Globalization.CultureInfo.InvariantCulture))));
        }

        JsonElement wanted = unread.Find(isWanted);
        unread.RemoveAt(unread.FindIndex(isWanted));
        return wanted;
    }

    private async Task<byte[]> Read(int count)
    {
        byte[] bytes = new byte[count];
        await server.StandardOutput.BaseStream.ReadExactlyAsync(bytes).AsTask().WaitAsync(Patience);
        return bytes;
    }
}
