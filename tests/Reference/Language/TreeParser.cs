using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Reference;

/// <summary>A second parser for the <c>.iis</c> language, written from its description alone. It trusts its input.</summary>
internal sealed partial class TreeParser
{
    private const int UntilLevel = 4;

    private static readonly string[][] Levels =
        [["<->"], ["->", "~>"], ["||"], ["&&"], ["U", "R", "W"], ["==", "!="], ["<", "<=", ">", ">=", "in", "is"], ["+", "-"], ["*", "/", "%"]];

    private static readonly string[] Prefixes = ["G", "F", "X", "A", "E", "AG", "AF", "AX", "EG", "EF", "EX"];

    private readonly Match[] tokens;
    private int next;

    private TreeParser(string text) => tokens = [.. Token().Matches(text).Where(token => !token.Groups["comment"].Success)];

    public static Tree File(string text)
    {
        var parser = new TreeParser(text);
        return parser.List(parser.Declaration, end: "");
    }

    public static Tree Formula(string text)
    {
        var parser = new TreeParser(text);
        return parser.Then(parser.Expression(), "");
    }

    [GeneratedRegex(@"(?<comment>//[^\n]*|/\*.*?\*/)|`[^`]*`|""[^""]*""|\w+|<->|->|~>|\.\.|&&|\|\||[-+=!<>]=|\S", RegexOptions.Singleline)]
    private static partial Regex Token();

    private Tree Declaration()
    {
        int start = next;
        string keyword = Take();
        return keyword switch
        {
            "import" => Node(start, keyword, Then(Take(), ";").Trim('"')),
            "const" when Peek(1) == "[" => Node(start, "table", Name(), Then(Bracketed(Type), "="), Then(Row(), ";")),
            "const" => Node(start, keyword, Then(Name(), "="), Then(Expression(), ";")),
            "type" => Node(start, keyword, Then(Name(), "="), Then(Type(), ";")),
            "var" => Node(start, keyword, Name(), Then(Bracketed(Dimension), ":"), Type(), Then(Optional("=", Expression), ";")),
            "channel" => Node(
                start, keyword, Name(), Then(Bracketed(Type), ":"), Then(Type(), "capacity"), Expression(), List(() => Node(next, Take(), ""), ";")),
            "def" => Node(start, keyword, Name(), Then(Accept("(") ? Separated(Reference, ")") : Empty(), "="), Then(Expression(), ";")),
            "block" => Node(start, "procedure", Then(Name(), "("), Separated(Reference, ")"), Block(Statement)),
            "symmetry" => Node(start, keyword, "", Separated(Reference, ";")),
            "init" or "final" => Node(start, keyword, "", Then(Expression(), ";")),
            "fairness" when Peek() is "weak" or "strong" => Node(start, Take(), "", Separated(Reference, ";")),
            "fairness" => Node(start, "justice", "", Then(Expression(), ";")),
            "spec" => Node(start, keyword, Then(Name(), ":"), Then(Expression(), ";")),
            "agent" => Node(start, keyword, Name(), Bracketed(Binder), Block(Declaration)),
            "observes" => Node(start, keyword, "", Separated(Expression, ";")),
            "action" or "sync" => Node(start, keyword, Name(), Bracketed(Index), Optional("when", Expression), Accept(";") ? Empty() : Block(Statement)),
            _ => throw new MalformedException($"'{keyword}' starts no declaration"),
        };
    }

    private Tree Row() => Peek() == "[" ? Bracketed(Row) : Expression();

    private Tree Type() => Peek() == "{" ? Node(next++, "enumeration", "", Separated(Literal, "}")) : Domain();

    private Tree Literal() =>
        Node(next, "literal", Name(), Accept("(") ? [.. Separated(() => Node(next, "field", Then(Name(), ":"), Type()), ")").Children] : []);

    /// <summary>A type, or an expression: here braces hold a set.</summary>
    private Tree Domain() => Peek() == "set" && Peek(1) == "of" ? Node(next, Then(Take(), "of"), "", Type()) : Ranged(Expression);

    private Tree Ranged(Func<Tree> bound)
    {
        int start = next;
        Tree first = bound();
        return Accept("..") ? Node(start, "range", "", first, bound()) : first;
    }

    private Tree Binder() => Node(next, "binder", Then(Name(), "in"), Domain());

    private Tree Dimension() => Peek(1) == "in" ? Binder() : Type();

    private Tree Index() => Peek(1) == "in" ? Binder() : Peek() == "*" ? Node(next++, "every", "") : Domain();

    private Tree Statement()
    {
        int start = next;
        return (Peek(1) is "=" or "+=" or "-=" or "[" ? "" : Peek()) switch
        {
            "if" => Node(start, Take(), "", Expression(), Block(Statement), !Accept("else") ? Empty() : Peek() == "if" ? Statement() : Block(Statement)),
            "for" => Node(start, Take(), "", Binder(), Block(Statement)),
            "send" => Node(start, Take(), "", Then(Expression(), "to"), Then(Reference(), ";")),
            "receive" => Receive(),
            "let" => Node(start, Take(), Then(Name(), "="), Then(Expression(), ";")),
            "assert" => Node(start, Take(), "", Then(Expression(), ";")),
            "choose" => Node(start, Take(), Peek(), Binder(), Then(Optional(":", Expression), ";")),
            _ => Assignment(),
        };
    }

    private Tree Receive()
    {
        int start = next++;
        Tree message = Then(Peek() == "from" ? Empty() : Expression(), "from"), channel = Reference();
        return Node(start, "receive", Accept("into") ? Name() : "", message, channel, Then(Optional(":", Expression), ";"));
    }

