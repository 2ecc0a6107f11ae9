using System.Globalization;
using System.Numerics;

namespace ExplicitCheck.Cli;

/// <summary>Numbers as people like to read them.</summary>
internal static class Figures
{
    private const int MostDigitsInTable = 15;

    public static string Count(BigInteger count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Exact up to a width that suits a table; beyond that, three digits and a power of ten.</summary>
    public static string ShortCount(BigInteger count)
    {
        string digits = count.ToString(CultureInfo.InvariantCulture);
        return digits.Length <= MostDigitsInTable ? Count(count) : $"{digits[0]}.{digits[1..3]}e{digits.Length - 1}";
    }

    public static string Counted(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>How many times as large the whole is as the part.</summary>
    public static string Factor(BigInteger whole, BigInteger part)
    {
        BigInteger tenths = ((20 * whole) + part) / (2 * part);
        return tenths < 1000 ? $"{tenths / 10}.{tenths % 10}x" : $"{ShortCount((tenths + 5) / 10)}x";
    }

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 0.001 => "<1 ms",
        < 1 => $"{(int)time.TotalMilliseconds} ms",
        < 100 => Fixed(time.TotalSeconds, "0.00") + " s",
        _ => Clock(time),
    };

    public static string Clock(TimeSpan time) =>
        time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}" : $"{time.Minutes}:{time.Seconds:00}";

    public static string Bytes(long bytes) => bytes < 1L << 30 ? $"{bytes >> 20} MB" : Fixed(bytes / (double)(1L << 30), "0.0") + " GB";

    public static string Rate(double perSecond) => perSecond switch
    {
        >= 1e6 => Fixed(perSecond / 1e6, "0.0") + "M/s",
        >= 1e3 => Fixed(perSecond / 1e3, "0") + "k/s",
        _ => Fixed(perSecond, "0") + "/s",
    };

    private static string Fixed(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
