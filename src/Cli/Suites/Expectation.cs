using System.Globalization;
using System.Numerics;

namespace ExplicitCheck.Cli;

/// <summary>What one <c>expect:</c> comment asks of its model.</summary>
/// <param name="Text">What follows <c>expect:</c>. Empty for one that stands for a file that cannot be read.</param>
internal sealed record Expectation(SourcePosition Place, string Text)
{
    /// <summary>Why it cannot be checked; null if it is well formed.</summary>
    public Diagnostic? Error { get; init; }

    public Word? Spec { get; init; }

    /// <summary>Null if it expects a fault, or gives only counts.</summary>
    public Verdict? Verdict { get; init; }

    public bool IsFault { get; init; }

    public IReadOnlyList<ExpectedCount> Counts { get; init; } = [];

    /// <summary>The words after <c>with</c>, without their quotes.</summary>
    public IReadOnlyList<Word> Options { get; init; } = [];

    public SourceText Source => Place.Source!;

    public int Line => Source.Locate(Place.Offset).Line;

    public string Location => $"{Source.Name}:{Line}";

    public bool IsExploration => Verdict is null && !IsFault;
}

internal sealed record Word(string Text, SourcePosition Place);

/// <param name="Unit">One of <see cref="Units"/>.</param>
/// <param name="Number">As it was written.</param>
internal sealed record ExpectedCount(string Unit, Word Number, bool IsBound)
{
    public const string States = "states", Transitions = "transitions", Deadlocks = "deadlocks";

    public static IReadOnlyList<string> Units { get; } = [States, Transitions, Deadlocks];

    public BigInteger Value => BigInteger.Parse(Number.Text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    public BigInteger In(RunResult run) => Unit switch
    {
        States => run.States,
        Transitions => run.Transitions,
        Deadlocks => run.Deadlocks,
        _ => throw InternalErrorException.Unhandled(Unit),
    };

    public bool IsMetBy(RunResult run) => IsBound ? In(run) <= Value : In(run) == Value;

    public string Describe(RunResult run) => $"{Written(run)} {(In(run).IsOne ? Unit[..^1] : Unit)}";

    /// <summary>The run's count, with commas if the expected one has them.</summary>
    public string Written(RunResult run) => Number.Text.Contains(',') ? Figures.Count(In(run)) : In(run).ToString(CultureInfo.InvariantCulture);
}
