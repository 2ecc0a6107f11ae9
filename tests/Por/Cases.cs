using System.Globalization;

namespace ExplicitCheck.Tests.Por;

/// <summary>Short ways to load a model and to check it with a reduction.</summary>
internal static class Cases
{
    public static IReadOnlyList<Reduction> Reductions { get; } = [Reduction.Ample, Reduction.Stubborn, Reduction.Auto];

    /// <summary>One spec of a model in examples/conditions.</summary>
    public static LoadedModel Small(string name, string spec) =>
        LoadedModel.Load(Paths.Example(Path.Combine("conditions", $"{name}.iis"))).WithSpecs([spec]);

    public static LoadedModel Example(string name, int size, string spec) => Sized(File.ReadAllText(Paths.Example($"{name}.iis")), size).WithSpecs([spec]);

    public static LoadedModel Sized(string text, int size) =>
        LoadedModel.Parse(
            text, options: new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = size.ToString(CultureInfo.InvariantCulture) } });

    public static CheckOptions Options(
        Reduction reduction, bool audit = false) => new() { Engine = Engine.Explicit, Reduction = reduction, Audit = audit, Threads = 1 };

    public static RunResult Check(this LoadedModel model, Reduction reduction, bool audit = false) => Checker.Check(model, Options(reduction, audit))
        .Single().Run;
}
