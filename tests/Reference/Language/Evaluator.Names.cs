namespace ExplicitCheck.Tests.Reference;

/// <summary>What a name stands for: a macro's body, a type, agents or a place.</summary>
internal sealed partial class Evaluator
{
    public List<Actor> Actors { get; } = [];

    /// <summary>The literals of all enumerations, in the order in which the file first has them. A loop over a set takes that order.</summary>
    public List<Tree> Literals { get; } = [];

    /// <summary>Replaces a use of a macro by its body, as often as that applies.</summary>
    /// <param name="isRough">Whether any member of a family will do for the one that is named.</param>
    public (Tree Tree, Scope Scope) Expand(Tree tree, Scope scope, bool isRough = false)
    {
        if (tree.Kind == "()")
        {
            return Expand(tree[0], scope, isRough);
        }

        Tree use = tree.Kind == "." ? tree[1] : tree;
        Scope? home = tree.Kind is "name" or "call" ? scope
            : AnyOwner(tree, scope) is not Actor any || any.Scope[use.Name] is not Macro ? null
            : (isRough ? any : Named(tree[0], scope)[0]).Scope;
        if (home?[use.Name] is not Macro macro)
        {
            return (tree, scope);
        }

        var inner = new Scope(macro.Scope);
        foreach ((Tree parameter, Tree argument) in macro.Parameters.Zip(use.Children))
        {
            inner[parameter.Name] = new Macro([], argument, scope);
        }

        return Expand(macro.Body, inner, isRough);
    }

    /// <summary>Whether some part passes the test, once macros are expanded.</summary>
    public bool Mentions(Tree tree, Scope scope, Func<Tree, Scope, bool> test)
    {
        (tree, scope) = Expand(tree, scope, isRough: true);
        Scope inner = tree.Children is [{ Kind: "binder" } binder, _] ? scope.With(binder.Name, (Datum)0) : scope;
        return test(tree, scope) || (tree.Kind != "." && tree.Children.Any(part => Mentions(part, inner, test)));
    }

    /// <summary>Null if the tree is an expression.</summary>
    public DataType? TypeOf(Tree tree, Scope scope) => tree.Kind switch
    {
        "range" => DataType.Range(Constant(tree[0], scope).Number, Constant(tree[1], scope).Number),
        "set" => DataType.SetOf(TypeOf(tree[0], scope)!),
        "enumeration" => DataType.Union([.. tree[0].Children.Select(literal =>
            (LiteralNamed(literal.Name), literal.Children.Select(field => TypeOf(field[0], scope)!).ToArray()))]),
        "name" when tree.Name == "bool" => DataType.Range(0, 1),
        "name" when scope[tree.Name] is Tree { Kind: "type" } named => TypeOf(named[0], Top),
        "name" when Expand(tree, scope) is var (argument, outer) && argument != tree => TypeOf(argument, outer),
        _ => null,
    };

    /// <summary>All values that a domain may hold, in whatever state.</summary>
    public IEnumerable<Datum> Candidates(Tree domain, Scope scope)
    {
        (domain, scope) = Expand(domain, scope);
        return TypeOf(domain, scope)?.Values ?? (domain.Kind switch
        {
            "{}" => domain.Children.SelectMany(member => Possible(member, scope)),
            "filter" => Candidates(domain[0][0], scope),
            "+" or "?" => domain.Children.TakeLast(2).SelectMany(part => Candidates(part, scope)),
            "-" or "*" => Candidates(domain[0], scope),
            _ => Declared(domain, scope)?.Element!.Values ?? Constant(domain, scope).Parts,
        }).Distinct();
    }

    /// <summary>A scope for each value that a binder may take, with the test of whether it does so in a state.</summary>
    public IEnumerable<(Scope Scope, Value IsIn)> Unroll(Tree binder, Scope scope)
    {
        Value? set = TypeOf(binder[0], scope) is null ? Compile(binder[0], scope) : null;
        return Candidates(binder[0], scope)
            .Select(value => (scope.With(binder.Name, value), (Value)(state => set is null || set(state).Parts.Contains(value))));
    }

    /// <summary>A family's name alone stands for all of it.</summary>
    public Actor[] Named(Tree name, Scope scope)
    {
        (name, scope) = Actors.Exists(actor => actor.Family == name.Name) ? (name, scope) : Expand(name, scope);
        Actor[] family = [.. Actors.Where(actor => actor.Family == name.Name)];
        Actor[] named = family.Length > 0
            ? Array.FindAll(family, actor => Matches(name.Children, actor.Indices, scope))
            : throw new MalformedException($"{name.Name} is no agent");
        return named.Length > 0 || name.OfKind("range").Any() ? named : throw new UndefinedException("an index outside its array");
    }

