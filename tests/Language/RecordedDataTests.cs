using System.Text.Json;
using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Language;

/// <summary>Models with sets and fields get the answers that an independent checker recorded, in every way of checking.</summary>
public class RecordedDataTests
{
    private const int MostQuickStates = 1_000;

    private static readonly Way[] Ways =
    [
        Way.Unreduced,
        .. from reduction in (Reduction[])[Reduction.Ample, Reduction.Stubborn, Reduction.Auto]
           from audit in (bool[])[false, true]
           select Way.Check(Engine.Explicit, reduction, audit),
        .. ((Reduction[])[Reduction.None, Reduction.Ample, Reduction.Stubborn, Reduction.Auto]).Select(reduction => Way.Check(Engine.Bdd, reduction)),
    ];

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_row_has_its_count_and_verdicts(bool isLarge)
    {
        Skip.If(isLarge && Environment.GetEnvironmentVariable("EXCHECK_SLOW") is null, "set EXCHECK_SLOW=1 for the large rows");
        using var expected = JsonDocument.Parse(File.ReadAllText(Paths.Shared("cases/data/expected.json")));
        JsonElement[] rows = [.. expected.RootElement.EnumerateArray().Where(row => (States(row) > MostQuickStates) == isLarge)];
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string[] constants = [.. row.GetProperty("defines").EnumerateObject().Select(constant => $"{constant.Name}={constant.Value.GetRawText()}")];
            var model = new LoadedModel(Iis.File(File.ReadAllText(Paths.Shared($"cases/data/{row.GetProperty("file")}")), constants));
            Verdict[] verdicts = [.. row.GetProperty("verdicts").EnumerateArray().Select(holds => holds.GetBoolean() ? Verdict.Holds : Verdict.Fails)];

            Assert.All([Way.Unreduced, Way.Diagrams], way =>
            {
                Exploration found = Checker.Explore(model, way.Options);
                Assert.Equal((States(row), row.GetProperty("deadlock").GetBoolean()), ((int)found.States, found.Deadlocks > 0));
            });
            Assert.All(Ways, way => Assert.Equal(verdicts, way.Run(model).Select(runs => runs[0].Verdict)));
        });
    }

    private static int States(JsonElement row) => int.Parse(row.GetProperty("states").GetString()!, System.Globalization.CultureInfo.InvariantCulture);
}
