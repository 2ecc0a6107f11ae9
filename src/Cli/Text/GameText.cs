namespace ExplicitCheck.Cli;

/// <summary>The strategy that settles a game.</summary>
internal static class GameText
{
    public static void Write(Screen screen, GameStrategy strategy, bool holds, bool isVerbose)
    {
        string aim = strategy.Length is int length
            ? $"reaches its goal in at most {length} {(length == 1 ? "step" : "steps")}" : "keeps the other side from its goal";
        RunText.WriteNote(screen, holds ? "strategy" : "refutation",
            $"it {aim}; verified against every reply, in {strategy.Positions:N0} {(strategy.Positions == 1 ? "position" : "positions")}");
        screen.WriteLine();
        screen.WriteLine(RunText.Margin + (strategy.Length is null ? "One play against it:" : "The longest defence:"));
        new TraceText(screen, isVerbose).Write(strategy.Line, RunText.Margin);
    }
}
