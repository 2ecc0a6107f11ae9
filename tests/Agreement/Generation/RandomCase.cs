using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>A random model with its specs, as text, and the reference's answers. A family and a seed always give the same one.</summary>
/// <param name="Model">The text without the specs.</param>
internal sealed record RandomCase(string Model, TextChecker Reference, IReadOnlyList<RandomSpec> Specs)
{
    public const int MostStates = 700;
    private const int LeastStates = 8;
    private const int SpecCount = 6;
    private const int Attempts = 5;

    /// <summary>The specs are named s0, s1 and so on.</summary>
    public string Text => TextOf(Model, Specs.Select(spec => spec.Formula));

    public static string TextOf(string model, IEnumerable<string> formulas) => model + string.Concat(formulas.Select((formula, i) => $"spec s{i}: {formula};\n"));

    public static RandomCase From(Family family, int seed)
    {
        var dice = new Dice(unchecked((seed * 7919) + family.Name.Aggregate(0, (hash, letter) => (hash * 31) + letter)));
        while (true)
        {
            var cast = new Cast(family, dice);
            string text = new ModelWriter(cast).Write();
            if (Explore(text) is { Space.Count: >= LeastStates } reference)
            {
                var careless = new TextChecker(reference.Model, isCareless: true);
                return new RandomCase(text, reference, dice.Several(SpecCount, SpecCount, () => Choose(cast, reference, careless)));
            }
        }
    }

    private static TextChecker? Explore(string text)
    {
        try
        {
            return new TextChecker(new TextModel(text), MostStates);
        }
        catch (TooManyStatesException)
        {
            return null;
        }
    }

    /// <summary>Aims at a verdict drawn beforehand, and prefers a formula that a careless reduction gets wrong.</summary>
    private static RandomSpec Choose(Cast cast, TextChecker reference, TextChecker careless)
    {
        Logic logic = cast.Dice.Pick(cast.Family.Logics);
        bool wanted = cast.Dice.Chance(0.5);
        RandomSpec? best = null;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            string formula = new FormulaWriter(cast, logic).Write().Text;
            Tree tree = TreeParser.Formula(formula);
            bool? holds = reference.Holds(tree);
            if (holds is null || (holds == wanted && careless.Holds(tree) != holds))
            {
                return new RandomSpec(logic, formula, holds, IsDelicate: true);
            }

            best = best?.Holds == wanted ? best : new RandomSpec(logic, formula, holds, IsDelicate: false);
        }

        return best!;
    }
}

/// <param name="Holds">Null if the spec itself has a fault.</param>
/// <param name="IsDelicate">Whether a careless reduction is known to change the answer.</param>
internal sealed record RandomSpec(Logic Logic, string Formula, bool? Holds, bool IsDelicate);
