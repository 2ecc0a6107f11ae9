namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Makes the guard and the statements of an action, for one agent and one value of each binder. The action is gone through once
/// for each way through its choices.
/// </summary>
internal sealed partial class ClauseBuilder
{
    private readonly FileElaborator elaborator;
    private readonly AgentInstance agent;
    private readonly ActionSyntax action;
    private readonly Decisions decisions;

    /// <summary>What the sends and receives wait for. It is tested before the written guard, which may then read a head.</summary>
    private readonly List<Expression> waits = [];
    private readonly List<ChannelInstance> channels = [];
    private readonly List<string> remarks = [];
    private readonly Wording wording;
    private bool isUnderCondition;

    private ClauseBuilder(FileElaborator elaborator, AgentInstance agent, ActionSyntax action, Scope scope, Decisions decisions) =>
        (this.elaborator, this.agent, this.action, this.decisions, wording) = (elaborator, agent, action, decisions, new(elaborator.Symbols, action, scope));

    /// <param name="when">Whether the values of the binders are in their sets.</param>
    public static List<Way> Build(FileElaborator elaborator, AgentInstance agent, ActionSyntax action, Scope scope, Expression when)
    {
        List<Way> ways = [];
        var decisions = new Decisions();
        do
        {
            int heads = elaborator.UnguardedHeads;
            var builder = new ClauseBuilder(elaborator, agent, action, scope, decisions);
            Way way = builder.Build(scope, when);
            if (elaborator.UnguardedHeads > heads && builder.wording.Received.Count > 0 && decisions.IsEmpty)
            {
                // Now that the receives are known, their heads need no test, which lets a reduction see that they ignore the length.
                elaborator.NonEmpty.UnionWith(builder.wording.Received);
                way = new ClauseBuilder(elaborator, agent, action, scope, new Decisions()).Build(scope, when);
                elaborator.NonEmpty.Clear();
            }

            ways.Add(way);
            elaborator.Problems.Require(ways.Count, InputLimits.Events, "events", action.Name.Span.Position);
        }
        while (decisions.Advance());
        return ways;
    }

    /// <summary>Looks into a block that nothing uses.</summary>
    public static void Probe(FileElaborator elaborator, AgentInstance agent, BlockSyntax block, Scope scope) =>
        new ClauseBuilder(elaborator, agent, new ActionSyntax(block.Name, false, [], null, block.Body), scope, new Decisions()).Block(block.Body, scope);

    private Way Build(Scope scope, Expression when)
    {
        Expression guard = action.Guard is null ? Expressions.True : elaborator.Condition(action.Guard, scope);
        guard = when is Constant { Value: not 0 } ? guard : Expressions.All(when, guard);
        ValueList<Statement> body = Block(action.Body, scope, isLive: guard is not Constant { Value: 0 });
        wording.Add(when.Conjuncts(), () => Text(action.Indices, null, scope));
        var clause = new Clause(agent.Agent, [.. waits, .. guard.Conjuncts()], body)
        {
            NamedMembers = [.. when.Conjuncts().OfType<Read>().Select(cell => cell.Variable).Where(cell => cell.Collection is not null)],
            Position = action.Name.Span.Position,
            Remarks = [.. remarks],
            Wording = elaborator.Symbols.HasData || hasDrafts ? wording.Of : null,
        };
        return (hasDrafts ? Way.Of(clause, elaborator, action, wording) : new Way(clause)) with { Channels = channels };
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
        Scope outer = scope;
        foreach (StatementSyntax syntax in block)
        {
            if (elaborator.IsDead && elaborator.IsPruning)
            {
                return;
            }

            elaborator.Descend(syntax.Span);
            RequireNew(syntax, scope, outer);
            switch (syntax)
            {
                case AssignSyntax assign:
                    Assign(assign, scope, statements);
                    break;
                case LetSyntax let:
                    scope = Let(let, scope, statements);
                    break;
                case AssertSyntax assertion:
                    Assert(assertion, scope, statements);
                    break;
                case ChooseSyntax choice:
                    scope = Choose(choice, scope, statements);
                    break;
                case IfSyntax branch:
                    Scope here = scope;
                    Branch(elaborator.Condition(branch.Condition, scope), () => Wording.Quote(branch.Condition, here), branch, scope, statements);
                    break;
                case ForSyntax loop:
                    Loop(loop, scope, statements);
                    break;
                case ExpandSyntax use:
                    elaborator.ExpandBlock(use.Call, scope, (body, inner) => Emit(statements, Block(body, inner)));
                    break;
                case TransferSyntax transfer:
                    scope = Transfer(transfer, scope, statements);
                    break;
                default:
                    throw InternalErrorException.Unhandled(syntax);
            }

            elaborator.Ascend();
        }
    }

    private void Emit(List<Statement> statements, params IEnumerable<Statement> more) => statements.AddRange(elaborator.IsDead ? [] : more);

    /// <summary>Reports a name that its block has bound already.</summary>
    private void RequireNew(StatementSyntax syntax, Scope scope, Scope outer)
    {
        IEnumerable<Token> names = syntax switch
        {
            LetSyntax let => [let.Name],
            ChooseSyntax choice => choice.Binders.Select(binder => ((BinderSyntax)binder).Name),
            TransferSyntax { Name: { } name } => [name],
            _ => [],
        };
        foreach (Token name in names.Where(name => scope.Names.SkipLast(outer.Names.Count()).Contains(name.Text)))
        {
            elaborator.Error(name.Span, $"'{name.Text}' is already declared in this block");
        }
    }

