using System.Globalization;

namespace ExplicitCheck.Formats;

/// <summary>The largest input that a reader accepts. docs/models/limits.md lists these for users.</summary>
internal static class InputLimits
{
    public const int FileBytes = 64 << 20;

    /// <summary>The depth of brackets, operators and blocks, and so of any expression, formula or statement that a reader makes.</summary>
    public const int Nesting = 1_000;

    public const int Agents = 10_000;

    public const int Events = 500_000;

    /// <summary>Scalars: each cell of an array counts.</summary>
    public const int Variables = 100_000;

    public const int StateBits = 1 << 19;

    /// <summary>The steps of expanding binders, loops and definitions, each of which makes about one node of the model.</summary>
    public const int Unrolling = 10_000_000;

    /// <summary>The same steps, within one expression or formula.</summary>
    public const int ExpressionSize = 2_000_000;

    public const int Tokens = 2_000_000;

    /// <summary>The errors that one run reports before it gives up.</summary>
    public const int Errors = 20;

    /// <summary>Refuses a count past its limit.</summary>
    /// <param name="things">What is counted, in the plural, such as "agents" or "levels of nesting".</param>
    public static void Require(long count, long limit, string things, SourcePosition position)
    {
        if (count > limit)
        {
            throw new InputException(Exceeded(limit, things, position));
        }
    }

    public static Diagnostic Exceeded(long limit, string things, SourcePosition position) =>
        position.Error(string.Create(CultureInfo.InvariantCulture, $"this passes the limit of {limit:N0} {things}"));
}
