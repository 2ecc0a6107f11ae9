namespace ExplicitCheck.Formats.Iis;

/// <summary>Makes one clause: the guard and the statements of an action, for one agent and one value of each binder.</summary>
internal sealed class ClauseBuilder
{
    private readonly FileElaborator elaborator;
    private readonly AgentInstance agent;

    /// <summary>What the sends and receives wait for. It is tested before the written guard, which may then read a head.</summary>
    private readonly List<Expression> waits = [];
    private readonly List<ChannelStatement> transfers = [];
    private bool isUnderCondition;

    private ClauseBuilder(FileElaborator elaborator, AgentInstance agent) => (this.elaborator, this.agent) = (elaborator, agent);

    public static Clause Build(FileElaborator elaborator, AgentInstance agent, ActionSyntax action, Scope scope)
    {
        int heads = elaborator.UnguardedHeads;
        var builder = new ClauseBuilder(elaborator, agent);
        Clause clause = builder.Build(action, scope);
        if (elaborator.UnguardedHeads > heads && builder.transfers.Exists(transfer => transfer is Receive))
        {
            // Now that the receives are known, their heads need no test, which lets a reduction see that they ignore the length.
            elaborator.NonEmpty.UnionWith(builder.transfers.OfType<Receive>().Select(receive => receive.Channel));
            clause = new ClauseBuilder(elaborator, agent).Build(action, scope);
            elaborator.NonEmpty.Clear();
        }

        return clause;
    }

    private Clause Build(ActionSyntax action, Scope scope)
    {
        Expression guard = action.Guard is null ? Expressions.True : elaborator.Condition(action.Guard, scope);
        ValueList<Statement> body = Block(action.Body, scope, isLive: guard is not Constant { Value: 0 });
        return new Clause(agent.Agent, [.. waits, .. guard.Conjuncts()], body) { Position = action.Name.Span.Position };
    }

    private ValueList<Statement> Block(IReadOnlyList<StatementSyntax> block, Scope scope, bool isLive = true)
    {
        List<Statement> statements = [];
        bool wasDead = elaborator.IsDead;
        elaborator.IsDead |= !isLive;
        Add(block, scope, statements);
        elaborator.IsDead = wasDead;
        return [.. statements];
    }

    private void Add(IReadOnlyList<StatementSyntax> block, Scope scope, List<Statement> statements)
    {
        foreach (StatementSyntax syntax in block)
        {
            elaborator.Descend(syntax.Span);
            Statement? statement = null;
            switch (syntax)
            {
                case AssignSyntax assign:
                    statement = Assign(assign, scope);
                    break;
                case IfSyntax branch:
                    statement = Branch(branch, scope, statements);
                    break;
                case ForSyntax loop:
                    elaborator.Unroll(loop.Binders, scope, (inner, _) => Add(loop.Body, inner, statements));
                    break;
                case TransferSyntax transfer:
                    statement = Transfer(transfer, scope);
                    break;
                default:
                    throw InternalErrorException.Unhandled(syntax);
            }

            if (statement is not null && !elaborator.IsDead)
            {
                statements.Add(statement);
            }

            elaborator.Ascend();
        }
    }

    private Assign Assign(AssignSyntax syntax, Scope scope)
    {
        ValueTerm place = elaborator.Place(syntax.Place, scope);
        Variable? written = place.Expression switch { Read read => read.Variable, Element element => element.Array.Cells[0], _ => null };
        if (written?.Owner is int owner && owner != agent.Index)
        {
            string name = (place.Expression as Element)?.Array.Name ?? written.Name;
            elaborator.ErrorIfLive(syntax.Place.Span, $"{agent.Name} cannot write {name}: an agent writes only its own variables and shared ones");
        }

        return new Assign(place.Expression, elaborator.Value(syntax.Value, scope, place.Type), syntax.Span.Position);
    }

    /// <summary>Where the condition is a constant, the chosen statements are added in place of a branch.</summary>
    private Branch? Branch(IfSyntax syntax, Scope scope, List<Statement> statements)
    {
        Expression condition = elaborator.Condition(syntax.Condition, scope);
        bool wasUnderCondition = isUnderCondition;
        isUnderCondition |= condition is not Constant;
        ValueList<Statement> then = Block(syntax.Then, scope, isLive: condition is not Constant { Value: 0 });
        ValueList<Statement> otherwise = Block(syntax.Else, scope, isLive: condition is not Constant { Value: not 0 });
        isUnderCondition = wasUnderCondition;
        if (condition is not Constant)
        {
            return new Branch(condition, then, otherwise);
        }

        statements.AddRange([.. then, .. otherwise]);
        return null;
    }

    private Statement? Transfer(TransferSyntax syntax, Scope scope)
    {
        Channel? channel = elaborator.ChannelAt(syntax.Channel, scope, out Expression fault);
        Domain? type = channel?.Slots.Domain;
        Expression? sent = syntax.IsSend ? elaborator.Value(syntax.Message!, scope, type) : null;
        long? awaited = syntax is { IsSend: false, Message: { } message } && type is not null
            ? elaborator.Constant(message, scope, type, "the message that 'receive' waits for")
            : null;
        if (elaborator.IsDead)
        {
            return null;
        }

        if (isUnderCondition)
        {
            elaborator.Error(syntax.Span, "a send or receive cannot stand under an 'if' that depends on the state; write one action for each case");
        }

        if (channel is null)
        {
            return new Assign(fault, Expressions.False, syntax.Span.Position);
        }

        elaborator.Spend(transfers.Count + (syntax.IsSend ? 0 : channel.Capacity), syntax.Span);
        if (transfers.Exists(earlier => earlier.Channel == channel))
        {
            elaborator.Error(syntax.Span, $"this step already uses the channel {channel.Name}; a step sends to or receives from a channel at most once");
        }

        waits.Add(sent is null ? channel.HasMessage : channel.HasRoom);
        if (awaited is long value)
        {
            waits.Add(Expressions.Binary(BinaryOperator.Equal, channel.Head, new Constant(value)));
        }

        elaborator.NonEmpty.Remove(channel);
        ChannelStatement step = sent is null ? new Receive(channel) : new Send(channel, sent, syntax.Span.Position);
        transfers.Add(step);
        return step;
    }
}
