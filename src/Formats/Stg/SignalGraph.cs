namespace ExplicitCheck.Formats;

/// <summary>A signal transition graph: a net whose transitions change the levels of signals.</summary>
/// <param name="Edges">What each transition of the net does; null for a dummy.</param>
internal sealed record SignalGraph(Net Net, IReadOnlyList<Signal> Signals, IReadOnlyList<SignalEdge?> Edges)
{
    /// <summary>The initial levels that the file states.</summary>
    public IReadOnlyDictionary<Signal, bool> StatedLevels { get; init; } = new Dictionary<Signal, bool>();

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];
}

internal enum SignalKind
{
    Input,
    Output,
    Internal,
}

internal sealed record Signal(string Name, SignalKind Kind, SourcePosition Position = default);

/// <summary>Each value is the sign that a file puts after the signal's name.</summary>
internal enum EdgeDirection
{
    Rise = '+',
    Fall = '-',
    Toggle = '~',
}

/// <summary>A change of a signal. Several transitions may make the same one.</summary>
internal sealed record SignalEdge(Signal Signal, EdgeDirection Direction)
{
    /// <summary>Such as <c>a+</c> or <c>a~</c>.</summary>
    public string Name => Signal.Name + (char)Direction;

    /// <summary>As files usually write it: a toggle is the bare name.</summary>
    public override string ToString() => Direction == EdgeDirection.Toggle ? Signal.Name : Name;
}
