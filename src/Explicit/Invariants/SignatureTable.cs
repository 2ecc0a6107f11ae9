namespace ExplicitCheck.Explicit;

/// <summary>
/// The reachable states up to what some targets can tell apart. A state's signature is what the targets' knowers see of it, and a
/// bit for each condition and for deadlock. Each signature keeps the first state that showed it.
/// </summary>
internal sealed class SignatureTable : IDisposable
{
    private readonly Projection projection;
    private readonly CompiledConditions? relevance;
    private readonly CompiledConditions conditions;
    private readonly Dictionary<Formula, int> bits = [];
    private readonly Interner signatures;
    private readonly List<long> representatives = [];
    private readonly int width;

    /// <param name="relevant">States that break this are left out; see <see cref="Propositions.Relevance"/>.</param>
    public SignatureTable(CompiledModel compiled, IReadOnlyList<Target> targets, Expression relevant, Budget budget)
    {
        Targets = targets;
        projection = new Projection(compiled, SeenIn(targets[0]));
        relevance = relevant == Expressions.True ? null : compiled.Compile([relevant]);

        // The place of deadlock is filled in after the conditions are evaluated.
        List<Expression> leaves = [Expressions.False];
        bits[new Deadlock()] = 0;
        foreach (Target target in targets)
        {
            CollectLeaves(target.Formula, leaves);
        }

        conditions = compiled.Compile(leaves);
        width = projection.Words + conditions.Words;
        signatures = new Interner(width, budget);
    }

    public IReadOnlyList<Target> Targets { get; }

    /// <summary>The words of a signature.</summary>
    public int Width => width;

    public int Count => representatives.Count;

    /// <summary>What the target's knowers see, in order. Targets share a table only if they agree on this.</summary>
    public static View SeenIn(Target target)
    {
        View view = SpecProfile.Of(target.Formula).Knowers.OrderBy(agent => agent.Index).Seen();
        return view with { Variables = [.. view.Variables.OrderBy(variable => variable.Index)] };
    }

    /// <summary>Room for one signature. The spare words keep other threads' data off its cache lines.</summary>
    public ulong[] NewBuffer() => new ulong[width + 16];

    public void Record(long number, ReadOnlySpan<ulong> state, bool isDeadlock, Span<ulong> buffer)
    {
        Span<ulong> signature = buffer[..width];
        if (TrySign(state, isDeadlock, signature) && signatures.Find(signature) < 0)
        {
            Add(number, signature);
        }
    }

    /// <summary>The number of the state's signature, or -1 if it has not been recorded.</summary>
    public int Find(ReadOnlySpan<ulong> state, bool isDeadlock)
    {
        ulong[] signature = new ulong[width];
        return TrySign(state, isDeadlock, signature) ? signatures.Find(signature) : -1;
    }

    /// <summary>The number that the search gave to a state with this signature.</summary>
    public long Representative(int signature) => representatives[signature];

    /// <summary>The bit that holds the formula's value, if it has one.</summary>
    public int? BitOf(Formula formula) => bits.TryGetValue(formula, out int bit) ? bit : null;

    public bool Bit(int signature, int bit) => ((signatures[signature][projection.Words + (bit >> 6)] >> bit) & 1) != 0;

    /// <summary>The signatures in classes that agree on a part of what the knowers see.</summary>
    public Partition Classes(View part, Budget budget)
    {
        ulong[] mask = projection.MaskOf(part), view = new ulong[mask.Length];
        int[] classes = budget.NewArray<int>(Count);
        using var views = new Interner(mask.Length, budget);
        for (int signature = 0; signature < classes.Length; signature++)
        {
            ReadOnlySpan<ulong> words = signatures[signature];
            for (int i = 0; i < view.Length; i++)
            {
                view[i] = words[i] & mask[i];
            }

            classes[signature] = views.Intern(view);
        }

        return new Partition(classes, views.Count, budget);
    }

    /// <summary>No other thread may be recording.</summary>
    public void Tidy() => signatures.Tidy();

    public void Dispose() => signatures.Dispose();

    /// <summary>False for a state that has no bearing on the targets.</summary>
    public bool TrySign(ReadOnlySpan<ulong> state, bool isDeadlock, Span<ulong> signature)
    {
        Span<ulong> values = signature[projection.Words..];
        if (relevance is not null)
        {
            relevance.Evaluate(state, values);
            if (values[0] == 0)
            {
                return false;
            }
        }

        conditions.Evaluate(state, values);
        values[0] |= isDeadlock ? 1UL : 0;
        projection.Apply(state, signature);
        return true;
    }

    private void Add(long number, ReadOnlySpan<ulong> signature)
    {
        lock (representatives)
        {
            if (signatures.Intern(signature) == representatives.Count)
            {
                representatives.Add(number);
            }
        }
    }

    private void CollectLeaves(Formula formula, List<Expression> leaves)
    {
        if (formula.AsCondition() is not Expression condition)
        {
            foreach (Formula operand in formula.Children)
            {
                CollectLeaves(operand, leaves);
            }
        }
        else if (bits.TryAdd(formula, leaves.Count))
        {
            leaves.Add(condition);
        }
    }
}
