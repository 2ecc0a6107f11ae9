using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Both engines against the reference on random ISPL models. Here the reference shares the reader and the interpreter with them.</summary>
public class SynchronousTests
{
    private const string FileName = "model.ispl";

    [Fact]
    public void Both_engines_agree_with_the_reference()
    {
        var findings = new Findings();
        List<bool?> verdicts = [];
        foreach (int seed in Seeds.Take(120))
        {
            (string text, Trial trial) = Draw(new Dice(seed));
            var counting = new CheckOptions { Engine = seed % 2 == 0 ? Engine.Explicit : Engine.Bdd };
            findings.Try(seed, $"explore --engine {counting.Engine}", text, trial, one => one.Explore(counting));
            foreach (Way way in (Way[])[Way.Unreduced, Way.Check(Engine.Bdd, Reduction.None, threads: 1 + (seed / 2 % 2))])
            {
                findings.Try(seed, way.Name, text, trial, one => one.Check(way));
            }

            verdicts.AddRange(trial.Verdicts);
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || verdicts.Average(holds => holds == true ? 1 : 0) is > 0.3 and < 0.7);
    }

    private static (string Text, Trial Trial) Draw(Dice dice)
    {
        while (true)
        {
            string text = new SynchronousWriter(dice).Write();
            Model model = LoadedModel.Parse(text, FileName).Model;
            try
            {
                if (new ReferenceChecker(model, limit: 100) is { Space.Count: >= 5 } reference)
                {
                    return (text, Trial.Of(text, reference.Space, hasFault: false, model.Specs.Select(spec => (bool?)reference.Holds(spec.Formula)), FileName));
                }
            }
            catch (TooManyStatesException)
            {
                // Draw again.
            }
        }
    }
}
