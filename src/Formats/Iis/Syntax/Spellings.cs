using System.Text;

namespace ExplicitCheck.Formats.Iis;

/// <summary>The words and signs of the language, and what people write in their place.</summary>
internal static class Spellings
{
    public static IReadOnlySet<string> Keywords { get; } = new HashSet<string>(
        ("const type var def init fairness weak spec agent observes action sync when in if else for bool true false deadlock "
        + "forall exists count sum mu nu K EK DK CK A E F G X U R W AG AF AX EG EF EX").Split(' '));

    /// <summary>Longer ones come first. Some are no part of the language, but are known so that <see cref="Intended"/> can correct them.</summary>
    public static IReadOnlyList<string> Symbols { get; } =
        "<-> <=> === ⟨⟨ ⟩⟩ -> ~> += -= => := == != <= >= << >> && || .. /\\ \\/ ( ) [ ] { } , ; : . ? = < > + - * / % ! & | ~".Split(' ');

    /// <summary>Any text as a name: in backquotes, unless it can do without.</summary>
    public static string Quote(string name) =>
        name.Length > 0 && !char.IsDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') && !Keywords.Contains(name)
            ? name
            : $"`{name}`";

    /// <summary>The standard spelling of a sign as papers print it.</summary>
    public static string? Standard(string sign) => sign switch
    {
        "¬" => "!",
        "∧" => "&&",
        "∨" => "||",
        "→" or "⇒" or "⟶" or "⟹" => "->",
        "↝" or "⇝" or "⤳" => "~>",
        "↔" or "⇔" or "⟷" or "⟺" => "<->",
        "□" or "◻" or "☐" => "G",
        "◇" or "◊" or "⋄" or "♢" => "F",
        "○" or "◯" => "X",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        "−" => "-",
        "⊤" => "true",
        "⊥" => "false",
        "⟨⟨" or "⟪" => "<<",
        "⟩⟩" or "⟫" => ">>",
        _ => null,
    };

    /// <summary>What an operator of another language is called in this one.</summary>
    public static string? Intended(string text) => text switch
    {
        "&" or "/\\" or "and" or "AND" => "&&",
        "|" or "\\/" or "or" or "OR" => "||",
        "~" or "not" or "NOT" => "!",
        "=>" or "implies" => "->",
        "<=>" or "iff" => "<->",
        ":=" => "=",
        "===" => "==",
        "mod" => "%",
        "…" => "..",
        "×" => "*",
        _ => null,
    };

    /// <summary>Why a character cannot stand in a model.</summary>
    public static string Complaint(Rune character) => character.Value switch
    {
        '“' or '”' or '‘' or '’' or '„' or '´' => $"{character} is a curly quote, as word processors write them; remove it, or put a name in `backquotes`",
        '"' or '\'' => $"the language has no quotes like {character}; remove it, or put a name in `backquotes`",
        '–' or '—' or '‐' or '‑' => $"{character} is a typographic dash; write '-'",
        '∀' => "write ∀ as forall(i in lo..hi: ...), or as A for all runs",
        '∃' => "write ∃ as exists(i in lo..hi: ...), or as E for some run",
        '#' => "'#' starts no comment here; write '//'",
        '\uFFFD' => "a character here was lost in decoding; save the file as UTF-8",
        > '\uFF00' and < '\uFF5F' => $"{character} is a full-width character; write '{(char)(character.Value - 0xFEE0)}'",
        > ' ' and < '\u007F' => $"unexpected character '{character}'",
        _ when Rune.IsSymbol(character) || Rune.IsPunctuation(character) => $"unexpected character '{character}' (U+{character.Value:X4})",
        _ => $"unexpected character U+{character.Value:X4}",
    };
}
