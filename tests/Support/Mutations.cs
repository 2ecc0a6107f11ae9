using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests;

/// <summary>Seeded damage to a text, a word or sign at a time.</summary>
internal static partial class Mutations
{
    /// <summary>Fails on any exception but a refusal, and unless both outcomes occur.</summary>
    public static void AreReadOrRefused(string text, Action<string> read, int count = 800)
    {
        int refused = 0;
        foreach (string mutant in Of(text, count))
        {
            Exception? thrown = Record.Exception(() => read(mutant));
            Assert.True(thrown is null or InputException, $"{thrown}\n{mutant}");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, count - 1);
    }

    public static IEnumerable<string> Of(string text, int count)
    {
        string[] pieces = [.. Piece().Matches(text).Select(match => match.Value)];
        for (int seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            List<string> mutant = [.. pieces];
            for (int changes = random.Next(1, 3); changes > 0; changes--)
            {
                int at = random.Next(mutant.Count);
                bool isWord = char.IsLetterOrDigit(mutant[at][0]);
                string[] alike = Array.FindAll(pieces, piece => char.IsLetterOrDigit(piece[0]) == isWord);
                mutant[at] = random.Next(8) switch
                {
                    0 => " ",
                    1 => mutant[at] + pieces[random.Next(pieces.Length)],
                    2 => random.GetItems(["0 ", "-1 ", "2147483647 ", "99999999999999999999 ", "é", "\"", "("], 1)[0],
                    _ => alike[random.Next(alike.Length)],
                };
            }

            yield return string.Concat(random.Next(20) == 0 ? mutant.Take(random.Next(mutant.Count)) : mutant);
        }
    }

    [GeneratedRegex(@"(\w+|\S)\s*")]
    private static partial Regex Piece();
}
