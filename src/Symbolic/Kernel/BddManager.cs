namespace ExplicitCheck.Symbolic;

/// <summary>The first sixteen are tags in the operation cache; from <see cref="Rename"/> on, the third operand is no edge.</summary>
internal enum Operation
{
    And,
    Xor,
    Select,
    Intersects,
    Exists,
    AndExists,
    Restrict,
    Image,
    Preimage,
    Rename,
    Step,
    Saturate,
    Or = 16,
    Except,
}

/// <summary>
/// Owns reduced ordered binary decision diagrams with complement edges. One thread at a time may use it.
/// Nodes are collected and variables reordered only between operations; within one, the tables just grow.
/// </summary>
internal sealed unsafe partial class BddManager : IDisposable
{
    public const int MaximumVariables = 1 << 18;

    public const int UsualCollectFrom = 1 << 20;

    /// <summary>Operations recurse once or twice per variable. With no more than this, any thread will do.</summary>
    private const int ShallowVariables = 512;

    private const int StepsPerPoll = 1 << 12;

    private readonly Roots roots = new();
    private readonly List<int> levelOf = [];
    private readonly List<int> variableAt = [];

    /// <summary>By variable, the first variable of its block.</summary>
    private readonly List<int> blockOf = [];

    private long stepLimit = long.MaxValue;
    private int nextTag;
    private string? unusable;

    /// <param name="collectFrom">With fewer nodes than this, growing is cheaper than collecting.</param>
    public BddManager(Budget budget, int collectFrom = UsualCollectFrom)
    {
        Budget = budget;
        this.collectFrom = collectAt = collectFrom;
        False = new Bdd(this, 0);
        True = new Bdd(this, 1);
        ResizeNodes(InitialCapacity);
        ResizeCache(InitialCapacity);
        nodes[0].Level = TerminalLevel;
    }

    public Budget Budget { get; }

    public Bdd False { get; }

    public Bdd True { get; }

    public int VariableCount => levelOf.Count;

    /// <summary>The results computed so far: a measure of work that does not depend on the machine.</summary>
    public long Steps { get; private set; }

    private bool NeedsDeepStack => levelOf.Count > ShallowVariables && !DeepStack.IsCurrent;

    /// <summary>Adds variables that stay together and in order. Returns the first.</summary>
    /// <param name="above">A level at which a block starts; by default they go below all others.</param>
    public int NewBlock(int size, int? above = null)
    {
        int first = VariableCount, top = above ?? first;
        if (size > MaximumVariables - first)
        {
            throw new LimitException($"the model needs more than {MaximumVariables} decision diagram variables");
        }

        variableAt.InsertRange(top, Enumerable.Range(first, size));
        levelOf.AddRange(Enumerable.Range(first, size));
        blockOf.AddRange(Enumerable.Repeat(first, size));
        if (top < first)
        {
            for (int level = 0; level < VariableCount; level++)
            {
                levelOf[variableAt[level]] = level;
            }

            Relabel([.. Enumerable.Range(0, first).Select(level => level < top ? level : level + size)]);
            RebuildTable();
        }

        return first;
    }

    public int LevelOf(int variable) => levelOf[variable];

    public Bdd Constant(bool value) => value ? True : False;

    public Bdd Variable(int variable) => Cube([variable]);

    public Bdd Cube(IEnumerable<int> variables) => Assignment(variables.Select(variable => (variable, true)));

    /// <summary>The conjunction of literals, which must not contradict each other.</summary>
    public Bdd Assignment(IEnumerable<(int Variable, bool Value)> literals)
    {
        List<int> sorted = [];
        foreach ((int variable, bool value) in literals)
        {
            sorted.Add((variable * 2) + (value ? 1 : 0));
        }

        // Listing the literals may run operations, which may reorder: only now are the levels settled.
        Tidy();
        for (int i = 0; i < sorted.Count; i++)
        {
            sorted[i] = (levelOf[sorted[i] >> 1] * 2) + (sorted[i] & 1);
        }

        sorted.Sort();
        int edge = 1;
        for (int i = sorted.Count - 1; i >= 0; i--)
        {
            int level = sorted[i] >> 1;
            edge = level == Level(edge) ? edge : (sorted[i] & 1) != 0 ? MakeNode(level, 0, edge) : MakeNode(level, edge, 0);
        }

        return Hold(edge);
    }