    /// <summary>Or the use of a named block.</summary>
    private Tree Assignment()
    {
        int start = next;
        Tree place = Reference();
        return place.Kind == "call" ? Node(start, "call", Then(place.Name, ";"), [.. place.Children])
            : Peek() is "=" or "+=" or "-=" ? Node(start, Take(), "", place, Then(Expression(), ";"))
            : throw new MalformedException($"'{Peek()}' continues no statement");
    }

    private Tree Expression()
    {
        int start = next;
        Tree condition = Infix(0);
        return Accept("?") ? Node(start, "?", "", condition, Then(Expression(), ":"), Expression()) : condition;
    }

    private Tree Infix(int level)
    {
        if (level == Levels.Length)
        {
            return Unary();
        }

        int start = next;
        Tree left = Infix(level + 1);
        while (Levels[level].Contains(Peek()))
        {
            bool groupsRight = Peek() is "->" or "~>" or "U" or "R" or "W";
            left = Peek() == "is" ? Node(start, Take(), Name(), left)
                : Peek() == "in" ? Node(start, Take(), "", left, Ranged(() => Infix(level + 1)))
                : Node(start, Take(), "", left, Infix(groupsRight ? level : level + 1));
        }

        return left;
    }

    private Tree Unary()
    {
        int start = next;
        return Prefixes.Contains(Peek()) ? Node(start, Take(), "", Infix(UntilLevel + 1))
            : Accept("!") ? Node(start, "!", "", Unary())
            : Accept("-") ? Node(start, "negative", "", Unary())
            : Primary();
    }

    private Tree Primary()
    {
        int start = next;
        return Peek() switch
        {
            "(" => Members(start, Node(next++, "()", "", Then(Expression(), ")"))),
            [>= '0' and <= '9', ..] => Node(start, "number", Take()),
            "true" or "false" or "deadlock" => Node(start, Take(), ""),
            "forall" or "exists" or "count" or "sum" => Quantified(start, Then(Take(), "(")),
            "min" or "max" when Peek(1) == "(" && Peek(3) == "in" => Quantified(start, Then(Take(), "(")),
            "{" when Peek(1) != "}" && Peek(2) == "in" => Node(next++, "filter", "", Then(Binder(), ":"), Then(Expression(), "}")),
            "{" => Node(next++, "{}", "", [.. Separated(Expression, "}").Children]),
            "mu" or "nu" => Node(start, Then(Take(), "("), Then(Name(), ":"), Then(Expression(), ")")),
            "K" => Node(start, Then(Take(), "("), "", Then(Node(next, "list", "", Reference()), ","), Then(Expression(), ")")),
            "EK" or "DK" or "CK" => Node(start, Then(Then(Take(), "("), "{"), "", Then(Separated(Reference, "}"), ","), Then(Expression(), ")")),
            _ => Reference(),
        };
    }

    /// <summary>Several binders nest.</summary>
    private Tree Quantified(int start, string kind)
    {
        Tree binder = Binder();
        return Accept(",")
            ? Node(start, kind == "count" ? "sum" : kind, "", binder, Quantified(next, kind))
            : Node(start, kind, "", Then(binder, ":"), Then(Expression(), ")"));
    }

    /// <summary>A name with its indices or arguments, and any members or fields after it.</summary>
    private Tree Reference() => Members(next, Use());

    private Tree Members(int start, Tree whole) => Accept(".") ? Members(start, Node(start, ".", "", whole, Use())) : whole;

    private Tree Use() => Peek(1) == "("
        ? Node(next, "call", Then(Name(), "("), [.. Separated(Expression, ")").Children])
        : Node(next, "name", Name(), [.. Bracketed(Index).Children]);

    private Tree Block(Func<Tree> item) => Accept("{") ? List(item, "}") : throw new MalformedException("a block is missing");

    private Tree Bracketed(Func<Tree> item) => Accept("[") ? Separated(item, "]") : Empty();

    private Tree Optional(string keyword, Func<Tree> item) => Accept(keyword) ? Node(next - 1, "optional", "", item()) : Empty();

    private Tree List(Func<Tree> item, string end)
    {
        int start = next;
        List<Tree> items = [];
        while (!Accept(end))
        {
            items.Add(item());
        }

        return Node(start, "block", "", [.. items]);
    }

    private Tree Separated(Func<Tree> item, string end)
    {
        int start = next;
        List<Tree> items = Peek() == end ? [] : [item()];
        while (Accept(","))
        {
            items.Add(item());
        }

        return Then(Node(start, "list", "", [.. items]), end);
    }

    private static Tree Empty() => new("list", "", [], default);

    private Tree Node(int start, string kind, string name, params Tree[] children)
    {
        if (start >= tokens.Length)
        {
            throw new MalformedException("the text ends too soon");
        }

        Match last = tokens[Math.Min(next, tokens.Length) - 1];
        return new Tree(kind, name, children, tokens[start].Index..(last.Index + last.Length));
    }

    private T Then<T>(T parsed, string token) => Accept(token) ? parsed : throw new MalformedException($"'{token}' is missing before '{Peek()}'");

    private string Name() => Peek() is [char first, ..] && (char.IsLetter(first) || first is '_' or '`')
        ? Take().Trim('`')
        : throw new MalformedException($"'{Peek()}' is no name");

    private string Peek(int ahead = 0) => next + ahead < tokens.Length ? tokens[next + ahead].Value : "";

    private string Take() => next++ < tokens.Length ? tokens[next - 1].Value : "";

    private bool Accept(string token)
    {
        bool isNext = Peek() == token;
        next += isNext ? 1 : 0;
        return isNext;
    }
}
