namespace ExplicitCheck.Models;

/// <summary>What some agents see of a state. Two states look alike to them if they agree on all of it.</summary>
/// <param name="Observed">Expressions whose values are seen, but not what went into them.</param>
internal sealed record View(ValueList<Variable> Variables, ValueList<Expression> Observed)
{
    /// <summary>All of it, as expressions.</summary>
    public IEnumerable<Expression> Terms => Variables.Select(Expression (variable) => new Read(variable)).Concat(Observed);

    public View Intersect(View other) => new([.. Variables.Intersect(other.Variables)], [.. Observed.Intersect(other.Observed)]);

    public bool Confuses(long[] first, long[] second) => Terms.All(term => Interpreter.Evaluate(term, first) == Interpreter.Evaluate(term, second));

    /// <summary>A test that passes only expressions which have one value in any two states that look alike.</summary>
    public Func<Expression, bool> Settles()
    {
        HashSet<Expression> seen = [.. Terms, .. Observed.Where(term => term is Not or Binary { IsComparison: true }).Select(Expressions.Not)];
        return IsSettled;

        bool IsSettled(Expression expression) => seen.Contains(expression) || expression switch
        {
            Read => false,
            Element element => element.Indices.All(IsSettled) && element.Array.Cells.All(cell => seen.Contains(new Read(cell))),
            Constant or Faulty or Not or All or Any or Sum or Binary or Conditional => expression.Children.All(IsSettled),
            _ => throw InternalErrorException.Unhandled(expression),
        };
    }
}

/// <summary>What agents see. Every engine and reduction asks here.</summary>
internal static class Views
{
    /// <summary>What the agents see between them, each part once.</summary>
    public static View Seen(this IEnumerable<Agent> agents) =>
        new([.. agents.SelectMany(agent => agent.LocalState).Distinct()], [.. agents.SelectMany(agent => agent.Observed).Distinct()]);

    public static View Seen(this Agent agent) => Seen([agent]);

    /// <summary>The groups that each pool what they see. The operand is known if it holds in all that looks alike to any of them.</summary>
    public static IEnumerable<ValueList<Agent>> Viewers(this Knowledge formula) =>
        formula.Kind == KnowledgeKind.Distributed ? [formula.Agents] : formula.Agents.Select(agent => ValueList.Create([agent]));

    /// <summary>Whether it ranges over chains of look-alike states too. For one agent a chain leads no further than its first link.</summary>
    public static bool IsChained(this Knowledge formula) => formula is { Kind: KnowledgeKind.Common, Agents.Count: > 1 };

    /// <summary>What stays the same along any chain of look-alike states for these operators.</summary>
    public static View SeenByAll(this IEnumerable<Knowledge> formulas) =>
        formulas.SelectMany(Viewers).Select(agents => agents.Seen()).DefaultIfEmpty(new View([], [])).Aggregate((common, view) => common.Intersect(view));
}
