namespace ExplicitCheck;

/// <summary>Why a formula is true or false in a state, as a tree in the model's terms.</summary>
public sealed record Evidence
{
    internal Evidence()
    {
    }

    /// <summary>The formula that this node is about.</summary>
    public string Formula { get; internal init; } = "";

    /// <summary>Whether it is true in <see cref="State"/>.</summary>
    public bool Holds { get; internal init; }

    /// <summary>One sentence that says what this node shows.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>The state that this node is about.</summary>
    public IReadOnlyList<VariableValue> State { get; internal init; } = [];

    /// <summary>A run from <see cref="State"/> that shows it.</summary>
    public Trace? Run { get; internal init; }

    /// <summary>States that an agent cannot tell from the one before, starting from <see cref="State"/>.</summary>
    public IReadOnlyList<LookAlike> LookAlikes { get; internal init; } = [];

    /// <summary>For a coalition that wins: what its members pick, in each situation that a play meets before it is won.</summary>
    public IReadOnlyList<StrategyRow>? Strategy { get; internal init; }

    /// <summary>How many steps along its parent's run this node's state lies; null if the parent has no run.</summary>
    public int? AfterSteps { get; internal init; }

    /// <summary>The parts of the formula that this rests on.</summary>
    public IReadOnlyList<Evidence> Children { get; internal init; } = [];
}

/// <summary>A reachable state that looks the same as another.</summary>
/// <param name="Agents">Who cannot tell the two apart, even together.</param>
/// <param name="Sees">What they see in both.</param>
/// <param name="Differences">What differs, with the values that it has here.</param>
/// <param name="Run">From an initial state to this one.</param>
public sealed record LookAlike(IReadOnlyList<string> Agents, IReadOnlyList<VariableValue> Sees, IReadOnlyList<VariableValue> Differences, Trace Run);

/// <summary>One rule of a strategy.</summary>
/// <param name="Agent">The member that follows it.</param>
/// <param name="Sees">Its local state; with perfect information, the whole state.</param>
/// <param name="Action">What it picks there.</param>
/// <param name="IsOnlyChoice">Whether it has nothing else to pick.</param>
public sealed record StrategyRow(string Agent, IReadOnlyList<VariableValue> Sees, string Action, bool IsOnlyChoice);
