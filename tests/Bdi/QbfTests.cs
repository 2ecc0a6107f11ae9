namespace ExplicitCheck.Tests.Bdi;

public class QbfTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void A_quantified_formula_is_true_exactly_if_its_translation_holds(int variables)
    {
        LoadedModel model =
            LoadedModel.Load(Paths.Example("bdi/qbf.iis"), new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = $"{variables}" } });
        Assert.Equal(variables * ((2 << variables) - 1), Checker.Explore(model).States);

        var random = new Random(variables);
        HashSet<bool> outcomes = [];
        for (int round = 0; round < 30; round++)
        {
            bool[] isUniversal = [.. Enumerable.Range(0, variables).Select(_ => random.Next(2) == 0)];
            (string text, Func<int, bool> matrix) = Matrix(random, variables, depth: 3);
            bool truth = IsTrue(isUniversal, matrix, next: 0, values: 0);
            outcomes.Add(truth);
            Engines.AssertVerdict(model, string.Concat(isUniversal.Select(universal => universal ? "AX " : "EX ")) + text, truth);
        }

        Assert.Equal(2, outcomes.Count);
    }

    /// <summary>A random Boolean formula, as text and as a function of the bits of a number.</summary>
    private static (string Text, Func<int, bool> Value) Matrix(Random random, int variables, int depth)
    {
        bool flag = random.Next(2) == 0;
        if (depth == 0)
        {
            int variable = random.Next(variables);
            return ($"{(flag ? "" : "!")}x({variable + 1})", values => ((values >> variable & 1) == 1) == flag);
        }

        var (left, right) = (Matrix(random, variables, depth - 1), Matrix(random, variables, depth - 1));
        return ($"({left.Text} {(flag ? "&&" : "||")} {right.Text})", values =>
            flag ? left.Value(values) && right.Value(values) : left.Value(values) || right.Value(values));
    }

    private static bool IsTrue(bool[] isUniversal, Func<int, bool> matrix, int next, int values)
    {
        if (next == isUniversal.Length)
        {
            return matrix(values);
        }

        bool ifFalse = IsTrue(isUniversal, matrix, next + 1, values), ifTrue = IsTrue(isUniversal, matrix, next + 1, values | (1 << next));
        return isUniversal[next] ? ifFalse && ifTrue : ifFalse || ifTrue;
    }
}
