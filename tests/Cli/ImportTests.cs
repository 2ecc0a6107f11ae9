using ExplicitCheck.Cli.Lsp;
using ExplicitCheck.Tests.Cluster;

namespace ExplicitCheck.Tests.Cli;

public sealed class ImportTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string main;

    public ImportTests()
    {
        Directory.CreateDirectory(scratch["parts"]);
        scratch.Write("parts/types.iis", "const N = 3;\ntype Id = 1..N;");
        scratch.Write("parts/state.iis", "import \"types.iis\";\nvar s : set of Id = {};");
        main = scratch.Write("main.iis", """
            import "parts/state.iis";
            import "parts/../parts/types.iis";
            agent P[i in Id] { action join { s += {i}; } }
            spec bounded: G size(s) <= N;
            """);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_file_is_imported_once_and_relative_to_its_importer() =>
        Assert.Matches(@"states +16\n", Excheck.Run("explore", main, "-D", "N=4").Output);

    [Theory]
    [InlineData("const N = 3;\ntype Id = 1..M;", "types.iis:2:14: error: unknown name 'M'")]
    [InlineData("const N = 3; type Id = 1..N;\nimport \"../main.iis\";", "types.iis:2:8: error: these imports form a cycle")]
    [InlineData("import \"absent.iis\";", "types.iis:1:8: error: cannot import")]
    public void An_error_is_placed_in_its_own_file(string types, string expected)
    {
        scratch.Write("parts/types.iis", types);
        Outcome outcome = Excheck.Run("explore", main);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void No_output_replaces_an_imported_file()
    {
        Outcome outcome = Excheck.Run("check", main, "--junit", scratch["parts/types.iis"]);

        Assert.Contains("it is a file that the model imports", outcome.Error);
        Assert.StartsWith("const N", File.ReadAllText(scratch["parts/types.iis"]));
    }

    [Fact]
    public void A_checkpoint_is_refused_once_an_imported_file_has_changed()
    {
        Assert.Equal(0, Excheck.Run("explore", main, "--checkpoint", scratch["saved"]).Code);
        Assert.Equal(0, Excheck.Run("explore", main, "--checkpoint", scratch["saved"]).Code);
        scratch.Write("parts/types.iis", "const N = 2;\ntype Id = 1..N;");

        Assert.Equal(2, Excheck.Run("explore", main, "--checkpoint", scratch["saved"]).Code);
    }

    [Fact]
    public void Workers_get_the_imported_files_with_the_model()
    {
        var model = LoadedModel.Load(main);
        Directory.Delete(scratch["parts"], recursive: true);

        Assert.Equal(8, Checker.Explore(model, new WorkersInProcess(2).Serve(new CheckOptions())).States);
    }

    [Fact]
    public void The_editor_shows_an_error_of_an_open_imported_file_at_the_import()
    {
        var document = new Document(new Uri(main).AbsoluteUri, 1, "iis", File.ReadAllText(main));
        var unsaved = new Document(new Uri(scratch["parts/types.iis"]).AbsoluteUri, 1, "iis", "const N = 3;\ntype Id = 1..M;");

        Assert.Empty(document.Diagnose());
        PublishedDiagnostic error = Assert.Single(document.Diagnose([unsaved]));
        Assert.Equal(new Position(0, 7), error.Range.Start);
        Assert.StartsWith("types.iis:2:14: unknown name 'M'", error.Message);
    }
}
