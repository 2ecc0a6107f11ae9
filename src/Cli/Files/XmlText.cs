using System.Xml;

namespace ExplicitCheck.Cli;

internal static class XmlText
{
    /// <summary>XML has no way to write most control characters, so they are replaced.</summary>
    public static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));
}
