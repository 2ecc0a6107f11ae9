using System.Globalization;
using ExplicitCheck.Models;
using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Tests.Language;

public class ManualTests
{
    [Theory]
    [InlineData("language.md")]
    [InlineData("data.md")]
    [InlineData("bdi.md")]
    public void The_specs_of_the_models_on_a_page_hold(string page)
    {
        string[] models = [.. Page(page).Split("```iis\n").Skip(1).Select(rest => rest.Split("```")[0])];
        Assert.NotEmpty(models);
        Assert.All(models.SelectMany(model => Checker.Check(LoadedModel.Parse(model))), result => Assert.Equal(Verdict.Holds, result.Run.Verdict));
    }

    [Fact]
    public void The_manual_lists_the_reserved_words() =>
        Assert.Equal(Spellings.Keywords.Order(), Page("language.md").Split("These words are reserved: `")[1].Split('`')[0].Split(' ').Order());

    [Theory]
    [InlineData(InputLimits.Nesting, "definitions | {0:N0} levels")]
    [InlineData(InputLimits.Agents, "worlds | {0:N0} |")]
    [InlineData(InputLimits.Events, "events | {0:N0} |")]
    [InlineData(InputLimits.Variables, "channel | {0:N0} |")]
    [InlineData(InputLimits.StateBits, "state | {0:N0} bits")]
    [InlineData(InputLimits.Unrolling, "in a file | {0:N0} |")]
    public void The_manual_states_the_limits(int limit, string row) =>
        Assert.Contains(string.Format(CultureInfo.InvariantCulture, row, limit), Page("limits.md"), StringComparison.Ordinal);

    private static string Page(string name) => File.ReadAllText(Path.Combine(Paths.Root, "docs", "models", name)).ReplaceLineEndings("\n");
}
