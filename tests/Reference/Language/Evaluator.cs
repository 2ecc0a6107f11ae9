using System.Globalization;

namespace ExplicitCheck.Tests.Reference;

internal delegate long Value(long[] state);

/// <summary>Runs on a participant's own copy of the state, and notes what it writes.</summary>
internal delegate void Effect(long[] state, HashSet<int> written);

/// <summary>Gives expressions and statements their meaning. It folds nothing and checks no types.</summary>
internal sealed class Evaluator
{
    public List<Actor> Actors { get; } = [];

    /// <summary>The literals of all enumerations. A literal is its place here, whatever its type.</summary>
    public List<string> Literals { get; } = [];

    /// <summary>Replaces a use of a macro by its body, as often as that applies.</summary>
    public static (Tree Tree, Scope Scope) Expand(Tree tree, Scope scope)
    {
        if (tree.Kind == "()")
        {
            return Expand(tree[0], scope);
        }

        if (tree.Kind is not ("name" or "call") || scope[tree.Name] is not Macro macro)
        {
            return (tree, scope);
        }

        var inner = new Scope(macro.Scope);
        foreach ((Tree parameter, Tree argument) in macro.Parameters.Zip(tree.Children))
        {
            inner[parameter.Name] = new Macro([], argument, scope);
        }

        return Expand(macro.Body, inner);
    }

    public long Constant(Tree tree, Scope scope) => Compile(tree, scope)([]);

    public (long Low, long High) Bounds(Tree range, Scope scope) =>
        range.Kind == "range" ? (Constant(range[0], scope), Constant(range[1], scope)) : Bounds(Find<Tree>(range, scope), scope);

    /// <summary>A scope for each value of a binder.</summary>
    public IEnumerable<Scope> Unroll(Tree binder, Scope scope)
    {
        (long low, long high) = Bounds(binder[0], scope);
        for (long value = low; value <= high; value++)
        {
            yield return scope.With(binder.Name, value);
        }
    }

    public Actor[] Named(Tree name, Scope scope)
    {
        long? index = name.Children is [{ Kind: not "every" } only] ? Constant(only, scope) : null;
        Actor[] named = [.. Actors.Where(actor => actor.Family == name.Name && (actor.Index == index || name.Children is [{ Kind: "every" }]))];
        return named.Length > 0 ? named : throw new MalformedException($"{name.Name} is no agent");
    }

    /// <summary>The places that an <c>observes</c> names.</summary>
    public IEnumerable<int> Observed(Tree reference, Scope scope)
    {
        Tree name = reference.Kind == "." ? reference[1] : reference;
        IEnumerable<Scope> owners = reference.Kind == "." ? Named(reference[0], scope).Select(actor => actor.Scope) : [scope];
        return owners.Select(owner => Find<Storage>(name, owner))
            .SelectMany(storage => name.Children.Count == 0 ? storage.Places : Enumerable.Range((int)Place(storage, name, scope)([]), storage.Width));
    }

    public Value Compile(Tree tree, Scope scope)
    {
        (tree, scope) = Expand(tree, scope);
        switch (tree.Kind)
        {
            case "number":
                return Fixed(long.Parse(tree.Name, CultureInfo.InvariantCulture));
            case "true" or "false":
                return Fixed(tree.Kind == "true" ? 1 : 0);
            case "name" when scope[tree.Name] is long value:
                return Fixed(value);
            case "name" or ".":
                Value place = Locate(tree, scope).Place;
                return state => state[place(state)];
            case "call" when tree.Name is "length" or "head":
                Value length = Locate(tree[0], scope).Place;
                return tree.Name == "length"
                    ? state => state[length(state)]
                    : state => state[length(state)] > 0 ? state[length(state) + 1] : throw new UndefinedException("the head of an empty channel");
            case "forall" or "exists" or "count" or "sum":
                Value[] parts = [.. Unroll(tree[0], scope).Select(inner => Compile(tree[1], inner))];
                return tree.Kind switch
                {
                    "forall" => state => Truth(parts.All(part => part(state) != 0)),
                    "exists" => state => Truth(parts.Any(part => part(state) != 0)),
                    _ => state => parts.Aggregate(0L, (total, part) => Exact((Int128)total + part(state))),
                };
            default:
                return Operation(tree.Kind, [.. tree.Children.Select(operand => Compile(operand, scope))]);
        }
    }

    public Effect Execute(Tree statement, Scope scope)
    {
        switch (statement.Kind)
        {
            case "=":
                (Storage storage, Value place) = Locate(statement[0], scope);
                Value value = Compile(statement[1], scope);
                return (state, written) => Store(storage, (int)place(state), value(state), state, written);
            case "send" or "receive":
                return Transfer(statement, scope);
            case "if":
                Value condition = Compile(statement[0], scope);
                Effect then = Execute(statement[1], scope), otherwise = Execute(statement[2], scope);
                return (state, written) => (condition(state) != 0 ? then : otherwise)(state, written);
            default:
                List<Effect> effects = statement.Kind == "for"
                    ? [.. Unroll(statement[0], scope).Select(inner => Execute(statement[1], inner))]
                    : [.. statement.Children.Select(part => Execute(part, scope))];
                return (state, written) => effects.ForEach(effect => effect(state, written));
        }
    }

