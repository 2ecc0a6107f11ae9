namespace ExplicitCheck.Checking;

internal enum LtlSyntax
{
    Iis,
    Spin,
    NuSmv,
}

/// <summary>Writes check-points as LTL over the levels of signals, so that they fit any model that has those signals.</summary>
/// <param name="level">The condition that a signal is high, as one operand.</param>
internal sealed class ResponseWriter(LtlSyntax syntax, Func<Signal, string> level)
{
    private string Always => syntax == LtlSyntax.Spin ? "[]" : "G";

    private string Eventually => syntax == LtlSyntax.Spin ? "<>" : "F";

    private string And => syntax == LtlSyntax.NuSmv ? " & " : " && ";

    private string Or => syntax == LtlSyntax.NuSmv ? " | " : " || ";

    /// <summary>After each edge of the input, the output's edge comes. With the tag F it has no X, so steps that change no signal do not matter.</summary>
    public string Pair(Response pair)
    {
        SignalEdge input = pair.Inputs.Single();
        return pair.IsImmediate ? $"{Always} {Term(pair)}" : string.Join(And, Changes(input).Select(change =>
            $"{Always} ({change.Before} -> {WeakUntil(change.Before, $"({change.After}{And}{Later(pair.Output)})")})"));
    }

    public string Merged(Extraction extraction) => extraction.Kept.Count == 0
        ? syntax == LtlSyntax.NuSmv ? "TRUE" : "true"
        : $"{Always} ({string.Join(Or, extraction.Terms.Select(Term))})";

    /// <summary>The edge happens in some step from now on.</summary>
    public string Later(SignalEdge edge)
    {
        var (before, after) = Changes(edge)[0];
        return edge.Direction == EdgeDirection.Toggle
            ? $"(({Eventually} {before}){And}({Eventually} {after}))"
            : $"({Eventually} ({before}{And}({Eventually} {after})))";
    }

    private string Term(Response term) =>
        $"({Group(And, term.Inputs.Select(Now))} -> (X {(term.IsImmediate ? Now(term.Output) : Later(term.Output))}))";

    /// <summary>The edge happens in the coming step.</summary>
    private string Now(SignalEdge edge) => Group(Or, Changes(edge).Select(change => $"({change.Before}{And}(X {change.After}))"));

    // NuSMV has no weak until.
    private string WeakUntil(string left, string right) => syntax == LtlSyntax.NuSmv ? $"(({left} U {right}) | (G {left}))" : $"({left} W {right})";

    private (string Before, string After)[] Changes(SignalEdge edge)
    {
        string high = level(edge.Signal), low = "!" + high;
        return edge.Direction switch
        {
            EdgeDirection.Rise => [(low, high)],
            EdgeDirection.Fall => [(high, low)],
            EdgeDirection.Toggle => [(low, high), (high, low)],
            _ => throw InternalErrorException.Unhandled(edge.Direction),
        };
    }

    private static string Group(string separator, IEnumerable<string> operands) =>
        operands.ToArray() is var all && all.Length == 1 ? all[0] : $"({string.Join(separator, all)})";
}
