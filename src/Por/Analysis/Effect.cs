namespace ExplicitCheck.Por;

/// <summary>What firing an event does. Every answer concerns the states in which it is enabled and does not fault.</summary>
internal sealed class Effect
{
    private readonly Guard guard;
    private readonly Dictionary<Variable, Expression> values = [];

    /// <summary>The Booleans that it never clears, such as the members of a set that it adds to.</summary>
    private readonly HashSet<Variable> added = [];

    /// <summary>Like <see cref="Reads"/>, but to add to a Boolean is not to read it.</summary>
    private readonly HashSet<Variable> sources = [];

    private readonly Dictionary<Expression, bool> raises = [];
    private readonly Dictionary<Expression, bool> lowers = [];

    public Effect(Event @event, Guard guard)
    {
        this.guard = guard;
        if (SymbolicStep.Of(@event, guard.Bounds) is not SymbolicStep step)
        {
            Statement[] body = [.. @event.Clauses.SelectMany(clause => clause.Body)];
            Writes = [.. body.Writes()];
            Reads = [.. body.Evaluates().SelectMany(Expressions.Reads)];
            return;
        }

        foreach ((Variable variable, Expression value) in step.Values)
        {
            if (value != new Read(variable).Simplify(guard.Bounds))
            {
                values[variable] = value;
                Expression? when = variable.Domain.Kind == DomainKind.Boolean && variable.Domain.High == 1 ? WhenSet(new Read(variable), value) : null;
                sources.UnionWith((when ?? value).Reads());
                if (when is not null)
                {
                    added.Add(variable);
                }
            }
        }

        IsExact = true;
        Messages = step.Messages;
        Fault = guard.Allows(step.Fault) ? step.Fault : Expressions.False;
        Writes = [.. values.Keys];
        Reads = [.. values.Values.Append(Fault).SelectMany(Expressions.Reads)];
    }

    /// <summary>Whether new values are known. If not, the analysis goes by variables alone, and assumes that the event may fault.</summary>
    public bool IsExact { get; }

    /// <summary>The variables that it may change.</summary>
    public HashSet<Variable> Writes { get; }

    /// <summary>What the new values and the faults depend on, besides what the guard reads.</summary>
    public HashSet<Variable> Reads { get; }

    /// <summary>When its statements fault, if <see cref="IsExact"/>.</summary>
    public Expression Fault { get; } = Expressions.True;

    public bool MayFault => Fault != Expressions.False;

    /// <summary>What it sends on each channel; null for a receive.</summary>
    public Dictionary<Channel, Expression?> Messages { get; } = [];

    /// <summary>An expression's value after the step, in terms of the state before it. Needs <see cref="IsExact"/>.</summary>
    public Expression After(Expression expression) => expression.Substitute(values);

    /// <summary>Whether it surely does not fault, changes nothing that the other's values depend on, and only adds to what both write.</summary>
    public bool AddsBeside(Effect other)
    {
        foreach (Variable variable in Writes)
        {
            if (other.sources.Contains(variable) || (other.Writes.Contains(variable) && !added.Contains(variable)))
            {
                return false;
            }
        }

        return !MayFault;
    }

    /// <summary>See <see cref="ModelAnalysis.Changing"/>.</summary>
    public Expression? Changing()
    {
        if (MayFault || Writes.Any(variable => Offset(new Read(variable)) is not (null or 0)))
        {
            return null;
        }

        Expression changing = Expressions.Any(values.Select(write => Terms.Differ(new Read(write.Key), write.Value))).Simplify(guard.Bounds);
        return changing.IsWithin(Solver.LargestTerm) && guard.Allows(Expressions.Not(changing)) ? changing : null;
    }

    public bool MayChange(Expression expression) => MayMove(expression, up: true) || MayMove(expression, up: false);

    /// <summary>Whether it may change a variable that has the value.</summary>
    public bool MayLeave(Variable variable, long value) =>
        guard.Bounds[variable].Contains(value) && Writes.Contains(variable) && !(values.GetValueOrDefault(variable) is Constant same && same.Value == value);

    /// <summary>Whether it may raise, or lower, a value. To raise a condition is to make it true.</summary>
    public bool MayMove(Expression expression, bool up)
    {
        if (expression is Read or Sum && Offset(expression) is long offset)
        {
            return up ? offset > 0 : offset < 0;
        }

        if (expression is Binary { IsComparison: true, Left: Read tested, Right: Constant bound } comparison
            && values.GetValueOrDefault(tested.Variable) is Constant stored
            && Arithmetic.Compare(comparison.Operator, stored.Value, bound.Value) != up)
        {
            return false;
        }

        if ((expression is Read cell && !up && added.Contains(cell.Variable)) || !MayMovePart(expression, up))
        {
            return false;
        }

        if (!IsExact || expression is Not || !expression.IsWithin(Solver.LargestTerm))
        {
            return true;
        }

        // Many conditions share a part, and a search may ask from any thread.
        lock (raises)
        {
            return (up ? raises : lowers).Remember(expression, () => Solve(expression, up));
        }
    }

