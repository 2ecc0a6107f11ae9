namespace ExplicitCheck.Tests.Agreement;

/// <summary>Every engine and reduction against a reference that shares no code with them, on random <c>.iis</c> texts.</summary>
public class InterleavedTests
{
    private const int SeedsPerFamily = 100;

    public static TheoryData<string> Families => [.. Family.All.Concat(Family.Structured).Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Every_way_of_checking_agrees_with_the_reference(string name)
    {
        var findings = new Findings();
        List<Trial> trials = [];
        bool isStructured = Family.Structured.Contains(Family.Named(name));
        foreach (int seed in Seeds.Take(isStructured ? Family.StructuredSeeds : SeedsPerFamily))
        {
            var sample = RandomCase.From(Family.Named(name), seed);
            var trial = Trial.Of(sample);
            var counting = new CheckOptions { Engine = seed % 2 == 0 ? Engine.Explicit : Engine.Bdd };
            findings.Try(seed, $"explore --engine {counting.Engine}", sample.Text, trial, one => one.Explore(counting), Trial.TryRead);
            foreach (Way way in (Way[])[Way.Compare, Way.Others[seed % Way.Others.Count]])
            {
                findings.Try(seed, way.Name, sample.Text, trial, one => one.Check(way), Trial.TryRead);
            }

            trials.AddRange(trial.HasFault || trials.Count >= SeedsPerFamily ? [] : [trial]);
        }

        findings.AssertNone();
        if (Seeds.AreMany && !isStructured)
        {
            Assert.All([Reduction.Ample, Reduction.Stubborn], kind => Assert.InRange(trials.Average(trial => RemovesStates(trial, kind) ? 1 : 0), 0.5, 1));
        }
    }

    /// <summary>In a space of this size threads share a level, and a search pauses to look for a counterexample.</summary>
    [Fact]
    public void Large_searches_agree_with_the_reference()
    {
        var findings = new Findings();
        Reduction[] reductions = [Reduction.None, Reduction.Ample, Reduction.Stubborn, Reduction.Auto];
        foreach (int seed in Seeds.Take(24))
        {
            var sample = RandomCase.From(Family.All[seed % Family.All.Count], seed);
            Way way = Way.Check(Engine.Explicit, reductions[(seed + (seed / Family.All.Count)) % reductions.Length], threads: 2);
            string? Check(Trial trial) => trial.Explore(way.Options!) ?? trial.Check(way);
            findings.Try(seed, $"with an idle variable, {way.Name}", sample.Text, Enlarged(sample.Text)!, Check, Enlarged);
        }

        findings.AssertNone();
    }

    [Fact]
    public void A_fault_that_gives_way_to_an_urgent_event_still_comes_with_its_run()
    {
        Trial trial = Trial.TryRead("""
            var shared : 0..2 = 0;
            agent S { var spare : 0..1; action spill when shared >= 1 { spare = 2; } }
            agent P { var at : 0..3; action raise when at != 1 { at = 1; shared = 1; } action leave when at == 1 { at = 2; } }
            spec any: true;
            """)!;

        Assert.True(trial.HasFault);
        Assert.Null(trial.Check(Way.Check(Engine.Bdd, Reduction.Ample)));
    }

    private static Trial? Enlarged(string text) => Trial.TryRead(text)?.Enlarged(text, states: 40_000);

    private static bool RemovesStates(Trial trial, Reduction kind) =>
        trial.Agreed.Exists(agreed => agreed.Run.Reduction == kind && !Trial.StoppedEarly(agreed.Run) && agreed.Run.States < trial.Size.States);
}
