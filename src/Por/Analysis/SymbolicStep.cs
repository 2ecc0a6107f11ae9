namespace ExplicitCheck.Por;

/// <summary>Runs an event's statements on expressions, so that all it does is said in terms of the state before the step.</summary>
internal sealed class SymbolicStep
{
    private const int MostCellsPicked = 128;

    /// <summary>Each cell costs less where all get one constant, as when a member is added to a set.</summary>
    private const int MostCellsMarked = 512;

    private readonly Bounds bounds;
    private readonly List<Expression> faults = [];

    // When each variable is written: by the clauses that are done, and by the current one.
    private readonly Dictionary<Variable, Expression> writtenEarlier = [];
    private Dictionary<Variable, Expression> written = [];
    private Dictionary<Variable, Expression> own = [];
    private Dictionary<Variable, Expression> view = [];
    private bool isTooLarge;

    private SymbolicStep(Bounds bounds) => this.bounds = bounds;

    /// <summary>The new value of each variable that may be written, if the step does not fault.</summary>
    public Dictionary<Variable, Expression> Values { get; } = [];

    /// <summary>What is sent on each channel; null for a receive.</summary>
    public Dictionary<Channel, Expression?> Messages { get; } = [];

    public Expression Fault => Expressions.Any(faults);

    /// <summary>Null if the expressions grow too large to be of use.</summary>
    /// <param name="bounds">They hold wherever the event is enabled.</param>
    public static SymbolicStep? Of(Event @event, Bounds bounds)
    {
        var step = new SymbolicStep(bounds);
        foreach (Clause clause in @event.Clauses)
        {
            (step.own, step.written) = ([], []);
            step.view = clause.IsSimultaneous ? [] : step.own;
            step.Execute(clause.Body, Expressions.True);
            step.Merge();
        }

        return step.isTooLarge ? null : step;
    }

    private void Execute(IEnumerable<Statement> body, Expression path)
    {
        foreach (Statement statement in body)
        {
            if (isTooLarge || path == Expressions.False)
            {
                return;
            }

            switch (statement)
            {
                case Branch branch:
                    Expression condition = Evaluate(branch.Condition, path);
                    Execute(branch.Then, Tidy(Expressions.All(path, condition)));
                    Execute(branch.Else, Tidy(Expressions.All(path, Expressions.Not(condition))));
                    break;
                case ChannelStatement step:
                    Messages[step.Channel] = step is Send send ? Now(send.Message) : null;
                    Execute(step.Expansion, path);
                    break;
                case Assign assign:
                    Execute(assign, path);
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }
    }

    private void Execute(Assign assign, Expression path)
    {
        AddFault(path, Now(FaultConditions.Of(assign.Target)));
        Expression value = Evaluate(assign.Value, path);
        if (assign.Target is Read read)
        {
            Domain domain = read.Variable.Domain;
            AddFault(path, Outside(value, read.Variable.Bound == BoundKind.Proven ? domain with { High = long.MaxValue } : domain));
            Write(read.Variable, value, path);
        }
        else if (assign.Target is Element element)
        {
            AddFault(path, Outside(value, element.Array.Domain));
            Expression[] indices = [.. element.Indices.Select(Now)];
            foreach (long offset in OffsetsPicked(element.Array, indices, value is Constant ? MostCellsMarked : MostCellsPicked))
            {
                Write(element.Array.Cells[(int)offset], value, Tidy(Expressions.All(path, Terms.Picks(element.Array, indices, offset))));
            }
        }
    }

    /// <summary>Those that the indices may pick; none if they are too many.</summary>
    private List<long> OffsetsPicked(VariableArray array, Expression[] indices, int most)
    {
        List<long> offsets = [0];
        for (int i = 0; i < indices.Length; i++)
        {
            Interval dimension = array.Dimensions[i], range = bounds.Estimate(indices[i]).Values.Intersect(dimension);
            isTooLarge |= !range.IsEmpty && offsets.Count * range.Size > most;
            List<long> finer = [];
            for (long step = 0; !range.IsEmpty && step < range.Size && !isTooLarge; step++)
            {
                offsets.ForEach(offset => finer.Add((offset * dimension.Size) + (range.Low - dimension.Low) + step));
            }

            offsets = finer;
        }

        return offsets;
    }

    private void Write(Variable variable, Expression value, Expression when)
    {
        if (when != Expressions.False)
        {
            own[variable] = Tidy(Expressions.Conditional(when, value, own.GetValueOrDefault(variable) ?? new Read(variable)));
            written[variable] = Tidy(Expressions.Any(written.GetValueOrDefault(variable, Expressions.False), when));
        }
    }

    private void Merge()
    {
        foreach ((Variable variable, Expression when) in written)
        {
            if (writtenEarlier.TryGetValue(variable, out Expression? earlier))
            {
                AddFault(earlier, when);
                Values[variable] = Tidy(Expressions.Conditional(when, own[variable], Values[variable]));
                writtenEarlier[variable] = Tidy(Expressions.Any(earlier, when));
            }
            else
            {
                (Values[variable], writtenEarlier[variable]) = (own[variable], when);
            }
        }
    }

    private Expression Evaluate(Expression expression, Expression path)
    {
        AddFault(path, Now(FaultConditions.Of(expression)));
        return Now(expression);
    }

    private void AddFault(Expression path, Expression fault)
    {
        if (fault != Expressions.False)
        {
            faults.Add(Tidy(Expressions.All(path, fault)));
        }
    }

    private static Expression Outside(Expression value, Domain domain) => FaultConditions.Outside(value, new Interval(domain.Low, domain.High));

    private Expression Now(Expression expression) => Tidy(view.Count == 0 || !Fits(expression) ? expression : expression.Substitute(view));

    private Expression Tidy(Expression expression) => Fits(expression) ? expression.Simplify(bounds) : Expressions.False;

    private bool Fits(Expression expression) => !(isTooLarge |= !expression.IsWithin(Solver.LargestTerm));
}
