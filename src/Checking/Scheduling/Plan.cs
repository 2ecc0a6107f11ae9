namespace ExplicitCheck.Checking;

/// <summary>What to try for each question. Making a plan touches no state space, and running one decides nothing but when.</summary>
/// <param name="Approaches">Of those that serve a question, the first leads. The others have their share, and lead once all before them have stopped.</param>
internal sealed record Plan(ValueList<Question> Questions, ValueList<Approach> Approaches)
{
    public Turns Turns { get; init; }

    /// <summary>When the leaders have had so many seconds, the planner may have a better plan.</summary>
    public double? RevisedAfter { get; init; }

    /// <summary>Whether a fresh start costs so much that a wrong guess is better followed by a generous one.</summary>
    public bool GuessesBoldly { get; init; }

    /// <summary>Scales every slice and head start. No value changes a verdict; a tiny one makes small models switch as large ones do.</summary>
    public double Scale { get; init; } = 1;
}

/// <summary>How attempts share the machine.</summary>
internal enum Turns
{
    /// <summary>In slices of time. Attempts in different lanes may run at once.</summary>
    Concurrent,

    /// <summary>In slices of time, one at a time.</summary>
    Timed,

    /// <summary>In slices of work, one at a time, so that a run repeats exactly.</summary>
    Counted,

    /// <summary>Each runs to its end.</summary>
    InOrder,

    /// <summary>Each runs to its end, and has the whole time limit.</summary>
    Apart,
}

/// <summary>A spec that wants an answer.</summary>
/// <param name="Refusal">Why the first engine does not try, which is the answer unless another does.</param>
internal sealed record Question(Spec Spec, RunResult? Refusal = null);

/// <summary>A kind of search.</summary>
internal sealed record Method(string Name, Func<Attempt, Search> New);

/// <summary>One search, for all the questions that can share it. Without their assignments, equal approaches are one.</summary>
internal sealed record Approach(Method Method, Engine Engine, Reduction Reduction = Reduction.None)
{
    public ValueList<Assignment> Assignments { get; init; } = [];

    /// <summary>Equal for reductions that keep the same states.</summary>
    public object? ReductionKey { get; init; }

    /// <summary>Applied after those of the job.</summary>
    public ITransformation? Transformation { get; init; }

    /// <summary>Null if it waits until it leads.</summary>
    public Share? Share { get; init; }

    /// <summary>What leads in its place, as in "the explicit engine was tried first"; null if nothing does.</summary>
    public string? Rival { get; init; }

    /// <summary>Attempts in different lanes share nothing but the model.</summary>
    public int Lane => (int)Engine;

    /// <summary>Whether to build the whole space even if the specs are settled sooner.</summary>
    public bool IsWhole { get; init; }

    public bool IsAudited { get; init; }

    /// <summary>Whether the space outlives the search, with the solved games in the results.</summary>
    public bool KeepsGames { get; init; }

    /// <summary>Set where the space is known to be infinite.</summary>
    public Horizon? Horizon { get; init; }

    public override int GetHashCode() => HashCode.Combine(Method, ReductionKey, Transformation);
}

/// <summary>A search gives up with this reason once it has so many states.</summary>
internal sealed record Horizon(long States, string Reason);

/// <summary>The time that an attempt gets while another leads.</summary>
/// <param name="Burst">At first it keeps level with the leaders, for so many seconds: what suits it at all often takes no longer.</param>
/// <param name="Rate">From then on it gets this part of their time.</param>
internal sealed record Share(double Burst, double Rate)
{
    /// <summary>By then the leaders have had their chance, and it keeps level again.</summary>
    public const double Patience = 20;

    /// <summary>Under a time limit they have had it after this part of it.</summary>
    private const double PartOfLimit = 1.0 / 16;

    public double After(double seconds, TimeSpan? limit = null)
    {
        double patience = Math.Min(Patience, PartOfLimit * limit?.TotalSeconds ?? Patience);
        return Math.Min(seconds, Burst + (Rate * Math.Min(seconds, patience)) + Math.Max(0, seconds - patience));
    }
}

/// <summary>A question as one approach serves it.</summary>
/// <param name="Question">Its place in <see cref="Plan.Questions"/>.</param>
internal sealed record Assignment(int Question, Spec Spec, Rationale Why)
{
    /// <summary>Null for decision diagrams.</summary>
    public ReductionPlan? Reducer { get; init; }

    /// <summary>Whether a part of the graph may settle it.</summary>
    public bool MaySettleEarly { get; init; }

    /// <summary>Whether a search on the fly may look for shorter evidence than a part of the graph has.</summary>
    public bool MayDive { get; init; }

    /// <summary>What its result must say, whatever the verdict.</summary>
    public string? Note { get; init; }

    /// <summary>The reducer and <see cref="MayDive"/> follow from the rest.</summary>
    public bool Equals(Assignment? other) =>
        (Question, Spec, Why, MaySettleEarly, Note) == (other?.Question, other?.Spec, other?.Why, other?.MaySettleEarly, other?.Note);

    public override int GetHashCode() => Question;
}

/// <summary>The reason for each choice, for the user.</summary>
internal sealed record Rationale(string Engine, string Reduction = "", string Search = "");
