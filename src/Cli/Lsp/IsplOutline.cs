using ExplicitCheck.Formats.Ispl;

namespace ExplicitCheck.Cli.Lsp;

/// <summary>The outline of an ISPL file. The parser stops at a mistake, so this goes by the section that each word stands in.</summary>
internal sealed class IsplOutline : Outline
{
    private static readonly HashSet<string> Sections =
        ["Agent", "Obsvars", "Lobsvars", "Vars", "RedStates", "Actions", "Protocol", "Evolution", "Evaluation", "InitStates", "Groups", "Fairness", "Formulae"];

    private readonly List<Context> contexts = [];

    public IsplOutline(SourceText source)
    {
        Words.AddRange(IsplLexer.Split(source).SkipLast(1).Select(lexeme =>
            new Word(lexeme.Text, new(lexeme.Position.Offset, lexeme.End), lexeme.Kind == LexemeKind.Name || lexeme.Is(AgentSyntax.Environment))));
        var context = new Context(null, "", IsInBraces: false, LineStart: 0);
        for (int i = 0; i < Words.Count; i++)
        {
            contexts.Add(context = After(i, context));
        }

        int lineEnd = source.Text.Length;
        for (int i = Words.Count - 1; i >= 0; i--)
        {
            lineEnd = TextOf(i) == ";" ? Words[i].Place.End : lineEnd;
            if (Words[i].IsName && Declared(i) is SymbolKind kind)
            {
                Stretch line = kind == SymbolKind.Agent
                    ? new(Words[i - 1].Place.Start, Words[i].Place.End)
                    : new(Words[contexts[i].LineStart].Place.Start, lineEnd);
                Symbols.Add(new(Words[i], kind, line, Stretch.Everywhere, kind == SymbolKind.Agent ? null : contexts[i].Agent));
            }
        }

        Symbols.Reverse();
    }

    public override IReadOnlyDictionary<string, string> Keywords => Glossary.Ispl;

    public override string CommentMark => "--";

    private IEnumerable<Symbol> Agents => Members(null, SymbolKind.Agent);

    protected override IEnumerable<Symbol> Candidates(int offset, int before)
    {
        Context? context = before < 0 ? null : contexts[before];
        return (TextOf(before - 1), TextOf(before), context?.Section) switch
        {
            (var owner, ".", _) => Members(owner, SymbolKind.Variable),
            ("Action", "=", _) => Members(TextOf(before - 2) == "." ? TextOf(before - 3) : context!.Agent, SymbolKind.Action),
            (_, _, "Protocol") when context!.IsInBraces => Members(context.Agent, SymbolKind.Action),
            (_, _, "Lobsvars") => Members(AgentSyntax.Environment, SymbolKind.Variable),
            ("K" or "O", "(", _) or (_, _, "Groups") => Agents,
            ("GK" or "GCK" or "DK", "(", _) or (_, "<", "Formulae") => Members(null, SymbolKind.Group).Reverse(),
            (_, _, "Formulae" or "Fairness") => Members(null, SymbolKind.Definition).Reverse().Concat(Agents),
            (_, _, "RedStates" or "Protocol" or "Evolution" or "Evaluation" or "InitStates") when TextOf(before + 2) == "." => Agents,
            (_, _, "RedStates" or "Protocol" or "Evolution" or "Evaluation" or "InitStates") =>
                [.. Values(before, context!.Agent), .. Members(context.Agent, SymbolKind.Variable), .. Agents],
            _ => [],
        };
    }

    /// <summary>After <c>variable =</c>, the values of that variable; elsewhere all.</summary>
    private IEnumerable<Symbol> Values(int before, string? agent)
    {
        Symbol? compared = TextOf(before) is "=" or "<>" or "!="
            ? Members(TextOf(before - 2) == "." ? TextOf(before - 3) : agent, SymbolKind.Variable)
                .FirstOrDefault(variable => variable.Name.Text == TextOf(before - 1))
            : null;
        return Symbols.Where(symbol => symbol.Kind == SymbolKind.Value && (compared is null || symbol.Declaration == compared.Declaration));
    }

    private Context After(int index, Context context) => TextOf(index) switch
    {
        var word when Sections.Contains(word) && TextOf(index - 1) == "end" => new(word == "Agent" ? null : context.Agent, "", false, index + 1),
        var word when Sections.Contains(word) && TextOf(index - 1) != "." => new(
            word == "Agent" ? TextOf(index + 1) : word is "Evaluation" or "InitStates" or "Groups" or "Fairness" or "Formulae" ? null : context.Agent,
            word,
            IsInBraces: false,
            TextOf(index + 1) switch { "=" => index, ":" => index + 2, _ => index + 1 }),
        "{" or "}" => context with { IsInBraces = TextOf(index) == "{" },
        ";" => context with { IsInBraces = false, LineStart = index + 1 },
        _ => context,
    };

    private SymbolKind? Declared(int index) => (contexts[index].Section, contexts[index].IsInBraces, TextOf(index + 1)) switch
    {
        ("Agent", _, _) when TextOf(index - 1) == "Agent" => SymbolKind.Agent,
        ("Vars" or "Obsvars", true, _) => SymbolKind.Value,
        ("Vars" or "Obsvars", _, ":") => SymbolKind.Variable,
        ("Actions", true, _) => SymbolKind.Action,
        ("Evaluation", _, "if") => SymbolKind.Definition,
        ("Groups", false, "=") => SymbolKind.Group,
        _ => null,
    };

    /// <summary>Where the text stands just after a word. A line is what a semicolon ends, and its start is a word's index.</summary>
    private sealed record Context(string? Agent, string Section, bool IsInBraces, int LineStart);
}
