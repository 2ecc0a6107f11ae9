using ExplicitCheck.Models;
using ExplicitCheck.Formats.Ispl;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Ispl;

public class IsplAgreementTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("EXCHECK_ISPL_SEEDS"), out int seeds) ? seeds : 120;

    /// <summary>The plain twin judges the translation and ATL. The reference checker judges LTL and CTL*, which the twin lacks.</summary>
    [Fact]
    public void BothEnginesAgreeWithThePlainReadingOfRandomFiles()
    {
        string verdicts = "";
        int withDeadlocks = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            string text = RandomIspl.Text(seed);
            var file = (IsplFile)ModelReader.Read(new SourceText("random.ispl", text), new ReadOptions());
            var steps = new PlainSteps(file.Syntax);
            var logic = new PlainLogic(file.Syntax, steps);
            var reference = new ReferenceChecker(file.Model);
            string expected = IsplCorpus.Letters(file.Syntax.Specs.Zip(file.Model.Specs, (syntax, spec) =>
                syntax.Logic == Formats.Ispl.Logic.Ctl ? logic.Holds(syntax.Formula) : reference.Holds(spec.Formula)));
            Agree("the reference checker", IsplCorpus.Letters(file.Model.Specs.Select((spec, i) =>
                spec.Formula.Descendants().OfType<Coalition>().Any() ? expected[i] == 'T' : reference.Holds(spec.Formula))), reference.Space.Count);
            foreach (Engine engine in (Engine[])[Engine.Explicit, Engine.Bdd])
            {
                Agree($"{engine}", IsplCorpus.Verdicts(new LoadedModel(file), engine), IsplCorpus.States(new LoadedModel(file), engine));
            }

            verdicts += expected;
            withDeadlocks += reference.Space.Deadlocks > 0 ? 1 : 0;

            void Agree(string who, string found, long states) => Assert.True(
                found == expected && states == steps.States.Count,
                $"Seed {seed}: {who} gives {found} on {states} states, not {expected} on {steps.States.Count}.\n{text}");
        }

        Assert.InRange(verdicts.Count(letter => letter == 'T'), verdicts.Length / 4, verdicts.Length * 3 / 4);
        Assert.InRange(withDeadlocks, Seeds / 10, Seeds * 9 / 10);
    }

    [Fact]
    public void PlainCoalitionsUnderFairnessAgreeWithThePlainReading()
    {
        int changed = 0;
        for (int seed = 0; seed < Math.Max(360, Seeds); seed++)
        {
            var source = new SourceText("random.ispl", RandomIspl.Text(seed));
            var file = (IsplFile)ModelReader.Read(source, new ReadOptions { HasPlainCoalitions = true });
            int[] strategic =
                [.. Enumerable.Range(0, file.Model.Specs.Count).Where(i => file.Model.Specs[i].Formula.Descendants().Any(part => part is Coalition))];
            if (file.Model.Fairness.IsEmpty || strategic.Length == 0)
            {
                continue;
            }

            var steps = new PlainSteps(file.Syntax);
            string Expected(PlainLogic logic) => IsplCorpus.Letters(strategic.Select(i => logic.Holds(file.Syntax.Specs[i].Formula)));
            string expected = Expected(new PlainLogic(file.Syntax, steps) { HasPlainCoalitions = true });
            var loaded = new LoadedModel(file, file.Model with { Specs = [.. strategic.Select(i => file.Model.Specs[i])] });
            Assert.Equal((seed, expected), (seed, IsplCorpus.Verdicts(loaded, seed % 2 == 0 ? Engine.Explicit : Engine.Bdd)));
            changed += expected == Expected(new PlainLogic(file.Syntax, steps)) ? 0 : 1;
        }

        Assert.NotEqual(0, changed);
    }
}
