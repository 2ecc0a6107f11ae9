namespace ExplicitCheck;

/// <summary>How to run a check.</summary>
public sealed record CheckOptions
{
    /// <summary>The engine to use.</summary>
    public Engine Engine { get; init; }

    /// <summary>The reduction to use. One that is unsound for a spec gives way to the strongest sound one below it.</summary>
    public Reduction Reduction { get; init; }

    /// <summary>Whether to verify every reduced set against the full state space.</summary>
    public bool Audit { get; init; }

    /// <summary>
    /// The conditions (C1, C2, C3, CJ, C4) and finer rules that the reduction drops, to show what they are for. With any, every result is
    /// unsound and says so in <see cref="RunResult.Waived"/>.
    /// </summary>
    /// <exception cref="ArgumentException">A name is unknown.</exception>
    public IReadOnlyList<string> Waived { get; init => field = [.. Checking.Waiver.Named(value).Select(waiver => waiver.Name)]; } = [];

    /// <summary>Whether to count why states were not reduced.</summary>
    public bool Explain { get; init; }

    /// <summary>Whether a check or an exploration stores one state per orbit of the model's declared symmetries, where that is sound.</summary>
    public bool Symmetry { get; init; }

    /// <summary>The number of threads; all cores by default.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How the BDD engine uses the threads.</summary>
    public BddStrategy BddStrategy { get; init; }

    /// <summary>The most bytes that the process may use; by default most of what the machine or container has.</summary>
    public long? MaximumMemory { get; init; }

    /// <summary>The time after which what is unfinished is unknown.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>
    /// If set, a check ends with a review of the model. This is told of actions that never fire and of deadlocks that are not
    /// declared final, and a spec with a premise that is never true gets a warning in its result.
    /// </summary>
    public Action<Diagnostic>? Review { get; init; }

    /// <summary>
    /// Told of each verdict as soon as it is known, once a check has taken more than a moment. The result that the check returns may
    /// have further warnings.
    /// </summary>
    public Action<SpecResult>? Settled { get; init; }

    /// <summary>Told a few times a second how far the work has come, from another thread.</summary>
    public IProgress<CheckProgress>? Progress { get; init; }

    /// <summary>Where a check or an exploration saves its searches, and finds those to go on with. A comparison saves nothing.</summary>
    public CheckpointOptions? Checkpoint { get; init; }

    /// <summary>Told, from any thread, what bears on the run and not on its results, such as that it resumes.</summary>
    public Action<string>? Notify { get; init; }

    internal bool IsSound => Waived.Count == 0;

    /// <summary>Whether any explicit search or proof may give the verdict, since no option asks for a particular one.</summary>
    internal bool IsFree =>
        this is { Engine: not Engine.Bdd, Reduction: Reduction.Auto, Audit: false, Explain: false, Checkpoint: null, Host: null, IsSound: true };

    internal Rules WaivedRules => Checking.Waiver.Named(Waived).Aggregate(Rules.None, (rules, waiver) => rules | waiver.Rules);

    internal Checking.Checkpoint? OpenCheckpoint { get; init; }

    internal Checking.ISearchHost? Host { get; init; }

    /// <summary>What reading the model has used of <see cref="Timeout"/>.</summary>
    internal TimeSpan Spent { get; init; }
}

/// <summary>How far a check has come.</summary>
/// <param name="Phase">What is being done.</param>
/// <param name="States">The states that the current search has stored.</param>
/// <param name="Bytes">The memory in use.</param>
/// <param name="Elapsed">The time since the check began.</param>
public sealed record CheckProgress(string Phase, long States, long Bytes, TimeSpan Elapsed);
