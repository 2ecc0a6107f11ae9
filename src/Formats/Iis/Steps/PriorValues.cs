namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Runs a draft clause on expressions, to say what it does in terms of the state before the step. That turns its demands into
/// conjuncts of the guard, and its body into one that needs no place for held values.
/// </summary>
internal sealed class PriorValues
{
    private const int LargestValue = 50_000;

    /// <summary>Stands for a value that has grown too large. That is an error only if something reads it.</summary>
    private static readonly Faulty TooLarge = new("too large");

    private readonly Elaborator elaborator;
    private readonly TextSpan span;
    private readonly Wording wording;
    private readonly bool writesBody;
    private readonly Bounds enabled;
    private readonly Dictionary<Variable, Expression> held = [];

    /// <summary>For each statement so far that may fault, a condition that is true or has that fault.</summary>
    private readonly List<Expression> checks = [];
    private Dictionary<Variable, Expression> written = [];
    private int demandsLeft;

    public PriorValues(Elaborator elaborator, TextSpan span, Clause draft, Wording wording, bool writesBody)
    {
        (this.elaborator, this.span, this.wording, this.writesBody) = (elaborator, span, wording, writesBody);
        demandsLeft = draft.Body.Count(statement => statement is Demand);
        enabled = demandsLeft == 0 ? new Bounds() : draft.Guard.Aggregate(new Bounds(), (bounds, conjunct) => bounds.Assume(conjunct));
        Body = Run(draft.Body, Expressions.True);
    }

    public List<Expression> Demands { get; } = [];

    /// <summary>The statements of a simultaneous clause, if they were asked for.</summary>
    public List<Statement> Body { get; }

    /// <summary>A clause for each step on a queue, since none may stand in a simultaneous one.</summary>
    public List<Clause> Transfers { get; } = [];

    /// <summary>Counting under a condition is common, and would double the value each time.</summary>
    private static Expression Merge(Expression condition, Expression then, Expression otherwise)
    {
        if (ReferenceEquals(then, otherwise) || IsLost(then) || IsLost(otherwise) || IsLost(condition))
        {
            return ReferenceEquals(then, otherwise) ? then : TooLarge;
        }

        ValueList<Expression> before = otherwise is Sum sum ? sum.Operands : [otherwise];
        return Limited(then switch
        {
            Sum after when after.Operands.Count == before.Count + 1 && after.Operands.Take(before.Count).SequenceEqual(before) =>
                Expressions.Sum([otherwise, Expressions.Conditional(condition, after.Operands[^1], Expressions.False)], after.Position),
            Binary { Operator: BinaryOperator.Subtract } less when less.Left == otherwise =>
                less with { Right = Expressions.Conditional(condition, less.Right, Expressions.False) },
            _ => Expressions.Conditional(condition, then, otherwise),
        });
    }

    private static bool IsLost(Expression value) => ReferenceEquals(value, TooLarge);

    private static Expression Limited(Expression value) => value.IsWithin(LargestValue) ? value : TooLarge;