    public Bdd All(IEnumerable<Bdd> operands) => Balanced.Fold([.. operands], True, (f, g) => f & g);

    public Bdd Any(IEnumerable<Bdd> operands) => Balanced.Fold([.. operands], False, (f, g) => f | g);

    public Renaming NewRenaming(IEnumerable<(int From, int To)> pairs)
    {
        int[] targets = [.. Enumerable.Range(0, VariableCount)];
        foreach ((int from, int to) in pairs)
        {
            targets[from] = to;
        }

        return new Renaming(NewTags(1), targets);
    }

    /// <summary>The result of the work, or null if it takes more than about so many <see cref="Steps"/>.</summary>
    public T? Within<T>(long steps, Func<T> work)
        where T : class
    {
        long outer = stepLimit;
        stepLimit = Math.Min(outer, Steps + steps);
        try
        {
            return work();
        }
        catch (StepLimitException) when (Steps <= outer)
        {
            return null;
        }
        finally
        {
            stepLimit = outer;
        }
    }

    public void Dispose()
    {
        unusable = "the decision diagrams were released";
        roots.Dispose();
        nodeBlock?.Dispose();
        tableBlock?.Dispose();
        cacheBlock?.Dispose();
    }

    internal Bdd Hold(int edge)
    {
        if (edge <= 1)
        {
            return Constant(edge == 1);
        }

        var diagram = new Bdd(this, edge);
        roots.Add(diagram);
        return diagram;
    }

    internal Bdd Apply(Operation operation, Bdd f, Bdd g, Bdd h)
    {
        if (NeedsDeepStack)
        {
            return ApplyOnDeepStack(operation, f, g, h);
        }

        Tidy();
        int a = Own(f), b = Own(g), c = Own(h);
        int result = operation switch
        {
            Operation.And => And(a, b),
            Operation.Or => Or(a, b),
            Operation.Except => And(a, b ^ 1),
            Operation.Xor => Xor(a, b),
            Operation.Select => Select(a, b, c),
            Operation.Intersects => Intersects(a, b) ? 1 : 0,
            Operation.Exists => Exists(a, b),
            Operation.AndExists => AndExists(a, b, c),
            Operation.Restrict => Restrict(a, b),
            Operation.Image => Image<Forwards>(a, b, c),
            Operation.Preimage => Image<Backwards>(a, b, c),
            _ => throw InternalErrorException.Unhandled(operation),
        };
        return result == a ? f : result == b ? g : Hold(result);
    }

    // A method of its own, so that the usual path allocates no closure.
    private Bdd ApplyOnDeepStack(Operation operation, Bdd f, Bdd g, Bdd h) => DeepStack.Run(() => Apply(operation, f, g, h));

    private T Deep<T>(Func<T> work) => NeedsDeepStack ? DeepStack.Run(work) : work();

    /// <summary>Read edges only after <see cref="Tidy"/>: until then it is the objects that keep their nodes alive.</summary>
    private int Own(Bdd diagram) =>
        unusable is not null ? throw new LimitException(unusable)
        : diagram.Manager == this ? diagram.Edge
        : throw new ArgumentException("The diagram belongs to another manager.", nameof(diagram));

    private int NewTags(int count)
    {
        nextTag = checked(nextTag + count);
        return nextTag - count;
    }

    private void Poll()
    {
        Budget.Poll(StepsPerPoll);
        if (Steps > stepLimit)
        {
            throw new StepLimitException();
        }

        GrowCacheIfBusy();
    }

    private sealed class StepLimitException : Exception;
}
