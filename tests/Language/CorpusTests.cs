using System.Text.Json;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

public class CorpusTests
{
    [SkippableTheory]
    [InlineData("models")]
    [InlineData("cases/por")]
    public void Models_have_the_states_that_an_independent_checker_recorded(string name)
    {
        string folder = Paths.Shared(name);
        using JsonDocument expected = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")));
        JsonElement[] small = [.. expected.RootElement.EnumerateArray().Where(entry => entry.GetProperty("states").GetString()!.Length <= 4)];
        Assert.NotEmpty(small);
        foreach (JsonElement entry in small)
        {
            string file = entry.GetProperty("file").GetString()!;
            string[] constants = [.. entry.GetProperty("defines").EnumerateObject().Select(pair => $"{pair.Name}={pair.Value}")];
            Model model = Iis.Read(File.ReadAllText(Path.Combine(folder, file)), constants);
            Assert.Equal((file, entry.GetProperty("states").GetString()), (file, $"{Iis.Reachable(model).Count}"));
            Assert.Equal(entry.GetProperty("verdicts").GetArrayLength(), model.Specs.Count);
            Assert.Empty(model.Warnings);
        }
    }
}