    /// <summary>What a send or a receive waits for.</summary>
    public Value Awaited(Tree transfer, Scope scope)
    {
        (Storage channel, Value place) = Locate(transfer[1], scope);
        Value? message = transfer is { Kind: "receive" } && transfer[0].Kind != "list" ? Compile(transfer[0], scope) : null;
        return transfer.Kind == "send"
            ? state => Truth(state[place(state)] < channel.Width - 1)
            : state => Truth(state[place(state)] > 0 && (message is null || state[place(state) + 1] == message(state)));
    }

    private Effect Transfer(Tree transfer, Scope scope)
    {
        (Storage channel, Value place) = Locate(transfer[1], scope);
        Value? sent = transfer.Kind == "send" ? Compile(transfer[0], scope) : null;
        return (state, written) =>
        {
            int first = (int)place(state);
            List<long> messages = [.. state.AsSpan(first + 1, (int)state[first])];
            messages = sent is null
                ? messages[1..]
                : [.. messages, channel.Admits(sent(state)) ? sent(state) : throw new UndefinedException("a value outside its type")];
            Array.Clear(state, first, channel.Width);
            state[first] = messages.Count;
            messages.CopyTo(state, first + 1);
            written.UnionWith(Enumerable.Range(first, channel.Width));
        };
    }

    private static void Store(Storage storage, int place, long value, long[] state, HashSet<int> written)
    {
        state[place] = storage.Admits(value) ? value : throw new UndefinedException("a value outside its type");
        written.Add(place);
    }

    private static Value Operation(string kind, Value[] operands) => (kind, operands) switch
    {
        ("!", [var a]) => state => Truth(a(state) == 0),
        ("negative", [var a]) => state => Exact(-(Int128)a(state)),
        ("?", [var a, var b, var c]) => state => a(state) != 0 ? b(state) : c(state),
        ("&&", [var a, var b]) => state => Truth(a(state) != 0 && b(state) != 0),
        ("||", [var a, var b]) => state => Truth(a(state) != 0 || b(state) != 0),
        ("->", [var a, var b]) => state => Truth(a(state) == 0 || b(state) != 0),
        ("==" or "<->", [var a, var b]) => state => Truth(a(state) == b(state)),
        ("!=", [var a, var b]) => state => Truth(a(state) != b(state)),
        ("<", [var a, var b]) => state => Truth(a(state) < b(state)),
        ("<=", [var a, var b]) => state => Truth(a(state) <= b(state)),
        (">", [var a, var b]) => state => Truth(a(state) > b(state)),
        (">=", [var a, var b]) => state => Truth(a(state) >= b(state)),
        ("+", [var a, var b]) => state => Exact((Int128)a(state) + b(state)),
        ("-", [var a, var b]) => state => Exact((Int128)a(state) - b(state)),
        ("*", [var a, var b]) => state => Exact((Int128)a(state) * b(state)),
        ("/", [var a, var b]) => state => Exact(a(state) / Divisor(b(state))),
        ("%", [var a, var b]) => state => Exact(a(state) % Divisor(b(state))),
        _ => throw new MalformedException($"'{kind}' is no operator of expressions"),
    };

    private static Value Fixed(long value) => _ => value;

    private static long Truth(bool value) => value ? 1 : 0;

    private static long Exact(Int128 value) => value == (long)value ? (long)value : throw new UndefinedException("an overflow");

    private static Int128 Divisor(long value) => value != 0 ? value : throw new UndefinedException("a division by zero");

    private static T Find<T>(Tree name, Scope scope) =>
        scope[name.Name] is T found ? found : throw new MalformedException($"{name.Name} is no {typeof(T).Name}");

    private (Storage Storage, Value Place) Locate(Tree reference, Scope scope)
    {
        Tree name = reference.Kind == "." ? reference[1] : reference;
        Storage storage = Find<Storage>(name, reference.Kind == "." ? Named(reference[0], scope)[0].Scope : scope);
        return (storage, Place(storage, name, scope));
    }

    private Value Place(Storage storage, Tree name, Scope scope)
    {
        Value[] indices = name.Children.Count == storage.Dimensions.Count
            ? [.. name.Children.Select(index => Compile(index, scope))]
            : throw new MalformedException($"{name.Name} has another number of dimensions");
        return state =>
        {
            long offset = 0;
            for (int i = 0; i < indices.Length; i++)
            {
                (long low, long high) = storage.Dimensions[i];
                long index = indices[i](state);
                offset = low <= index && index <= high ? (offset * (high - low + 1)) + index - low : throw new UndefinedException("an index outside its array");
            }

            return storage.First + (offset * storage.Width);
        };
    }
}
