namespace ExplicitCheck.Formats.Iis;

/// <summary>Puts each held value in the place of its name, which is right as long as nothing that it reads has been written.</summary>
internal sealed class HeldValues(Elaborator elaborator, TextSpan span)
{
    private readonly Dictionary<Variable, Expression> values = [];
    private readonly Dictionary<Variable, List<Variable>> readers = [];
    private readonly HashSet<Variable> stale = [];
    private bool hasFailed;

    /// <summary>Null if some name is used after a write that may have changed its value. Demands are left out.</summary>
    public List<Statement>? TryInline(IEnumerable<Statement> body) => Inline(body, []) is var inlined && !hasFailed ? inlined : null;

    /// <param name="spoilt">Gets the names that turn stale here.</param>
    private List<Statement> Inline(IEnumerable<Statement> body, List<Variable> spoilt)
    {
        List<Statement> result = [];
        foreach (Statement statement in body.TakeWhile(_ => !hasFailed))
        {
            switch (statement)
            {
                case Hold hold:
                    foreach (Variable read in (values[hold.Name] = Fill(hold.Value)).Reads().Distinct())
                    {
                        elaborator.Spend(1, span);
                        readers.TryAdd(read, []);
                        readers[read].Add(hold.Name);
                    }

                    break;
                case Branch branch:
                    Expression condition = Fill(branch.Condition);
                    List<Variable> inThen = [];
                    List<Statement> then = Inline(branch.Then, inThen);
                    stale.ExceptWith(inThen);
                    result.Add(new Branch(condition, [.. then], [.. Inline(branch.Else, spoilt)]));
                    spoilt.AddRange(inThen.Where(stale.Add));
                    break;
                case Claim claim:
                    result.Add(new Claim(Fill(claim.Write)));
                    break;
                case Assign or ChannelStatement:
                    result.Add(statement switch { Assign assign => Fill(assign), Send send => send with { Message = Fill(send.Message) }, _ => statement });
                    spoilt.AddRange(result[^1..].Writes().SelectMany(written => readers.GetValueOrDefault(written) ?? []).Where(stale.Add));
                    break;
                case Demand:
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }

        return result;
    }

    private Assign Fill(Assign assign) => assign with { Target = assign.Target.MapChildren(Fill), Value = Fill(assign.Value) };

    private Expression Fill(Expression expression)
    {
        if (expression is not Read read || !values.TryGetValue(read.Variable, out Expression? value))
        {
            return expression.MapChildren(Fill);
        }

        hasFailed |= stale.Contains(read.Variable);
        return elaborator.Paid(value, span);
    }
}
