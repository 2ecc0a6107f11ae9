namespace ExplicitCheck.Formats.Puma;

/// <summary>Checks the types of terms and assignments, and turns them into expressions.</summary>
/// <param name="read">What the variable of an index stands for: in <c>Init</c> its value so far, and later the variable itself.</param>
internal sealed class Translator(Storage storage, Func<int, Lexeme, Expression> read)
{
    private long work;

    /// <summary>The values of the picks in scope.</summary>
    public Dictionary<string, long> References { get; } = [];

    /// <summary>The first read outside an array since this was cleared.</summary>
    public Lexeme? OutsideRead { get; set; }

    public Expression Condition(TermSyntax syntax) => Typed(syntax, isBoolean: true).Value;

    public long Constant(TermSyntax syntax, string what) => Typed(syntax, isBoolean: false).Value is Constant constant
        ? constant.Value
        : throw syntax.Head.Refusal($"{what} must be a constant that fits in 64 bits; it may use references, but no variables");

    /// <summary>The variables that are written, with their values. There are none if the target is outside its array.</summary>
    public List<(int Cell, Expression Value)> Assignment(AssignmentSyntax syntax)
    {
        Place target = Resolve(syntax.Target);
        Domain domain = syntax.Fills ? CellType(target, syntax.Target) : ScalarType(target, syntax.Target, "fill");
        Lexeme? before = OutsideRead;
        Expression value = Typed(syntax.Value, domain.Kind == DomainKind.Boolean).Value;
        if (target.IsOutside)
        {
            OutsideRead = before;
            return [];
        }

        value = TreeLimits.Checked(domain.Kind == DomainKind.Boolean ? value : Wrapped(value, domain.Size), syntax.Value.Head.Position);
        Spend(target.Shape.Size * (long)value.Descendants().Count(), syntax.Target.Head);
        return [.. target.Cells.Select(cell => (cell, value))];
    }

    public void Spend(long steps, Lexeme at) => InputLimits.Require(work += steps, InputLimits.Unrolling, "steps of expanding picks and arrays", at.Position);

    /// <summary>Counting up or down needs no division, which is slow on decision diagrams.</summary>
    private static Expression Wrapped(Expression value, long size)
    {
        Interval values = new Bounds().Estimate(value).Values;
        var modulus = new Constant(size);
        return values switch
        {
            { Low: >= 0 } when values.High < size => value,
            { Low: >= 0 } when values.High - size < size =>
                Expressions.Conditional(
                    Expressions.Binary(BinaryOperator.Less, value, modulus), value, Expressions.Binary(BinaryOperator.Subtract, value, modulus)),
            _ when values.Low >= -size && values.High < size =>
                Expressions.Conditional(Expressions.Binary(BinaryOperator.Less, value, new Constant(0)), Expressions.Sum([value, modulus]), value),
            _ => Remainder(Expressions.Sum([Remainder(value), modulus])),
        };

        Expression Remainder(Expression dividend) => Expressions.Binary(BinaryOperator.Remainder, dividend, modulus);
    }

    private static Domain ScalarType(Place place, PlaceSyntax syntax, string method) => place.Shape is ScalarShape scalar
        ? scalar.Domain
        : throw syntax.Head.Refusal(
            place.Shape is ArrayShape ? $"this is an array; give an index, or use '.{method}'" : "this is a struct; name one of its fields");

    private static Domain CellType(Place place, PlaceSyntax syntax)
    {
        Shape shape = place.Shape;
        while (shape is ArrayShape array)
        {
            shape = array.Item;
        }

        return place.Shape is ArrayShape && shape is ScalarShape scalar
            ? scalar.Domain
            : throw syntax.Head.Refusal("this is not an array of booleans or numbers");
    }

    private Term Typed(TermSyntax syntax, bool isBoolean) => Translate(syntax) is var term && term.IsBoolean == isBoolean
        ? term
        : throw syntax.Head.Refusal(isBoolean ? "expected a boolean, but this is a number" : "expected a number, but this is a boolean");

