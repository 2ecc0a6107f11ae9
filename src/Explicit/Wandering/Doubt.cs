namespace ExplicitCheck.Explicit;

/// <summary>What some agents saw in the states in which walks found an operand false. Wherever they see the same, they do not know it.</summary>
/// <param name="falsity">True where the operand is known to be false.</param>
internal sealed class Doubt(ValueList<Agent> agents, Formula operand, Flag falsity)
{
    private const int MostViews = 1 << 17;

    private readonly View view = agents.Seen();
    private readonly Dictionary<ulong, (Lazy<Trail> Walk, int Depth)> seen = [];

    public ValueList<Agent> Agents => agents;

    public Formula Operand => operand;

    public Flag Falsity => falsity;

    public Flag IsRaised { get; } = new();

    /// <summary>A hash of what the agents see in the walker's state.</summary>
    public ulong Sight { get; private set; }

    public ulong SightIn(long[] state)
    {
        ulong hash = 0;
        foreach (Variable variable in view.Variables)
        {
            hash = TrackedState.Mix((long)hash, state[variable.Index]);
        }

        foreach (Expression observed in view.Observed)
        {
            hash = TrackedState.Mix((long)hash, Interpreter.Evaluate(observed, state));
        }

        return hash;
    }

    public void Update(TrackedState state)
    {
        state.Spend(6 + view.Variables.Count + (20 * view.Observed.Count));
        state.Set(IsRaised, seen.ContainsKey(Sight = SightIn(state.Values)));
    }

    /// <summary>Whether the state was one to keep, so that its walk must be kept.</summary>
    public bool Note(Lazy<Trail> walk, int depth) => falsity.Holds && !IsRaised.Holds && seen.Count < MostViews && seen.TryAdd(Sight, (walk, depth));

    public bool IsRaisedIn(long[] state) => seen.ContainsKey(SightIn(state));

    /// <summary>The way to a state that looks like this one, and in which the operand is false.</summary>
    public Trail LookAlike(long[] state)
    {
        (Lazy<Trail> walk, int depth) = seen[SightIn(state)];
        return walk.Value with { Steps = [.. walk.Value.Steps.Take(depth)] };
    }
}
