using System.Globalization;

namespace ExplicitCheck.Tests.Reference;

internal delegate Datum Value(Datum[] state);

/// <summary>Gives expressions their meaning. It folds nothing and checks no types.</summary>
internal sealed partial class Evaluator
{
    public Evaluator()
    {
        Top = new Scope(Builtins);
        foreach (string name in (string[])["length", "head", "size", "min", "max"])
        {
            Builtins[name] = (Builtin)((call, scope) => Operation(name, [.. call.Children.Select(argument => Compile(argument, scope))]));
        }
    }

    public Scope Builtins { get; } = new();

    public Scope Top { get; }

    /// <summary>Reads a binder's body for a value when that value first comes, so that it is a constant there.</summary>
    public static Func<Datum, T> Bind<T>(string name, Scope scope, Func<Scope, T> read)
    {
        Dictionary<Datum, T> known = [];
        return value => known.TryGetValue(value, out T? body) ? body : known[value] = read(scope.With(name, value));
    }

    public Datum Constant(Tree tree, Scope scope) => Compile(tree, scope)([]);

    /// <summary>The values of a domain in a state, in order.</summary>
    public Func<Datum[], Datum[]> Domain(Tree domain, Scope scope)
    {
        // A fault in the bounds of a range counts only where the range is reached.
        var values = new Lazy<Datum[]?>(() => TypeOf(domain, scope)?.Values.ToArray());
        var set = new Lazy<Value>(() => Compile(domain, scope));
        return state => values.Value ?? set.Value(state).Parts;
    }

    public int PlaceOfField(Datum value, string name) =>
        Literals[(int)value.Number].Children.Select(field => field.Name).ToList().IndexOf(name) is int index and >= 0
            ? index
            : throw new UndefinedException("a field that the value lacks");

    public Value Compile(Tree tree, Scope scope)
    {
        try
        {
            (tree, scope) = Expand(tree, scope);
            return CompileExpanded(tree, scope);
        }
        catch (UndefinedException fault)
        {
            // An agent that does not exist is a fault only where it is evaluated.
            return _ => throw new UndefinedException(fault.Message);
        }
    }

    public static Value Operation(string kind, params Value[] operands) => (kind, operands) switch
    {
        ("!", [var a]) => state => !a(state).IsTrue,
        ("negative", [var a]) => state => Exact(-(Int128)a(state).Number),
        ("?", [var a, var b, var c]) => state => a(state).IsTrue ? b(state) : c(state),
        ("&&", [var a, var b]) => state => a(state).IsTrue && b(state).IsTrue,
        ("||", [var a, var b]) => state => a(state).IsTrue || b(state).IsTrue,
        ("->", [var a, var b]) => state => !a(state).IsTrue || b(state).IsTrue,
        ("==" or "<->", [var a, var b]) => state => a(state) == b(state),
        ("!=", [var a, var b]) => state => a(state) != b(state),
        ("<", [var a, var b]) => state => IsBelow(a(state), b(state)),
        (">", [var a, var b]) => state => IsBelow(b(state), a(state)),
        ("<=", [var a, var b]) => state => IsAtMost(a(state), b(state)),
        (">=", [var a, var b]) => state => IsAtMost(b(state), a(state)),
        ("+", [var a, var b]) => state => Combine(a(state), b(state), (x, y) => x + y, Enumerable.Union),
        ("-", [var a, var b]) => state => Combine(a(state), b(state), (x, y) => x - y, Enumerable.Except),
        ("*", [var a, var b]) => state => Combine(a(state), b(state), (x, y) => x * y, Enumerable.Intersect),
        ("/", [var a, var b]) => state => Exact(a(state).Number / Divisor(b(state))),
        ("%", [var a, var b]) => state => Exact(a(state).Number % Divisor(b(state))),
        ("min", _) => state => operands.Min(operand => operand(state).Number),
        ("max", _) => state => operands.Max(operand => operand(state).Number),
        ("in", [var a, var b]) => state => IsIn(a(state), b(state)),
        ("{}", _) => state => Datum.Set(operands.Select(member => member(state))),
        ("size" or "length", [var a]) => state => a(state).Parts.Length,
        ("head", [var a]) => state => a(state).Parts is [var oldest, ..] ? oldest : throw new UndefinedException("the head of an empty channel"),
        _ => throw new MalformedException($"'{kind}' is no operator of expressions"),
    };

