namespace ExplicitCheck.Models;

internal abstract record Statement;

/// <summary>Evaluates the target's indices, then the value. A value outside the target's domain is a fault.</summary>
/// <param name="Target">A <see cref="Read"/>, an <see cref="Element"/> or a <see cref="Faulty"/>.</param>
internal sealed record Assign(Expression Target, Expression Value, SourcePosition Position = default) : Statement;

internal sealed record Branch(Expression Condition, ValueList<Statement> Then, ValueList<Statement> Else) : Statement;

/// <summary>
/// A step on a channel. It means exactly its <see cref="Expansion"/>; it is kept whole so that a reduction can see that a send
/// and a receive commute. It stands only at the top of a clause that is not simultaneous, at most once per channel and event.
/// </summary>
internal abstract record ChannelStatement(Channel Channel) : Statement
{
    public abstract IReadOnlyList<Statement> Expansion { get; }
}

/// <summary>Appends a message. The clause's guard has <see cref="Channel.HasRoom"/> as a conjunct.</summary>
internal sealed record Send(Channel Channel, Expression Message, SourcePosition Position = default) : ChannelStatement(Channel)
{
    public override IReadOnlyList<Statement> Expansion =>
    [
        new Assign(new Element(Channel.Slots, [new Read(Channel.Length)]), Message, Position),
        new Assign(new Read(Channel.Length), Expressions.Sum([new Read(Channel.Length), new Constant(1)]), Position),
    ];
}

/// <summary>Drops the oldest message. The clause's guard has <see cref="Channel.HasMessage"/> as a conjunct.</summary>
internal sealed record Receive(Channel Channel) : ChannelStatement(Channel)
{
    public override IReadOnlyList<Statement> Expansion =>
    [
        .. Channel.Slots.Cells.Select((slot, i) => new Assign(
            new Read(slot),
            i + 1 < Channel.Capacity ? new Read(Channel.Slots.Cells[i + 1]) : new Constant(slot.Domain.Low))),
        new Assign(new Read(Channel.Length), Expressions.Binary(BinaryOperator.Subtract, new Read(Channel.Length), new Constant(1))),
    ];
}

/// <summary>
/// A bounded FIFO queue, empty at the start. Slots are indexed from 0, oldest first, and an unused one holds its domain's
/// lowest value. Only <see cref="Send"/> and <see cref="Receive"/> write these variables.
/// </summary>
internal sealed class Channel(string name, Variable length, VariableArray slots)
{
    public string Name { get; } = name;

    public Variable Length { get; } = length;

    public VariableArray Slots { get; } = slots;

    public int Capacity => Slots.Cells.Count;

    public Expression Head => new Read(Slots.Cells[0]);

    public Expression HasRoom => new Binary(BinaryOperator.Less, new Read(Length), new Constant(Capacity));

    public Expression HasMessage => new Binary(BinaryOperator.Greater, new Read(Length), new Constant(0));
}

internal static class Statements
{
    /// <summary>Every assignment and branch in a body, at any depth, with channel steps expanded.</summary>
    public static IEnumerable<Statement> Flatten(this IEnumerable<Statement> body) =>
        body.SelectMany(statement => statement switch
        {
            Branch branch => branch.Then.Flatten().Concat(branch.Else.Flatten()).Prepend(branch),
            ChannelStatement step => step.Expansion,
            Assign => [statement],
            _ => throw InternalErrorException.Unhandled(statement),
        });

    /// <summary>The variables that a body may write, possibly with repeats.</summary>
    public static IEnumerable<Variable> Writes(this IEnumerable<Statement> body) =>
        body.Flatten().SelectMany(IEnumerable<Variable> (statement) => statement switch
        {
            Assign { Target: Read read } => [read.Variable],
            Assign { Target: Element element } => element.Array.Cells,
            Assign { Target: Faulty } or Branch => [],
            _ => throw InternalErrorException.Unhandled(statement),
        });

    /// <summary>The expressions that a body may evaluate: conditions, indices of targets, and values.</summary>
    public static IEnumerable<Expression> Evaluates(this IEnumerable<Statement> body) =>
        body.Flatten().SelectMany(IEnumerable<Expression> (statement) => statement switch
        {
            Assign assign => [.. assign.Target.Children, assign.Value],
            Branch branch => [branch.Condition],
            _ => throw InternalErrorException.Unhandled(statement),
        });
}