    private Term Translate(TermSyntax syntax)
    {
        Spend(1, syntax.Head);
        switch (syntax)
        {
            case LiteralSyntax literal:
                return new Term(new Constant(literal.Value), literal.Head.Kind != LexemeKind.Number, 1);
            case NotSyntax not:
                Term operand = Typed(not.Operand, isBoolean: true);
                return Above([operand], Expressions.Not(operand.Value), isBoolean: true, not.Head);
            case PlaceSyntax { Selectors.Count: 0 } name when References.TryGetValue(name.Head.Text, out long picked):
                return new Term(new Constant(picked), IsBoolean: false, 1);
            case PlaceSyntax name:
                Place place = Resolve(name);
                bool isBoolean = ScalarType(place, name, "allEquals").Kind == DomainKind.Boolean;
                return new Term(Read(place, place.First, name), isBoolean, 1);
            case AllEqualsSyntax all:
                Place array = Resolve(all.Place);
                Term value = Typed(all.Value, CellType(array, all.Place).Kind == DomainKind.Boolean);
                Spend(array.Shape.Size * (long)value.Value.Descendants().Count(), all.Head);
                Expression[] equalities = [.. array.Cells.Select(cell => Equal(Read(array, cell, all.Place), value))];
                return Above([value], Expressions.All(equalities), isBoolean: true, all.Head, levels: 2);
            default:
                return Chain((ChainSyntax)syntax);
        }
    }

    private Term Chain(ChainSyntax chain)
    {
        Lexeme first = chain.Rest[0].Operator;
        if (first.Is("=="))
        {
            Term left = Translate(chain.First);
            foreach ((Lexeme mark, TermSyntax operand) in chain.Rest)
            {
                Term right = Typed(operand, left.IsBoolean);
                left = Above([left, right], Equal(left.Value, right), isBoolean: true, mark);
            }

            return left;
        }

        bool isBoolean = first.Is("&&") || first.Is("||");
        Term[] terms = [.. chain.Rest.Select(link => link.Operand).Prepend(chain.First).Select(operand => Typed(operand, isBoolean))];
        IEnumerable<Expression> values = terms.Select(term => term.Value);
        if (isBoolean)
        {
            return Above(terms, first.Is("&&") ? Expressions.All(values) : Expressions.Any(values), isBoolean, first);
        }

        Expression Total(bool isSubtracted) =>
            Expressions.Sum(values.Where((_, i) => (i > 0 && chain.Rest[i - 1].Operator.Is("-")) == isSubtracted), first.Position);
        Expression added = Total(isSubtracted: false), subtracted = Total(isSubtracted: true);
        return Above(
            terms, subtracted is Constant { Value: 0 }
                ? added
                : Expressions.Binary(BinaryOperator.Subtract, added, subtracted, first.Position), isBoolean, first, levels: 2);
    }

    private static Expression Equal(Expression left, Term right) => right is { IsBoolean: true, Value: Constant truth }
        ? (truth.Value != 0 ? left : Expressions.Not(left))
        : Expressions.Binary(BinaryOperator.Equal, left, right.Value);

    private static Term Above(Term[] operands, Expression value, bool isBoolean, Lexeme at, int levels = 1)
    {
        int depth = operands.Max(operand => operand.Depth) + levels;
        InputLimits.Require(depth, InputLimits.Nesting, "levels of nesting", at.Position);
        return new Term(value, isBoolean, depth);
    }

    private Expression Read(Place place, int cell, PlaceSyntax syntax)
    {
        OutsideRead ??= place.IsOutside ? syntax.Head : null;
        return place.IsOutside ? new Read(storage.Variables[cell]) : read(cell, syntax.Head);
    }

    private Place Resolve(PlaceSyntax syntax)
    {
        Lexeme name = syntax.Head;
        Place place = storage.Places.GetValueOrDefault(name.Text) ?? throw name.Refusal(References.ContainsKey(name.Text)
            ? $"{name} is a reference, not a variable"
            : $"unknown name {name}{NearNames.Hint(name.Text, storage.Places.Keys.Concat(References.Keys))}");
        foreach ((Lexeme mark, TermSyntax? index) in syntax.Selectors)
        {
            if (index is null)
            {
                var fields = (place.Shape as StructShape)?.Fields ?? throw mark.Refusal("only a struct has fields");
                Place member = fields.GetValueOrDefault(mark.Text) ?? throw mark.Refusal($"unknown field {mark}{NearNames.Hint(mark.Text, fields.Keys)}");
                place = place with { Shape = member.Shape, First = place.First + member.First };
                continue;
            }

            ArrayShape array = place.Shape as ArrayShape ?? throw mark.Refusal("only an array takes an index");
            long at = Constant(index, "an index");
            place = at >= 0 && at < array.Length
                ? place with { Shape = array.Item, First = place.First + ((int)at * array.Item.Size) }
                : place with { Shape = array.Item, IsOutside = true };
        }

        return place;
    }

    private readonly record struct Term(Expression Value, bool IsBoolean, int Depth);
}