    private static Value Fixed(Datum value) => _ => value;

    private static bool IsIn(Datum member, Datum set) => set.Parts.Contains(member);

    private static bool IsAtMost(Datum left, Datum right) => left.Shape == Shape.Set ? left.Parts.All(right.Parts.Contains) : left.Number <= right.Number;

    private static bool IsBelow(Datum left, Datum right) => left != right && IsAtMost(left, right);

    private static Datum Combine(Datum left, Datum right, Func<Int128, Int128, Int128> numbers, Func<Datum[], Datum[], IEnumerable<Datum>> sets) =>
        left.Shape == Shape.Set ? Datum.Set(sets(left.Parts, right.Parts)) : Exact(numbers(left.Number, right.Number));

    private static long Exact(Int128 value) => value == (long)value ? (long)value : throw new UndefinedException("an overflow");

    private static Int128 Divisor(Datum value) => value.IsTrue ? value.Number : throw new UndefinedException("a division by zero");

    private Value CompileExpanded(Tree tree, Scope scope)
    {
        Value[] Operands() => [.. tree.Children.Select(operand => Compile(operand, scope))];
        switch (tree.Kind)
        {
            case "number":
                return Fixed(long.Parse(tree.Name, CultureInfo.InvariantCulture));
            case "true" or "false":
                return Fixed(tree.Kind == "true");
            case "name" when scope[tree.Name] is Datum value:
                return Fixed(value);
            case "name" when scope[tree.Name] is Tree { Kind: "table" } table:
                Datum[] entries = [.. Entries(table[1]).Select(entry => Constant(entry, Top))];
                var layout = new Storage(0, [.. table[0].Children.Select(index => TypeOf(index, Top)!.Values.ToArray())], DataType.Range(0, 0));
                Func<Datum[], int> row = Place(layout, tree, scope);
                return state => entries[row(state)];
            case "." when IsField(tree, scope):
                Value whole = Compile(tree[0], scope);
                return state => Field(whole(state), tree[1].Name);
            case "name" or ".":
                return Read(Locate(tree, scope).Place);
            case "call" when scope[tree.Name] is Datum { Shape: Shape.Literal } literal:
                Value[] fields = Operands();
                return state => literal with { Parts = [.. fields.Select(field => field(state))] };
            case "call":
                return scope[tree.Name] is Builtin builtin ? builtin(tree, scope) : throw new MalformedException($"{tree.Name} cannot be called");
            case "in" when TypeOf(tree[1], scope) is DataType type:
                Value member = Compile(tree[0], scope);
                return state => type.Admits(member(state));
            case "is":
                (Value tested, long wanted) = (Compile(tree[0], scope), LiteralNamed(tree.Name).Number);
                return state => tested(state).Number == wanted;
            case "forall" or "exists" or "count" or "sum" or "min" or "max" or "filter":
                return Quantified(tree, scope);
            default:
                return Operation(tree.Kind, Operands());
        }
    }

    private static IEnumerable<Tree> Entries(Tree row) => row.Kind == "list" ? row.Children.SelectMany(Entries) : [row];

    private Datum Field(Datum value, string name) => value.Parts[PlaceOfField(value, name)];

    private Value Quantified(Tree tree, Scope scope)
    {
        Func<Datum[], Datum[]> domain = Domain(tree[0][0], scope);
        Func<Datum, Value> body = Bind(tree[0].Name, scope, inner => Compile(tree[1], inner));
        if (Mentions(tree, scope, History.IsMonitor))
        {
            // A monitor runs from the start, also for a value that joins the set later.
            Candidates(tree[0][0], scope).ToList().ForEach(value => body(value));
        }

        IEnumerable<long> Terms(Datum[] state) => domain(state).Select(value => body(value)(state).Number);
        return tree.Kind switch
        {
            "forall" => state => Terms(state).All(term => term != 0),
            "exists" => state => Terms(state).Any(term => term != 0),
            "filter" => state => Datum.Set(domain(state).Where(value => body(value)(state).IsTrue)),
            "count" or "sum" => state => Terms(state).Aggregate(0L, (total, term) => Exact((Int128)total + term)),
            _ => state => domain(state).Length == 0 ? throw new UndefinedException("an empty domain")
                : tree.Kind == "min" ? Terms(state).Min()
                : Terms(state).Max(),
        };
    }
}
