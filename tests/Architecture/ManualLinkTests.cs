using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Architecture;

public partial class ManualLinkTests
{
    private static readonly string Readme = Path.Combine(Paths.Root, "README.md");
    private static readonly string[] Pages = Directory.GetFiles(Path.Combine(Paths.Root, "docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.All(Pages.Append(Readme).SelectMany(LinksOf), link =>
        Assert.True(Path.Exists(link.File) && (link.Heading == "" || HeadingsOf(link.File).Contains(link.Heading)), $"{link}"));

    [Fact]
    public void The_readme_lists_every_page() => Assert.Empty(Pages.Except(LinksOf(Readme).Select(link => link.File)));

    private static IEnumerable<(string Page, string File, string Heading)> LinksOf(string page) =>
        from match in Link().Matches(File.ReadAllText(page))
        let target = match.Groups[1].Value
        select (page, target == "" ? page : Path.GetFullPath(target, Path.GetDirectoryName(page)!), match.Groups[2].Value);

    private static IEnumerable<string> HeadingsOf(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line =>
            string.Concat(line.TrimStart('#', ' ').Where(sign => char.IsLetterOrDigit(sign) || sign is ' ' or '-')).Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\(([\w./-]*\.\w+|)(?:#([\w-]+))?\)")]
    private static partial Regex Link();
}
