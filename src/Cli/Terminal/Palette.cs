using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>The styles in use. They keep to the standard colours, which follow the user's theme.</summary>
internal static class Palette
{
    public static readonly Style Strong = new(decoration: Decoration.Bold);
    public static readonly Style Faint = new(decoration: Decoration.Dim);
    public static readonly Style Good = new(Color.Green, decoration: Decoration.Bold);
    public static readonly Style Bad = new(Color.Red, decoration: Decoration.Bold);
    public static readonly Style Doubtful = new(Color.Olive, decoration: Decoration.Bold);
    public static readonly Style Accent = new(Color.Teal);

    public static Style Of(Verdict verdict) => verdict switch
    {
        Verdict.Holds => Good,
        Verdict.Fails => Bad,
        _ => Doubtful,
    };
}
