using System.Text.Json;
using ExplicitCheck.Cli.Lsp;

namespace ExplicitCheck.Tests.Lsp;

public class ConversationTests
{
    private const string Uri = "file:///models/my%20lamp.iis";
    private const string Lamp =
        "agent Lamp {\r\n  var lit : bool = false; // is it on? 💡\r\n  action flip { lit = !lit; }\r\n}\r\nspec blinks: G F Lamp.lot;\r\n";

    [Fact]
    public async Task AnEditorFindsAndFixesMistakes()
    {
        using var editor = new EditorClient();
        Assert.Equal(-32002, Error(await editor.Request("textDocument/hover", At(0, 0))));
        JsonElement offered = (await editor.Request("initialize", new { processId = (int?)null, rootUri = (string?)null, capabilities = new { } }))
            .GetProperty("result");
        Assert.True(offered.GetProperty("capabilities").GetProperty("hoverProvider").GetBoolean());
        editor.Notify("initialized", new { });

        editor.Notify("textDocument/didOpen", new { textDocument = new { uri = Uri, languageId = "iis", version = 1, text = Lamp } });
        JsonElement typo = Assert.Single(await editor.Diagnostics(1));
        Assert.Equal(JsonSerializer.Serialize(Range(4, 22, 25)), typo.GetProperty("range").GetRawText());
        Assert.Contains("did you mean 'lit'", typo.GetProperty("message").GetString(), StringComparison.Ordinal);

        JsonElement completions = (await editor.Request("textDocument/completion", At(4, 22))).GetProperty("result");
        Assert.Equal("lit", Assert.Single(completions.EnumerateArray()).GetProperty("label").GetString());
        editor.Notify("textDocument/didChange",
            new { textDocument = new { uri = Uri, version = 2 }, contentChanges = new[] { new { range = Range(4, 23, 24), text = "i" } } });
        JsonElement definition = (await editor.Request("textDocument/definition", At(4, 23))).GetProperty("result");
        Assert.Equal(JsonSerializer.Serialize(new { uri = Uri, range = Range(1, 6, 9) }), definition.GetRawText());
        Assert.Empty(await editor.Diagnostics(2));
        Assert.Equal(
            "```iis\nvar lit : bool = false; // is it on? 💡\n```\nvariable of `Lamp`",
            (await editor.Request("textDocument/hover", At(4, 23))).GetProperty("result").GetProperty("contents").GetProperty("value").GetString());
        Assert.Equal(JsonValueKind.Null, (await editor.Request("textDocument/hover", At(900, 900))).GetProperty("result").ValueKind);

        string counter = Ispl.IsplReaderTests.Counter.Replace("EF two", "LTL !zero U two", StringComparison.Ordinal);
        editor.Notify("textDocument/didOpen",
            new { textDocument = new { uri = "file:///COUNTER.ISPL", languageId = "plaintext", version = 7, text = counter } });
        Assert.Equal(2, Assert.Single(await editor.Diagnostics(7)).GetProperty("severity").GetInt32());
        editor.Notify("textDocument/didClose", new { textDocument = new { uri = "file:///COUNTER.ISPL" } });
        Assert.Empty(await editor.Diagnostics(null));

        Assert.Equal(-32601, Error(await editor.Request("textDocument/rename", At(0, 0))));
        Assert.Equal(-32602, Error(await editor.Request("textDocument/hover", new { textDocument = new { uri = Uri } })));
        Assert.Equal(JsonValueKind.Null, (await editor.Request("shutdown")).GetProperty("result").ValueKind);
        editor.Notify("exit");
        Assert.Equal((0, ""), await editor.Exit());
    }

    [Fact]
    public async Task TheServerEndsWhenItsEditorGoesAway()
    {
        using var editor = new EditorClient();
        editor.HangUp();
        Assert.Equal((1, ""), await editor.Exit());
    }

    [Theory]
    [InlineData(" ")]
    [InlineData("=")]
    public async Task TheServerEndsWithTheProcessThatItIsGiven(string separator)
    {
        using var owner = new RunningProcess("sleep", "600");
        using var editor = new EditorClient($"--clientProcessId{separator}{owner.Id}".Split(' '));
        await Task.Delay(TimeSpan.FromSeconds(separator == "=" ? 4 : 0));
        Assert.True((await editor.Request("initialize", new { })).TryGetProperty("result", out _));
        owner.Kill();
        Assert.Equal((1, ""), await editor.Exit());
    }

    [Theory]
    [InlineData("iis", Lamp)]
    [InlineData("ispl", Ispl.IsplReaderTests.Counter)]
    public void ARetiredTextIsNotReadToItsEnd(string format, string text)
    {
        var document = new Document(Uri, 1, format, text);
        document.Retire();
        Assert.Throws<OperationCanceledException>(document.Diagnose);
    }

    [Fact]
    public async Task AChangeDuringADiagnosisGetsItsOwn()
    {
        using var editor = new EditorClient();
        await editor.Request("initialize", new { });
        string slow = "agent P { var x : 0..1 = 0; action a[i in 1..490000] when x == i % 2 { x = 1 - x; } }";
        editor.Notify("textDocument/didOpen", new { textDocument = new { uri = Uri, version = 1, text = slow } });
        await Task.Delay(400);
        editor.Notify("textDocument/didChange", new { textDocument = new { uri = Uri, version = 2 }, contentChanges = new[] { new { text = Lamp } } });
        Assert.Single(await editor.Diagnostics(2));
    }

    [Fact]
    public async Task TextThatIsNoMessageGetsAnError()
    {
        using var editor = new EditorClient();
        editor.Write("Content-Length: 5\r\n\r\nhello");
        var (code, error) = await editor.Exit();
        Assert.Equal(2, code);
        Assert.StartsWith("excheck: error: the conversation with the editor broke off", error, StringComparison.Ordinal);
    }

    private static int Error(JsonElement response) => response.GetProperty("error").GetProperty("code").GetInt32();

    private static object At(int line, int character) => new { textDocument = new { uri = Uri }, position = new { line, character } };

    private static object Range(int line, int start, int end) => new { start = new { line, character = start }, end = new { line, character = end } };
}
