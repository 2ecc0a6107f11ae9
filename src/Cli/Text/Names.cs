namespace ExplicitCheck.Cli;

/// <summary>The words for verdicts, engines and reductions, which are the same in options, text and JSON.</summary>
internal static class Names
{
    // In the order of the enumerations.
    private static readonly string[] Verdicts = ["unknown", "holds", "fails"];
    private static readonly string[] Engines = ["auto", "explicit", "bdd"];
    private static readonly string[] Reductions = ["auto", "none", "ample", "stubborn", "goal"];
    private static readonly string[] BddStrategies = ["sequential", "semi", "simple", "merge", "full"];

    public static string Of(Verdict verdict) => Verdicts[(int)verdict];

    public static string Of(Engine engine) => Engines[(int)engine];

    public static string Of(Reduction reduction) => Reductions[(int)reduction];

    public static string Of(Severity severity) => severity == Severity.Error ? "error" : "warning";

    public static Engine ReadEngine(string option, string text) => (Engine)OptionValues.Choice(option, text, Engines);

    public static BddStrategy ReadStrategy(string option, string text) => (BddStrategy)OptionValues.Choice(option, text, BddStrategies);

    public static Waiver ReadWaiver(string option, string text) =>
        Waiver.All[OptionValues.Choice(option, text, [.. Waiver.All.Select(waiver => waiver.Name)])];

    /// <summary>The goal-directed reduction follows from a formula's shape, so only auto picks it.</summary>
    public static Reduction ReadReduction(string option, string text) =>
        (Reduction)OptionValues.Choice(option, text, Reductions[..(int)Reduction.Goal]);
}
