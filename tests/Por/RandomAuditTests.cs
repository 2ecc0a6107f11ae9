using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Por;

/// <summary>An audit sees a wrong set even where the verdict happens to survive it.</summary>
public class RandomAuditTests
{
    /// <summary>Keeps these cases apart from those of the other random tests.</summary>
    private const int FirstSeed = 1_000_000;

    public static TheoryData<string> Families => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Every_reduced_set_of_a_random_model_passes_the_audit(string family) => Assert.All(Seeds.Take(12), seed =>
    {
        RandomCase sample = RandomCase.From(Family.Named(family), FirstSeed + seed);
        bool faults = sample.Reference.Fault is not null || sample.Specs.Any(spec => spec.Holds is null);
        string expected = faults ? "fault" : string.Join(' ', sample.Specs.Select(spec => spec.Holds == true ? Verdict.Holds : Verdict.Fails));
        LoadedModel model = LoadedModel.Parse(sample.Text);
        foreach (Reduction reduction in Cases.Reductions)
        {
            string actual = Outcome(model, reduction);
            Assert.True(expected == actual, $"{reduction}: expected {expected}, got {actual}\n{sample.Text}");
        }
    });

    private static string Outcome(LoadedModel model, Reduction reduction)
    {
        try
        {
            return string.Join(' ', Checker.Check(model, Cases.Options(reduction, audit: true)).Select(spec => spec.Run.Verdict));
        }
        catch (ModelFaultException)
        {
            return "fault";
        }
        catch (InternalErrorException breach)
        {
            return breach.Message;
        }
    }
}
