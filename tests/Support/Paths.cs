namespace ExplicitCheck.Tests;

/// <summary>Where tests find their files.</summary>
internal static class Paths
{
    public static string Root { get; } = FindRoot();

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    /// <summary>A file or folder of the corpus beside the checkout. Skips the calling test where that is absent.</summary>
    public static string Shared(string relativePath)
    {
        string shared = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Skip.IfNot(Directory.Exists(shared), "../shared is absent");
        return Path.Combine(shared, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ExplicitCheck.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
