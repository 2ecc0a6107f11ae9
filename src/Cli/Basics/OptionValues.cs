using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>Reads the values of options. Each method names the option and what it takes when the text is no good.</summary>
internal static class OptionValues
{
    private const NumberStyles Decimal = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Over thirty years, and far from overflowing a <see cref="TimeSpan"/>.</summary>
    private const double MaximumSeconds = 1e9;

    /// <summary>The index of the text among the choices.</summary>
    public static int Choice(string option, string text, string[] choices)
    {
        int index = Array.FindIndex(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? index : throw Refusal(option, $"{string.Join(", ", choices[..^1])} or {choices[^1]}", text);
    }

    public static int WholeNumber(string option, string text, int lowest, int highest) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= lowest && value <= highest
            ? value
            : throw Refusal(option, $"a whole number from {lowest} to {highest}", text);

    public static TimeSpan Seconds(string option, string text) =>
        double.TryParse(text, Decimal, CultureInfo.InvariantCulture, out double seconds) && seconds > 0 && double.IsFinite(seconds)
            ? TimeSpan.FromSeconds(Math.Min(seconds, MaximumSeconds))
            : throw Refusal(option, "a positive number of seconds", text);

    /// <summary>Bytes, or powers of 1024 with K, M, G or T; "2G", "2GB" and "2 GiB" are the same.</summary>
    public static long Bytes(string option, string text)
    {
        string upper = text.ToUpperInvariant();
        string number = upper.TrimEnd('K', 'M', 'G', 'T', 'I', 'B');
        int power = upper[number.Length..] switch
        {
            "" or "B" => 0,
            [var unit, .. "" or "B" or "IB"] when "KMGT".Contains(unit) => "KMGT".IndexOf(unit) + 1,
            _ => -1,
        };
        return power >= 0
            && double.TryParse(number, Decimal | NumberStyles.AllowTrailingWhite, CultureInfo.InvariantCulture, out double count)
            && count * Math.Pow(1024, power) is >= 1 and < long.MaxValue and var bytes
                ? (long)bytes
                : throw Refusal(option, "a size such as 512M or 2G", text);
    }

    /// <summary>Pairs of the form NAME=VALUE. The last value of a name wins, as with a C compiler.</summary>
    public static Dictionary<string, string> Definitions(string option, IEnumerable<string> texts)
    {
        Dictionary<string, string> definitions = [];
        foreach (string text in texts)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
            {
                throw Refusal(option, "NAME=VALUE, such as N=8", text);
            }

            definitions[name] = value;
        }

        return definitions;
    }

    private static UsageException Refusal(string option, string wanted, string text) => new($"{option} takes {wanted}, not '{text}'");
}
