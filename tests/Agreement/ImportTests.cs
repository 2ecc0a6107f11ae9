using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>A random model means the same when its declarations are dealt out over files that import each other.</summary>
public class ImportTests
{
    /// <summary>The last is reached by two different paths, each relative to its importer.</summary>
    private static readonly (string Name, string Imports)[] Files =
    [
        ("main.iis", """import "parts/left.iis"; import "right.iis"; import "./right.iis";"""),
        ("parts/left.iis", """import "../common.iis";"""),
        ("right.iis", """import "common.iis";"""),
        ("common.iis", ""),
    ];

    [Fact]
    public void A_model_in_several_files_agrees_with_the_reference() => Assert.All(Seeds.Take(6), seed =>
    {
        var sample = RandomCase.From(Family.Structured[seed % Family.Structured.Count], seed);
        var dice = new Dice(seed);
        ILookup<int, string> dealt = TreeParser.File(sample.Text).Children
            .ToLookup(declaration => declaration.Kind == "spec" ? 0 : dice.Between(0, Files.Length - 1), declaration => sample.Text[declaration.Span]);
        using var scratch = new Scratch();
        Directory.CreateDirectory(Path.Combine(scratch.Folder, "parts"));
        string main = Files.Select((file, i) => scratch.Write(file.Name, string.Join('\n', dealt[i].Prepend(file.Imports)))).ToArray()[0];

        Trial trial = Trial.Of(sample) with { Model = LoadedModel.Load(main) };

        Assert.Equal(sample.Reference.Space.Count, new TextChecker(new TextModel(File.ReadAllText(main), path: main)).Space.Count);
        Assert.Null(trial.Explore(Way.Unreduced.Options!) ?? trial.Check(Way.Others[seed % Way.Others.Count]));
    });
}
