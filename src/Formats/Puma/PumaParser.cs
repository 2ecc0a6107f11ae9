using System.Globalization;

namespace ExplicitCheck.Formats.Puma;

internal sealed class PumaParser(SourceText source)
{
    private const int DefaultBits = 32, MostBits = 62;
    private const string Fill = "fill", AllEquals = "allEquals";

    /// <summary>The loosest first.</summary>
    private static readonly string[][] Operators = [["||"], ["&&"], ["=="], ["+", "-"]];

    private readonly LexemeCursor cursor = new(PumaLexer.Split(source));
    private HashSet<string> mentions = [];

    public PuzzleSyntax Parse()
    {
        var puzzle = new PuzzleSyntax([], [], [], []);
        cursor.Expect("Init");
        Block(() => puzzle.Init.AddRange(Statement()));
        cursor.Expect("Goals");
        Block(() => puzzle.Goals.Add(Goal()));
        cursor.Expect("Rules");
        Block(() => PickOrRule(puzzle));
        return cursor.IsAtEnd ? puzzle : throw cursor.Expected("the end of the file");
    }

    private void Block(Action item)
    {
        cursor.Expect("{");
        while (!cursor.Is("}") && !cursor.IsAtEnd)
        {
            item();
        }

        cursor.Expect("}");
    }

    private T Ended<T>(T statement, string end = ";") => cursor.Before(statement, end);

    private InitSyntax[] Statement()
    {
        if (cursor.Accept("struct"))
        {
            var type = new StructSyntax(cursor.ExpectName("the name of the struct"), []);
            Block(() => type.Fields.Add(Ended(Declaration())));
            return [type];
        }

        if (!StartsDeclaration())
        {
            return [Assignment()];
        }

        DeclarationSyntax declaration = Declaration();
        return Ended<InitSyntax[]>(
            cursor.Accept("=") ? [declaration, new AssignmentSyntax(new PlaceSyntax(declaration.Name, []), Term(), Fills: false)] : [declaration]);
    }

    /// <summary><c>Jug[2] jugs</c> and <c>jugs[2] = </c> start alike.</summary>
    private bool StartsDeclaration()
    {
        int ahead = 1;
        while (cursor.Peek(ahead).Is("[") && cursor.Peek(ahead + 2).Is("]"))
        {
            ahead += 3;
        }

        return cursor.Is("boolean", "int") || (cursor.Current.Kind == LexemeKind.Name && cursor.Peek(ahead).Kind == LexemeKind.Name);
    }

    private DeclarationSyntax Declaration()
    {
        Lexeme type = cursor.Is("boolean", "int") ? cursor.Take() : cursor.ExpectName("a type");
        int bits = type.Is("int") && cursor.Accept("(") ? Ended(Count("the width of an int", MostBits), ")") : DefaultBits;
        List<int> sizes = [];
        while (cursor.Accept("["))
        {
            sizes.Add(Ended(Count("the size of an array", InputLimits.Variables), "]"));
        }

        return new DeclarationSyntax(type, bits, sizes, cursor.ExpectName("the name of a variable"));
    }

    private int Count(string what, int most) =>
        cursor.ExpectInteger() is >= 1 and int count && count <= most ? count : throw cursor.Previous.Refusal($"{what} must be from 1 to {most}");

    private AssignmentSyntax Assignment()
    {
        PlaceSyntax target = Place("an assignment");
        if (AcceptsCall(Fill))
        {
            return Ended(new AssignmentSyntax(target, Bracketed(), Fills: true));
        }

        cursor.Expect("=");
        return Ended(new AssignmentSyntax(target, Term(), Fills: false));
    }

    private GoalSyntax Goal()
    {
        cursor.Expect("Goal");
        cursor.Expect("(");
        int start = cursor.Index;
        return Ended(Ended(new GoalSyntax(Term(), cursor.TextSince(start)), ")"));
    }

    private void PickOrRule(PuzzleSyntax puzzle)
    {
        mentions = [];
        if (cursor.Accept("reference"))
        {
            Lexeme name = Ended(cursor.ExpectName("the name of the reference"), "=");
            cursor.Expect("pick");
            cursor.Expect("(");
            puzzle.Picks.Add(Ended(Ended(new PickSyntax(name, cursor.Separated(",", () => (Term(), cursor.Accept("..") ? Term() : null)), mentions), ")")));
            return;
        }

        var rule = new RuleSyntax(cursor.Expect("Rule"), Bracketed(), [], mentions, puzzle.Picks.Count);
        Block(() => rule.Body.Add(Assignment()));
        puzzle.Rules.Add(rule);
    }

    private TermSyntax Bracketed() => cursor.Between("(", Term, ")");

    private TermSyntax Term() => cursor.Nested(() => Chain(0));

    private TermSyntax Chain(int level) =>
        level == Operators.Length ? Operand() : cursor.Chain(() => Chain(level + 1), Operators[level], (first, rest) => new ChainSyntax(first, rest));

    private TermSyntax Operand()
    {
        Lexeme start = cursor.Current;
        if (start.Kind == LexemeKind.Number)
        {
            return new LiteralSyntax(cursor.Take(),
                long.TryParse(start.Text, CultureInfo.InvariantCulture, out long value) ? value : throw start.Refusal("this number does not fit in 64 bits"));
        }

        if (cursor.Accept("true") || cursor.Accept("false"))
        {
            return new LiteralSyntax(start, start.Is("true") ? 1 : 0);
        }

        if (cursor.Accept("!"))
        {
            return new NotSyntax(start, cursor.Nested(Operand));
        }

        if (cursor.Is("("))
        {
            return Bracketed();
        }

        PlaceSyntax place = Place("a value");
        return AcceptsCall(AllEquals) ? new AllEqualsSyntax(place, Bracketed()) : place;
    }

    private PlaceSyntax Place(string what)
    {
        var place = new PlaceSyntax(cursor.ExpectName(what), []);
        mentions.Add(place.Head.Text);
        while (cursor.Is("[") || (cursor.Is(".") && !cursor.Peek(2).Is("(")))
        {
            Lexeme mark = cursor.Take();
            place.Selectors.Add(mark.Is("[") ? (mark, Ended(Term(), "]")) : (cursor.ExpectName("the name of a field"), null));
        }

        return place;
    }

    private bool AcceptsCall(string method) =>
        cursor.Accept(".") && (cursor.Current.Text == method ? cursor.Take().Kind == LexemeKind.Name : throw cursor.Expected($"'{method}'"));
}
