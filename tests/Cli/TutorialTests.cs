using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Cli;

public class TutorialTests
{
    private const string Model = "bridge.iis";

    /// <summary>An <c>iis</c> block is saved, a <c>diff</c> is applied to it, and a <c>console</c> block is run. In output, <c>...</c> stands for any text.</summary>
    [SkippableFact]
    public void The_tutorial_does_what_it_says()
    {
        using var scratch = new Scratch();
        List<int> codes = [];
        foreach (Match block in Regex.Matches(File.ReadAllText(Path.Combine(Paths.Root, "docs", "using", "tutorial.md")), "```(\\w+)\n(.*?)```",
            RegexOptions.Singleline))
        {
            string text = block.Groups[2].Value;
            switch (block.Groups[1].Value)
            {
                case "iis":
                    scratch.Write(Model, text);
                    break;
                case "diff":
                    Assert.Contains(Side(text, '-'), scratch.Read(Model));
                    scratch.Write(Model, scratch.Read(Model).Replace(Side(text, '-'), Side(text, '+'), StringComparison.Ordinal));
                    break;
                default:
                    string[] parts = text.Split('\n', 2);
                    Outcome outcome = scratch.Shell($"{parts[0].TrimStart('$')} 2>&1");
                    Assert.Matches($"(?s)^{string.Join(".*", parts[1].Split("...").Select(part => Regex.Escape(Words(part))))}$", Words(outcome.Output));
                    codes.Add(outcome.Code);
                    break;
            }
        }

        Assert.Equal([1, 1, 0, 0, 0, 0, 1], codes);
        Assert.Equal(["bridge.html", Model], scratch.Files);
    }

    private static string Side(string diff, char sign) => string.Concat(diff.Split('\n').Where(line => line.StartsWith(sign)).Select(line => line[1..] + "\n"));

    /// <summary>Without the layout and the guides of a tree, which the tutorial leaves out.</summary>
    private static string Words(string text) => Regex.Replace(text, @"[\s│]+", " ").Trim();
}
