namespace ExplicitCheck.Formats.Smv;

/// <summary>An event's statements as one value for each variable. Intermediate values get names, so the text does not grow exponentially.</summary>
internal sealed class ParallelAssignment
{
    private readonly Func<Expression, Domain, Variable> name;
    private readonly Func<Expression, Expression> faultOf;
    private readonly Budget budget;
    private readonly List<Expression> faults = [];

    /// <summary>What the current clause sees of its own writes; null if it sees none.</summary>
    private Dictionary<Variable, Expression>? view;

    /// <param name="name">Defines a new name for a value of a type.</param>
    /// <param name="faultOf">The condition under which an expression faults.</param>
    public ParallelAssignment(Event @event, Func<Expression, Domain, Variable> name, Func<Expression, Expression> faultOf, Budget budget)
    {
        (this.name, this.faultOf, this.budget) = (name, faultOf, budget);
        foreach (Clause clause in @event.Clauses)
        {
            view = clause.IsSimultaneous ? null : [];
            Execute(clause.Body, Expressions.True);
        }
    }

    /// <summary>The new value of each variable that may be written.</summary>
    public Dictionary<Variable, Expression> Values { get; } = [];

    /// <summary>True where the statements meet a model fault.</summary>
    public Expression Fault => Expressions.Any(faults);

    private void Execute(IEnumerable<Statement> body, Expression path)
    {
        foreach (Statement statement in body)
        {
            if (statement is Branch branch)
            {
                var condition = new Read(name(Evaluate(branch.Condition, path), Domain.Boolean));
                Execute(branch.Then, Expressions.All(path, condition));
                Execute(branch.Else, Expressions.All(path, Expressions.Not(condition)));
            }
            else if (statement is ChannelStatement step)
            {
                Execute(step.Expansion, path);
            }
            else
            {
                Execute((Assign)statement, path);
            }
        }
    }

    private void Execute(Assign assign, Expression path)
    {
        Expression[] indices = [.. assign.Target.Children.Select(Now)];
        faults.Add(Expressions.All(path, faultOf(assign.Target is Element target ? target with { Indices = [.. indices] } : assign.Target)));
        if (assign.Target is Faulty)
        {
            return;
        }

        Expression value = Evaluate(assign.Value, path);
        Variable[] cells = assign.Target is Element element ? [.. element.Array.Cells] : [((Read)assign.Target).Variable];
        faults.Add(Expressions.All(path, FaultConditions.Outside(value, new Interval(cells[0].Domain.Low, cells[0].Domain.High))));
        foreach ((int offset, Variable cell) in cells.Index())
        {
            budget.Poll();
            Expression when = assign.Target is Element picked ? Expressions.All(path, Terms.Picks(picked.Array, indices, offset)) : path;
            Values[cell] = Expressions.Conditional(when, value, Values.GetValueOrDefault(cell) ?? new Read(cell));
            view?[cell] = Expressions.Conditional(when, value, view.GetValueOrDefault(cell) ?? new Read(cell));
        }
    }

    private Expression Evaluate(Expression expression, Expression path)
    {
        Expression value = Now(expression);
        faults.Add(Expressions.All(path, faultOf(value)));
        return value;
    }

    private Expression Now(Expression expression) => expression switch
    {
        Read read => new Read(Now(read.Variable)),
        Element element =>
            new Element(new VariableArray(element.Array.Name, element.Array.Dimensions, [.. element.Array.Cells.Select(Now)]),
                [.. element.Indices.Select(Now)]),
        _ => expression.MapChildren(Now),
    };

    private Variable Now(Variable variable)
    {
        budget.Poll();
        if (view?.GetValueOrDefault(variable) is not { } value)
        {
            return variable;
        }

        Variable current = value is Read read && read.Variable.Domain == variable.Domain ? read.Variable : name(value, variable.Domain);
        view[variable] = new Read(current);
        return current;
    }
}