    private void Assert(AssertSyntax syntax, Scope scope, List<Statement> statements)
    {
        Expression fails = Expressions.Not(elaborator.Condition(syntax.Condition, scope));
        if (fails is not Constant { Value: 0 })
        {
            string? text = Quotation.Of(syntax.Condition, scope, longest: 200);
            var fault = new Faulty(text is null ? "the assertion fails" : $"the assertion '{text}' fails") { Position = syntax.Span.Position };
            Emit(statements, If(fails, [new Assign(fault, Expressions.False, fault.Position)]));
        }
    }

    /// <summary>That the values of some binders are in their domains, and meet a condition.</summary>
    private static string? Text(IEnumerable<ExpressionSyntax> binders, ExpressionSyntax? condition, Scope scope)
    {
        string?[] parts = [.. binders.OfType<BinderSyntax>().Where(binder => binder.Type is not RangeSyntax)
            .Select(ExpressionSyntax? (binder) => new InfixSyntax(binder.Name, new NameSyntax(binder.Name), binder.Type)).Append(condition)
            .OfType<ExpressionSyntax>().Select(part => Wording.Quote(part, scope))];
        return parts.Contains(null) ? null : string.Join(" && ", parts);
    }

    private static ValueList<Statement> If(Expression condition, ValueList<Statement> then) =>
        condition is Constant known ? (known.Value != 0 ? then : []) : [new Branch(condition, then, [])];

    /// <summary>
    /// Where the condition is a constant, the chosen statements are added in place of a branch. So they are where they hold a choice,
    /// in one way for each outcome, so that a choice that is not reached multiplies nothing.
    /// </summary>
    private void Branch(Expression condition, Func<string?> text, IfSyntax syntax, Scope scope, List<Statement> statements)
    {
        (_, IReadOnlyList<StatementSyntax> then, IReadOnlyList<StatementSyntax> otherwise) = syntax;
        bool wasUnderCondition = isUnderCondition;
        isUnderCondition |= condition is not Constant;
        if (condition is not Constant && !elaborator.IsDead && (elaborator.Chooses(then, scope) || elaborator.Chooses(otherwise, scope)))
        {
            bool holds = decisions.Take<bool>(() => [true, false]);
            Demand(holds ? condition : Expressions.Not(condition), () => text() is { } written ? holds ? written : $"!({written})" : null, statements);
            Emit(statements, Block(holds ? then : otherwise, scope));
        }
        else
        {
            ValueList<Statement> first = Block(then, scope, isLive: condition is not Constant { Value: 0 });
            ValueList<Statement> second = Block(otherwise, scope, isLive: condition is not Constant { Value: not 0 });
            Emit(statements, condition is Constant ? [.. first, .. second] : [new Branch(condition, first, second)]);
        }

        isUnderCondition = wasUnderCondition;
    }

    private void Loop(ForSyntax loop, Scope scope, List<Statement> statements)
    {
        // Every set is read before the first round.
        (bool wasDead, bool wasPruning) = (elaborator.IsDead, elaborator.IsPruning);
        List<(Scope Scope, Expression When, bool IsDead, bool IsPruning)> rounds = [];
        elaborator.UnrollWhere(loop.Binders, scope, (inner, _, when) => rounds.Add((inner, when, elaborator.IsDead, elaborator.IsPruning)));
        Check(Expressions.All(rounds.Where(round => round.IsDead).Select(round => Scalars.Evaluated(round.When))), statements);
        rounds = rounds.ConvertAll(round => round with { When = round.IsDead ? Expressions.True : Hold(round.When, statements) });
        foreach ((Scope inner, Expression when, bool isDead, bool isPruning) in rounds)
        {
            (elaborator.IsDead, elaborator.IsPruning) = (isDead, isPruning);
            Branch(when, () => Text(loop.Binders, null, inner), new IfSyntax(loop.Binders[0], loop.Body, []), inner, statements);
        }

        (elaborator.IsDead, elaborator.IsPruning) = (wasDead, wasPruning);
    }

    private Scope Choose(ChooseSyntax syntax, Scope scope, List<Statement> statements)
    {
        (Scope inner, Expression when, bool isDead) = elaborator.IsDead ? Options()[0] : decisions.Take(Options);
        Demand(when, () => Text(syntax.Binders, syntax.Condition, inner), statements);
        remarks.AddRange(elaborator.IsDead ? [] : syntax.Binders.Select(binder => ((BinderSyntax)binder).Name.Text)
            .Select(name => $"{name} = {Elaborator.TextOf(((ValueBinding)inner.Find(name)!).Value)}"));
        elaborator.IsDead |= isDead;
        return inner;

        (Scope, Expression, bool)[] Options()
        {
            List<(Scope Scope, Expression When, bool IsDead)> options = [];
            elaborator.UnrollWhere(syntax.Binders, scope, (bound, _, member) =>
            {
                Expression holds = Expressions.All(member, syntax.Condition is null ? Expressions.True : elaborator.Condition(syntax.Condition, bound));
                options.Add((bound, holds, elaborator.IsDead || holds is Constant { Value: 0 }));
            });
            return options.FindAll(option => option.When is not Constant { Value: 0 }) is [_, ..] open ? [.. open] : [options[0]];
        }
    }
}