    /// <summary>Whether each index that is written, be it a constant, a range or a star, allows its value.</summary>
    public bool Matches(IEnumerable<Tree> indices, Datum[] values, Scope scope) => indices.Zip(values).All(pair => pair.First.Kind switch
    {
        "every" => true,
        "range" => TypeOf(pair.First, scope)!.Admits(pair.Second),
        _ => Constant(pair.First, scope) == pair.Second,
    });

    /// <summary>The values that one item of an <c>observes</c> names.</summary>
    public IEnumerable<Value> Observed(Tree item, Scope scope)
    {
        (item, scope) = Expand(item, scope);
        bool isMember = AnyOwner(item, scope) is not null;
        Tree name = isMember ? item[1] : item;
        return (isMember ? Named(item[0], scope).Select(actor => actor.Scope) : [scope]).SelectMany(Cells);

        IEnumerable<Value> Cells(Scope owner) => name.Kind != "name" || owner[name.Name] is not Storage storage ? [Compile(item, scope)]
            : name.Children.Count > 0 && name.Children.All(index => index.Kind is not ("every" or "range")) ? [Read(Place(storage, name, scope))]
            : storage.Places.Zip(DataType.Product(storage.Dimensions))
                .Where(cell => Matches(name.Children, cell.Second, scope)).Select(cell => Read(_ => cell.First));
    }

    public (Storage Storage, Func<Datum[], int> Place) Locate(Tree reference, Scope scope)
    {
        (reference, scope) = Expand(reference, scope);
        Tree name = reference.Kind == "." ? reference[1] : reference;
        return (reference.Kind == "." ? Named(reference[0], scope)[0].Scope : scope)[name.Name] is Storage storage
            ? (storage, Place(storage, name, scope))
            : throw new MalformedException($"{name.Name} is no variable");
    }

    public bool IsField(Tree tree, Scope scope) => tree.Kind == "." && AnyOwner(tree, scope) is null;

    private static Value Read(Func<Datum[], int> place) => state => state[place(state)];

    private Datum LiteralNamed(string name) => new(Shape.Literal, Literals.FindIndex(literal => literal.Name == name), []);

    /// <summary>Some agent of the family whose member this is; null if it is a field, or has no dot.</summary>
    private Actor? AnyOwner(Tree tree, Scope scope)
    {
        Actor? Find(Tree name) => Actors.Find(actor => name.Kind == "name" && actor.Family == name.Name && actor.Scope.Declares(tree[1].Name));
        return tree.Kind == "." ? Find(tree[0]) ?? Find(Expand(tree[0], scope, isRough: true).Tree) : null;
    }

    /// <summary>At least the values that an expression takes in some state.</summary>
    private IEnumerable<Datum> Possible(Tree tree, Scope scope) =>
        !Mentions(tree, scope, (part, inner) => part.Kind == "." || inner[part.Name] is Storage) ? [Constant(tree, scope)]
        : Declared(tree, scope)?.Values ?? throw new MalformedException("the type of a set's member is unknown");

    /// <summary>The type of a variable, a field or a channel's head; null for other expressions.</summary>
    private DataType? Declared(Tree tree, Scope scope)
    {
        (tree, scope) = Expand(tree, scope);
        return tree.Kind switch
        {
            "name" => (scope[tree.Name] as Storage)?.Type,
            "." when AnyOwner(tree, scope) is not null => Locate(tree, scope).Storage.Type,
            "." => TypeOf(Literals.SelectMany(literal => literal.Children).First(field => field.Name == tree[1].Name)[0], Top),
            "call" when tree.Name == "head" => Locate(tree[0], scope).Storage.Type,
            _ => null,
        };
    }

    private Func<Datum[], int> Place(Storage storage, Tree name, Scope scope)
    {
        Value[] indices = name.Children.Count == storage.Dimensions.Count
            ? [.. name.Children.Select(index => Compile(index, scope))]
            : throw new MalformedException($"{name.Name} has another number of dimensions");
        return state =>
        {
            int offset = 0;
            for (int i = 0; i < indices.Length; i++)
            {
                int index = Array.IndexOf(storage.Dimensions[i], indices[i](state));
                offset = index >= 0 ? (offset * storage.Dimensions[i].Length) + index : throw new UndefinedException("an index outside its array");
            }

            return storage.First + offset;
        };
    }
}
