namespace ExplicitCheck.Models;

/// <summary>Why a closed state formula is true or false in a reachable state: evidence before it is replayed and put into words.</summary>
internal sealed record Explanation(Formula Formula, bool Holds, long[] State)
{
    /// <summary>For a true E or a false A: a fair run from <see cref="State"/>, or a prefix that decides the path formula.</summary>
    public Run? Run { get; init; }

    /// <summary>A fair lasso from the end of a finite <see cref="Run"/>, where the model does not promise one. It is replayed, not shown.</summary>
    public Run? Continuation { get; init; }

    /// <summary>For false knowledge: a chain from <see cref="State"/> to a state in which the operand is false.</summary>
    public IReadOnlyList<LookAlikeState> LookAlikes { get; init; } = [];

    /// <summary>For a true coalition, if the engine can give one.</summary>
    public Strategy? Strategy { get; init; }

    /// <summary>The states in which the operands are read: those of the run, or the end of the chain, or <see cref="State"/>.</summary>
    public IReadOnlyList<long[]> Places => Run is null ? new[] { LookAlikes.Count > 0 ? LookAlikes[^1].State : State } : Run.States;

    /// <summary>The engine's word, place by place, on the operands that one state does not settle. A replay takes it on trust, but for the children.</summary>
    public IReadOnlyDictionary<Formula, bool?[]> Claims { get; init; } = new Dictionary<Formula, bool?[]>();

    /// <summary>How many steps along its parent's run <see cref="State"/> lies; null if the parent has no run.</summary>
    public int? AfterSteps { get; init; }

    /// <summary>In a model of worlds, the directions that lead from the start to <see cref="State"/>.</summary>
    public IReadOnlyList<Step>? TimePoint { get; init; }

    public IReadOnlyList<Explanation> Children { get; init; } = [];

    public Explanation WithRuns(Func<Run, Run> map) => this with
    {
        Run = Run is null ? null : map(Run),
        Continuation = Continuation is null ? null : map(Continuation),
        LookAlikes = [.. LookAlikes.Select(link => link with { Run = map(link.Run) })],
        Children = [.. Children.Select(child => child.WithRuns(map))],
    };

    public Explanation WithoutStrategiesOnWholeStates() => this with
    {
        Strategy = Formula is Coalition { IsUniform: true } ? Strategy : null,
        Children = [.. Children.Select(child => child.WithoutStrategiesOnWholeStates())],
    };

    /// <summary>This node and all below it, outermost first.</summary>
    public IEnumerable<Explanation> Descendants() => Children.SelectMany(child => child.Descendants()).Prepend(this);
}

/// <summary>A state that the agents, even together, cannot tell from the one before it in a chain.</summary>
/// <param name="Run">From an initial state to this one.</param>
internal sealed record LookAlikeState(ValueList<Agent> Agents, Run Run)
{
    public long[] State => Run.States[^1];
}