    private List<Statement> Run(IEnumerable<Statement> body, Expression path)
    {
        List<Statement> result = [];
        foreach (Statement statement in body.TakeWhile(_ => writesBody || demandsLeft > 0))
        {
            switch (statement)
            {
                case Hold hold:
                    held[hold.Name] = Now(hold.Value);
                    break;
                case Demand demand:
                    Add(demand);
                    break;
                case Claim claim:
                    result.AddRange(writesBody ? [new Claim(Prior(claim.Write))] : []);
                    break;
                case Assign assign:
                    result.AddRange(writesBody ? [Prior(assign)] : []);
                    Run(assign, path);
                    break;
                case ChannelStatement step:
                    Run(step, path);
                    break;
                case Branch branch:
                    result.Add(Run(branch, path));
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }

        return result;
    }

    /// <summary>A way that faults before it meets a choice without a value has faulted all the same.</summary>
    private void Add(Demand demand)
    {
        Dictionary<Variable, Expression> own = written;
        written = demand.IsBeforeStep ? [] : own;
        Expression condition = Needed(Now(demand.Condition));
        written = own;
        demandsLeft--;
        Expression faults = demand.IsBeforeStep ? Expressions.False : Expressions.All([.. checks.Select(Needed), Expressions.False]);
        IReadOnlyList<Expression> conjuncts = Expressions.Any(condition, faults).Conjuncts();
        Demands.AddRange(conjuncts);
        wording.Add(conjuncts, demand.Text);
    }

    private void Run(ChannelStatement step, Expression path)
    {
        if (writesBody)
        {
            Transfers.Add(step is Send send
                ? new Clause(null, [step.Channel.HasRoom], [send with { Message = Needed(Now(send.Message)) }])
                : new Clause(null, [step.Channel.HasMessage], [step]));
        }

        foreach (Assign assign in step.Expansion.Cast<Assign>())
        {
            Run(assign, path);
        }
    }

    private Branch Run(Branch branch, Expression path)
    {
        Expression condition = Now(branch.Condition);
        Check(branch.Condition, path);
        Expression Under(Expression test) => demandsLeft == 0 ? path : IsLost(path) || IsLost(condition) ? TooLarge : Expressions.All(path, test);

        Dictionary<Variable, Expression> before = written;
        elaborator.Spend(1 + (before.Count / 8), span);
        written = new(before);
        List<Statement> then = Run(branch.Then, Under(condition));
        (Dictionary<Variable, Expression> afterThen, written) = (written, before);
        List<Statement> otherwise = Run(branch.Else, Under(Expressions.Not(condition)));
        foreach (Variable variable in afterThen.Keys.Union(written.Keys).ToList())
        {
            written[variable] = Merge(condition, afterThen.GetValueOrDefault(variable) ?? new Read(variable), ValueOf(variable));
        }

        return new Branch(writesBody ? Needed(condition) : condition, [.. then], [.. otherwise]);
    }

    private void Run(Assign assign, Expression path)
    {
        Expression value = Now(assign.Value);
        Check(assign.Target, path);
        if (assign.Target is Read { Variable: var variable })
        {
            Check(Storable(variable.Domain, variable.Name), path);
            written[variable] = value;
        }
        else if (assign.Target is Element { Array: var array } element)
        {
            Check(Storable(array.Domain, array.Name), path);
            Expression[] indices = [.. element.Indices.Select(Now)];
            elaborator.Spend(array.Cells.Count, span);
            for (int i = 0; i < array.Cells.Count; i++)
            {
                Expression picks = indices.Any(IsLost) ? TooLarge : Terms.Picks(array, indices, i);
                written[array.Cells[i]] =
                    picks is Constant known ? (known.Value != 0 ? value : ValueOf(array.Cells[i])) : Merge(picks, value, ValueOf(array.Cells[i]));
            }
        }

        Expression Storable(Domain type, string name) => demandsLeft == 0 ? assign.Value
            : Scalars.Within(assign.Value, type, "value", name, assign.Position is ({ } source, var at) ? new(source, at, at) : span);
    }

    private void Check(Expression value, Expression path)
    {
        if (demandsLeft > 0 && Scalars.MayFault(value) && Now(value) is var prior && enabled.MayFault(prior))
        {
            checks.Add(IsLost(prior) || IsLost(path) ? TooLarge : Scalars.Implies(path, Scalars.Evaluated(prior)));
        }
    }

    private Assign Prior(Assign assign) => assign with { Target = assign.Target.MapChildren(index => Needed(Now(index))), Value = Needed(Now(assign.Value)) };

    private Expression Needed(Expression value)
    {
        if (IsLost(value))
        {
            elaborator.Problems.Require(
                LargestValue + 1, LargestValue, "operators in a value that a 'let' or a 'choose' takes across earlier writes", span.Position);
        }

        return elaborator.Paid(value, span);
    }

    private Expression ValueOf(Variable variable) => held.GetValueOrDefault(variable) ?? written.GetValueOrDefault(variable) ?? new Read(variable);

    private Expression Now(Expression expression)
    {
        long size = 0;
        Expression value = Substitute(expression);
        elaborator.Spend(Math.Min(size, LargestValue) / 16, span);
        return size > LargestValue ? TooLarge : value;

        Expression Substitute(Expression part)
        {
            Expression result = part is Read read ? Counted(read.Variable) : part.MapChildren(Substitute);
            if (part is not Element { Array: var array })
            {
                return result;
            }

            if (result is not Element element)
            {
                return Counted(((Read)result).Variable);
            }

            // Where no written cell is picked, the element is read after all, and so meets a fault of its indices.
            for (int i = 0; i < array.Cells.Count && size <= LargestValue; i++)
            {
                if (written.ContainsKey(array.Cells[i]))
                {
                    size += Scalars.SizeOf(element);
                    result = Expressions.Conditional(Terms.Picks(array, element.Indices, i), Counted(array.Cells[i]), result);
                }
            }

            return result;
        }

        Expression Counted(Variable variable)
        {
            Expression known = size > LargestValue ? TooLarge : ValueOf(variable);
            size += IsLost(known) ? LargestValue + 1 : Scalars.SizeOf(known);
            return known;
        }
    }
}
