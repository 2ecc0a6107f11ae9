namespace ExplicitCheck.Formats.Iis;

/// <summary>A statement that only a clause in the making has.</summary>
internal abstract record DraftStatement : Statement;

/// <summary>Gives a name to the value that an expression has here. It is evaluated only where the name is.</summary>
internal sealed record Hold(Variable Name, Expression Value) : DraftStatement;

/// <summary>This way is a step only if the condition holds here. It stands at the top of a clause.</summary>
/// <param name="IsBeforeStep">Whether it reads variables as they were before the step.</param>
internal sealed record Demand(Expression Condition, bool IsBeforeStep, Func<string?> Text) : DraftStatement;

/// <summary>
/// Marks a write to a set. Two participants that write one variable are a fault even where their members differ, so where that can
/// happen, each writes the set's first cell back as it is.
/// </summary>
internal sealed record Claim(Assign Write) : DraftStatement;

/// <summary>One participant's share of an event: one way through the choices of one of its clauses.</summary>
internal sealed record Way(Clause Clause)
{
    /// <summary>Clauses that are nobody's, and follow those of all participants.</summary>
    public IReadOnlyList<Clause> Sequel { get; init; } = [];

    public IReadOnlyList<ChannelInstance> Channels { get; init; } = [];

    /// <summary>The first cells of the sets that it may write.</summary>
    public IReadOnlyList<Variable> Claims { get; init; } = [];

    /// <summary>The clause for an event in which another participant may write one of the same sets.</summary>
    public Clause? Claiming { get; init; }

    /// <summary>Finishes a clause that has draft statements.</summary>
    public static Way Of(Clause draft, Elaborator elaborator, ActionSyntax action, Wording wording)
    {
        List<Statement>? body = new HeldValues(elaborator, action.Name.Span).TryInline(draft.Body);
        var step = new PriorValues(elaborator, action.Name.Span, draft, wording, writesBody: body is null);

        // A choice is met only once all participants are ready, so a fault in it must wait for their guards.
        bool mustWait = action.IsSync && step.Demands.Exists(Scalars.MayFault);
        Clause clause = draft with { Guard = mustWait ? draft.Guard : [.. draft.Guard, .. step.Demands], IsSimultaneous = body is null };
        List<Statement> claims = [];
        body ??= step.Body;
        return new Way(clause with { Body = Finish(body, _ => []) })
        {
            Claiming = clause with { Body = Finish(body, Kept) },
            Claims = [.. claims.Writes().Distinct()],
            Sequel = [.. mustWait ? [new Clause(null, [.. step.Demands], []) { Wording = draft.Wording }] : Array.Empty<Clause>(), .. step.Transfers],
        };

        Statement[] Kept(Claim claim)
        {
            claims.Add(claim.Write);
            return [claim.Write];
        }
    }

    private static ValueList<Statement> Finish(IEnumerable<Statement> body, Func<Claim, Statement[]> replace) =>
    [
        .. body.SelectMany(statement => statement switch
        {
            Claim claim => replace(claim),
            Branch branch => [branch with { Then = Finish(branch.Then, replace), Else = Finish(branch.Else, replace) }],
            _ => [statement],
        }),
    ];
}
