namespace ExplicitCheck.Cli.Lsp;

/// <summary>The numbers are the protocol's kinds of completion item, which choose an icon.</summary>
internal enum SymbolKind
{
    Action = 2,
    Definition = 3,
    Variable = 5,
    Binder = 6,
    Agent = 7,
    World = 8,
    Group = 9,
    Spec = 10,
    Field = 12,
    Type = 13,
    Keyword = 14,
    Block = 15,
    Value = 20,
    Constant = 21,
}

/// <summary>A stretch of a document, with both ends counted in, since a cursor may touch either.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public static Stretch Everywhere => new(0, int.MaxValue);

    public static Stretch Nowhere => new(-1, -1);

    public int Length => End - Start;

    public bool Touches(int offset) => Start <= offset && offset <= End;
}

/// <summary>A name, a keyword or a sign.</summary>
internal sealed record Word(string Text, Stretch Place, bool IsName);

/// <param name="Name">Where it is declared.</param>
/// <param name="Kind">What it names.</param>
/// <param name="Declaration">The text that a hover shows.</param>
/// <param name="Scope">Where the name alone refers to it.</param>
/// <param name="Agent">The agent whose declaration holds it, if any.</param>
internal sealed record Symbol(Word Name, SymbolKind Kind, Stretch Declaration, Stretch Scope, string? Agent = null)
{
    /// <summary>The imported file that declares it; null for the document's own.</summary>
    public Document? Home { get; init; }
}

/// <summary>What a document declares, and what a name means where. It is made from any text, however broken.</summary>
internal abstract class Outline
{
    /// <summary>Each with a sentence for a hover, or with nothing if it needs none.</summary>
    public abstract IReadOnlyDictionary<string, string> Keywords { get; }

    /// <summary>What starts a comment that runs to the end of its line.</summary>
    public abstract string CommentMark { get; }

    /// <summary>The paths of imported files, as they are written.</summary>
    public List<string> Imports { get; } = [];

    protected List<Word> Words { get; } = [];

    protected List<Symbol> Symbols { get; } = [];

    /// <summary>The word under a cursor. Between a word and a sign, it is the word.</summary>
    public Word? WordAt(int offset) => Words.Find(word => word.Place.Touches(offset) && IsSpelled(word));

    public Symbol? Resolve(Word word) => !word.IsName ? null
        : Symbols.Find(symbol => symbol.Home is null && symbol.Name.Place == word.Place)
            ?? Candidates(word.Place.Start).FirstOrDefault(symbol => symbol.Name.Text == word.Text);

    /// <summary>Takes in what an imported file declares. The members of its agents are then found after a dot.</summary>
    public void Adopt(Outline imported, Document home) => Symbols.AddRange(imported.Symbols.Select(symbol =>
        symbol with { Home = home, Scope = symbol.Scope == Stretch.Everywhere ? symbol.Scope : Stretch.Nowhere }));

    /// <summary>What a name that starts here may mean, the innermost first.</summary>
    public IEnumerable<Symbol> Candidates(int offset) => Candidates(offset, IndexBefore(offset));

    public bool FollowsDot(int offset) => TextOf(IndexBefore(offset)) == ".";

    public virtual string Spelling(string name) => name;

    /// <param name="offset">Where the name starts.</param>
    /// <param name="before">The index of the last word before that.</param>
    protected abstract IEnumerable<Symbol> Candidates(int offset, int before);

    protected string TextOf(int index) => index >= 0 && index < Words.Count ? Words[index].Text : "";

    protected IEnumerable<Symbol> InScope(int offset) => Symbols.Where(symbol => symbol.Scope.Touches(offset)).OrderBy(symbol => symbol.Scope.Length);

    protected IEnumerable<Symbol> Members(string? agent, SymbolKind kind) => Symbols.Where(symbol => symbol.Kind == kind && symbol.Agent == agent);

    private static bool IsSpelled(Word word) => word.IsName || (word.Text is [var first, ..] && char.IsLetter(first));

    private int IndexBefore(int offset) => Words.FindLastIndex(word => word.Place.End <= offset);
}