    /// <summary>The constant that it always adds to a variable or a sum, if there is one.</summary>
    public long? Offset(Expression expression)
    {
        switch (expression)
        {
            case Constant:
                return 0;
            case Read read when !Writes.Contains(read.Variable):
                return 0;
            case Read read:
                return values.GetValueOrDefault(read.Variable) switch
                {
                    Constant value when guard.Bounds[read.Variable] is { IsSingle: true } old => Small(value.Value) - Small(old.Low),
                    Sum { Operands: [Read same, Constant step] } when same == read => Small(step.Value),
                    Binary { Operator: BinaryOperator.Subtract, Left: Read same, Right: Constant step } when same == read => -Small(step.Value),
                    _ => null,
                };
            case Sum sum:
                long? total = 0;
                for (int i = 0; i < sum.Operands.Count && total is not null; i++)
                {
                    total += Offset(sum.Operands[i]);
                }

                return total is long exact ? Small(exact) : null;
            default:
                return null;
        }
    }

    /// <summary>The condition c for which the new value of a Boolean is <c>old || c</c>; null if it has another shape.</summary>
    private static Expression? WhenSet(Read old, Expression value) => value switch
    {
        Constant { Value: 1 } => value,
        Read when value == old => Expressions.False,
        Any any when any.Operands.Contains(old) => Expressions.Any(any.Operands.Where(operand => operand != old)),
        Conditional choice when WhenSet(old, choice.Then) is { } then && WhenSet(old, choice.Else) is { } otherwise =>
            Expressions.Conditional(choice.Condition, then, otherwise),
        _ => null,
    };

    private bool Solve(Expression expression, bool up)
    {
        Expression after = After(expression);
        return expression is not (All or Any or Binary { IsComparison: true })
            ? guard.Allows(Expressions.Binary(up ? BinaryOperator.Greater : BinaryOperator.Less, after, expression))
            : up ? guard.Allows(after, Expressions.Not(expression))
            : guard.Allows(Expressions.Not(after), expression);
    }

    private static long? Small(long number) => number is >= -int.MaxValue and <= int.MaxValue ? number : null;

    /// <summary>A value moves only if an operand moves in a way that pulls it along. That settles expressions of any size.</summary>
    private bool MayMovePart(Expression expression, bool up) => expression switch
    {
        Constant => false,
        Read read => Writes.Contains(read.Variable),
        Not not => MayMove(not.Operand, !up),
        All or Any or Sum => expression.Children.Any(operand => MayMove(operand, up)),
        Binary { Operator: BinaryOperator.Greater or BinaryOperator.GreaterOrEqual or BinaryOperator.Subtract } rising =>
            MayPull(rising.Left, up) || MayPull(rising.Right, !up),
        Binary { Operator: BinaryOperator.Less or BinaryOperator.LessOrEqual } falling => MayPull(falling.Left, !up) || MayPull(falling.Right, up),
        Binary { Operator: BinaryOperator.Multiply, Left: Constant factor } product => MayPull(product.Right, up == factor.Value > 0),
        Binary { Operator: BinaryOperator.Multiply, Right: Constant factor } product => MayPull(product.Left, up == factor.Value > 0),
        Conditional { Then: Constant then, Else: Constant otherwise } choice => MayMove(choice.Condition, up == then.Value > otherwise.Value),
        Conditional choice when !Touches(choice.Condition) => MayMove(choice.Then, up) || MayMove(choice.Else, up),
        Element element when !element.Indices.Any(Touches) => element.Array.Cells.Any(cell => Writes.Contains(cell) && (up || !added.Contains(cell))),
        Binary binary => MayPull(binary.Left, up) || MayPull(binary.Left, !up) || MayPull(binary.Right, up) || MayPull(binary.Right, !up),
        _ => Touches(expression),
    };

    private bool Touches(Expression expression) => expression.Reads().Any(Writes.Contains);

    // A lone variable is left to the question about the whole, which is asked next anyway.
    private bool MayPull(Expression operand, bool up) =>
        operand is Read read && Offset(read) is null && !added.Contains(read.Variable) || MayMove(operand, up);
}
