namespace ExplicitCheck.Tests.Library;

/// <summary>The examples, through the public library.</summary>
internal static class Examples
{
    public static CheckOptions Unreduced { get; } = new() { Engine = Engine.Explicit, Reduction = Reduction.None };

    public static LoadedModel Load(string name, int size) =>
        LoadedModel.Load(Paths.Example($"{name}.iis"), new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = $"{size}" } });

    public static RunResult Check(this LoadedModel model, string formula, CheckOptions? options = null) =>
        Checker.Check(model.WithSpecs([], [formula]), options ?? Unreduced).Single().Run;
}
