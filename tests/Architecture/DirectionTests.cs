namespace ExplicitCheck.Tests.Architecture;

public class DirectionTests
{
    private static readonly string[] Engines = ["Explicit", "Por", "Symbolic"];

    /// <summary>What each project builds on. It may use those, and what they may use.</summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Runtime"] = [],
        ["Models"] = ["Runtime"],
        ["Formats"] = ["Models"],
        ["Explicit"] = ["Models"],
        ["Por"] = ["Explicit"],
        ["Symbolic"] = ["Models"],
        ["Checking"] = ["Formats", "Por", "Symbolic"],
        ["Cluster"] = ["Checking"],
        ["Cli"] = ["Cluster"],
    };

    [Fact]
    public void Every_project_has_its_layer_and_is_seen_to_use_those_below()
    {
        Assert.Equal(Layers.Keys.Order(), Dependencies.Projects.Order());
        Assert.All(Layers, layer => Assert.All(layer.Value, below =>
            Assert.Contains(Dependencies.All, use => use.User.Project == layer.Key && use.Used.Project == below)));
    }

    [Fact]
    public void A_project_uses_only_the_layers_below_it() =>
        AssertNone(use => !Reach(use.User.Project, project => Layers[project]).Contains(use.Used.Project));

    /// <summary>An engine's public types are options of the library.</summary>
    [Fact]
    public void The_command_line_runs_no_search_of_its_own() =>
        AssertNone(use => use is { User.Project: "Cli", Used.IsPublic: false } && Engines.Contains(use.Used.Project));

    [Fact]
    public void No_folder_uses_one_that_leads_back_to_it()
    {
        ILookup<string, string> next = Dependencies.All.Select(use => (From: FolderOf(use.User), To: FolderOf(use.Used))).Distinct()
            .ToLookup(edge => edge.From, edge => edge.To);

        AssertNone(use => FolderOf(use.User) != FolderOf(use.Used)
            && Reach(FolderOf(use.Used), folder => next[folder]).Contains(FolderOf(use.User)));
    }

    private static string FolderOf(Declared type) => $"{type.Project}/{type.Folder}";

    private static HashSet<string> Reach(string start, Func<string, IEnumerable<string>> next)
    {
        HashSet<string> reached = [start];
        for (List<string> added = [start]; added.Count > 0;)
        {
            added = [.. added.SelectMany(next).Where(reached.Add)];
        }

        return reached;
    }

    /// <summary>The rarest pairs of folders come first: in a cycle, those are the uses that point the wrong way.</summary>
    private static void AssertNone(Func<(Declared User, Declared Used), bool> isWrong)
    {
        string[] wrong =
        [
            .. Dependencies.All.Where(isWrong)
                .GroupBy(use => $"{FolderOf(use.User)} uses {FolderOf(use.Used)}", use => $"{use.User.Name} -> {use.Used.Name}")
                .OrderBy(uses => uses.Count())
                .Select(uses => $"{uses.Key}: {string.Join(", ", uses.Take(8))}"),
        ];
        Assert.True(wrong.Length == 0, string.Join('\n', wrong));
    }
}
