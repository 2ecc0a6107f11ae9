namespace ExplicitCheck.Formats.Iis;

// Sends and receives.
internal sealed partial class ClauseBuilder
{
    /// <returns>The scope of the rest of the block.</returns>
    private Scope Transfer(TransferSyntax syntax, Scope scope, List<Statement> statements)
    {
        ChannelInstance? channel = elaborator.ChannelAt(syntax.Channel, scope, out Expression fault);
        Domain? type = channel?.Type;
        Expression? sent = syntax.IsSend ? elaborator.Value(syntax.Message!, scope, type) : null;
        long? awaited = syntax is { IsSend: false, Message: { } message } && type is not null
            ? elaborator.Constant(message, scope, type, "the message that 'receive' waits for")
            : null;
        if (isUnderCondition && !elaborator.IsDead)
        {
            elaborator.Error(
                syntax.Span, "a send or receive cannot stand under an 'if' that depends on the state, or in a 'for' over a set that does; "
                    + "write one action for each case");
        }

        if (channel is null || elaborator.IsDead)
        {
            Emit(statements, new Assign(fault, Expressions.False, syntax.Span.Position));
            Scope blind = Name(syntax, new ValueTerm(Term.Unknown.Expression, type), scope);
            _ = syntax.Condition is null ? null : elaborator.Condition(syntax.Condition, blind);
            return blind;
        }

        elaborator.Spend(channels.Count + (channel.Queue is null ? type!.Size : syntax.IsSend ? 0 : channel.Queue.Capacity), syntax.Span);
        if (channels.Contains(channel))
        {
            elaborator.Error(syntax.Span, $"this step already uses the channel {channel.Name}; a step sends to or receives from a channel at most once");
        }

        channels.Add(channel);
        if (sent is not null)
        {
            Send(channel, sent, syntax, statements);
            return scope;
        }

        return channel.Queue is { } queue ? Receive(queue, awaited, syntax, scope, statements) : Take(channel, awaited, syntax, scope, statements);
    }

    private static Scope Name(TransferSyntax syntax, Term message, Scope scope) =>
        syntax.Name is null ? scope : scope.With(new ValueBinding(syntax.Name.Text, message));

    private void Send(ChannelInstance channel, Expression message, TransferSyntax syntax, List<Statement> statements)
    {
        waits.Add(channel.HasRoom);
        bool isLost = channel.IsLossy && decisions.Take<bool>(() => [false, true]);
        wording.Add([waits[^1]], () => $"length({channel.Name}) < {channel.Capacity}");
        remarks.AddRange(isLost ? [$"lost on {channel.Name}"] : []);
        if (channel.Queue is { } queue && !isLost)
        {
            elaborator.NonEmpty.Remove(queue);
            Emit(statements, new Send(queue, message, syntax.Span.Position));
            return;
        }

        Check(Scalars.Evaluated(Scalars.Within(message, channel.Type, "message", channel.Name, syntax.Message!.Span)), statements);
        if (!isLost)
        {
            // The room implies this, but intervals would not see that the count cannot overflow.
            waits.AddRange(channel.Counts!.At<Expression[]>(
                message,
                cell => cell is Read && message is Constant ? [Scalars.Compare(BinaryOperator.Less, cell, channel.Capacity)] : [],
                (_, _, _) => []));
            Emit(statements, WriteCell(channel.Counts, message, count => Expressions.Sum([count, new Constant(1)]), syntax.Span));
        }
    }

    private Scope Receive(Channel queue, long? awaited, TransferSyntax syntax, Scope scope, List<Statement> statements)
    {
        waits.Add(queue.HasMessage);
        if (awaited is long value)
        {
            waits.Add(Scalars.Compare(BinaryOperator.Equal, queue.Head, value));
        }

        if (syntax.Condition is not null)
        {
            Scope before = Name(syntax, new ValueTerm(queue.Head, queue.Slots.Domain), scope);
            Demand(elaborator.Condition(syntax.Condition, before), () => Wording.Quote(syntax.Condition, before), statements, isBeforeStep: true);
        }

        scope = syntax.Name is null ? scope : Name(syntax, new ValueTerm(Hold(queue.Head, statements), queue.Slots.Domain), scope);
        elaborator.NonEmpty.Remove(queue);
        wording.Received.Add(queue);
        Emit(statements, new Receive(queue));
        return scope;
    }

    /// <summary>Receives from an unordered channel, in one way for each message.</summary>
    private Scope Take(ChannelInstance channel, long? awaited, TransferSyntax syntax, Scope scope, List<Statement> statements)
    {
        Domain type = channel.Type;
        (long message, Scope inner, Expression wanted) = awaited is long only ? (only, scope, Expressions.Truth(type.Contains(only))) : decisions.Take(Options);
        Demand(wanted, () => syntax.Condition is null ? null : Wording.Quote(syntax.Condition, inner), statements, isBeforeStep: true);
        remarks.AddRange(awaited is null ? [$"{syntax.Name?.Text ?? "message"} = {type.Format(message)}"] : []);
        elaborator.IsDead |= wanted is Constant { Value: 0 };
        if (type.Contains(message))
        {
            var count = new Read(channel.Counts!.Array.Cells[(int)(message - type.Low)]);
            waits.Add(Scalars.Compare(BinaryOperator.Greater, count, 0));
            wording.Add([waits[^1]], () => $"{type.Format(message)} in {channel.Name}");
            Emit(statements, new Assign(count, Expressions.Binary(BinaryOperator.Subtract, count, new Constant(1)), syntax.Span.Position));
        }

        return inner;

        (long, Scope, Expression)[] Options()
        {
            List<(long Message, Scope Scope, Expression Wanted)> options = [];
            for (long i = 0; i < type.Size; i++)
            {
                Scope named = Name(syntax, Elaborator.ConstantOf(type, type.Low + i), scope);
                options.Add((type.Low + i, named, syntax.Condition is null ? Expressions.True : elaborator.Condition(syntax.Condition, named)));
            }

            return options.FindAll(option => option.Wanted is not Constant { Value: 0 }) is [_, ..] open ? [.. open] : [options[0]];
        }
    }
}
