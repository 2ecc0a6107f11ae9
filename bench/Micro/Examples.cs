namespace ExplicitCheck.Benchmarks;

internal static class Examples
{
    /// <param name="example">The name of a file in examples/ and a value for its N, such as "tgc 16".</param>
    public static LoadedModel Load(string example)
    {
        string[] words = example.Split(' ');
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(words[0])!);
        return LoadedModel.Parse(reader.ReadToEnd(), options: new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = words[1] } });
    }
}
