using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Cli;

public class TutorialTests
{
    [SkippableFact]
    public void The_tutorial_does_what_it_says() => Follow("tutorial.md", [1, 1, 0, 0, 0, 0, 1], ["bridge.html", "bridge.iis"]);

    [SkippableFact]
    public void The_tutorial_on_suites_does_what_it_says() => Follow("suite-tutorial.md", [0, 1, 0, 3, 3, 1, 0], ["call.iis", "results.xml"]);

    /// <summary>
    /// An <c>iis</c> block is saved as the first of the files that is a model, a <c>diff</c> is applied to it, and a <c>console</c> block is
    /// run. In output, <c>...</c> stands for any text.
    /// </summary>
    private static void Follow(string page, int[] exitCodes, string[] files)
    {
        using var scratch = new Scratch();
        string model = files.First(file => file.EndsWith(".iis", StringComparison.Ordinal));
        List<int> codes = [];
        foreach (Match block in Regex.Matches(File.ReadAllText(Path.Combine(Paths.Root, "docs", "using", page)), "```(\\w+)\n(.*?)```",
            RegexOptions.Singleline))
        {
            string text = block.Groups[2].Value;
            switch (block.Groups[1].Value)
            {
                case "iis":
                    scratch.Write(model, text);
                    break;
                case "diff":
                    Assert.Contains(Side(text, '-'), scratch.Read(model));
                    scratch.Write(model, scratch.Read(model).Replace(Side(text, '-'), Side(text, '+'), StringComparison.Ordinal));
                    break;
                case "yaml":
                    break;
                default:
                    string[] parts = text.Split('\n', 2);
                    Outcome outcome = scratch.Shell($"{parts[0].TrimStart('$')} 2>&1");
                    Assert.Matches($"(?s)^{string.Join(".*", parts[1].Split("...").Select(part => Regex.Escape(Words(part))))}$", Words(outcome.Output));
                    codes.Add(outcome.Code);
                    break;
            }
        }

        Assert.Equal(exitCodes, codes);
        Assert.Equal(files, scratch.Files);
    }

    private static string Side(string diff, char sign) => string.Concat(diff.Split('\n').Where(line => line.StartsWith(sign)).Select(line => line[1..] + "\n"));

    /// <summary>Without the layout and the guides of a tree, which the tutorial leaves out.</summary>
    private static string Words(string text) => Regex.Replace(text, @"[\s│]+", " ").Trim();
}
