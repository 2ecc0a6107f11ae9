namespace ExplicitCheck.Tests.Architecture;

public class LayoutTests
{
    private const int MostColumns = 160;

    [Fact]
    public void No_line_of_the_product_is_too_long_to_review() => Assert.Empty(
        from file in Directory.GetFiles(Path.Combine(Paths.Root, "src"), "*.cs", SearchOption.AllDirectories)
        where !file.Split(Path.DirectorySeparatorChar).Contains("obj")
        from line in File.ReadLines(file).Index()
        where line.Item.Length > MostColumns
        select $"{Path.GetFileName(file)}:{line.Index + 1}");
}
