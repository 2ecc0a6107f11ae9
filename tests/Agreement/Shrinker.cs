using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Makes an <c>.iis</c> text smaller while it still shows a problem.</summary>
internal static class Shrinker
{
    private static readonly string[] Unchanged =
        ["block", "list", "optional", "binder", "range", "enumeration", "literal", "field", "every", "name", "number", "true", "false", "."];

    /// <param name="showsProblem">Is also given texts that are no models.</param>
    public static string Shrink(string text, Func<string, bool> showsProblem)
    {
        for (string before = ""; text != before;)
        {
            before = text;

            // Going on from the same place in the list saves trying the failed edits again after each success.
            List<string> candidates = Candidates(text);
            for (int i = 0; i < candidates.Count; i++)
            {
                if (IsParsed(candidates[i]) && showsProblem(candidates[i]))
                {
                    text = candidates[i--];
                    candidates = Candidates(text);
                }
            }
        }

        return string.Join('\n', text.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line))) + "\n";
    }

    private static bool IsParsed(string text)
    {
        try
        {
            TreeParser.File(text);
            return true;
        }
        catch (MalformedException)
        {
            return false;
        }
    }

    private static List<string> Candidates(string text)
    {
        Tree file = TreeParser.File(text);
        List<Tree> items = [.. file.Descendants.Where(tree => tree.Kind == "block").SelectMany(block => block.Children)];
        IEnumerable<(Tree Part, string Replacement)> edits = items.OrderBy(item => item.Kind != "spec")
            .Concat(file.Descendants.Where(tree => tree.Kind == "optional"))
            .Select(item => (item, ""))
            .Concat(
                from part in file.Descendants
                where !Unchanged.Contains(part.Kind) && !items.Contains(part)
                from replacement in part.Children.Select(child => text[child.Span]).Concat(["true", "false", "0"])
                select (part, replacement));
        return [.. edits.Where(edit => edit.Replacement.Length < text[edit.Part.Span].Length)
            .Select(edit => text[..edit.Part.Span.Start] + edit.Replacement + text[edit.Part.Span.End..])];
    }
}
