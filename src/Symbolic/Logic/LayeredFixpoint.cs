namespace ExplicitCheck.Symbolic;

/// <summary>
/// Retrograde analysis: a fixpoint on a space with <see cref="ReachableSpace.Layers"/>, in one pass from the last layer to the first.
/// Within a layer a state depends on no other, and a monotone function of one bit is stable after one round.
/// </summary>
/// <param name="label">The states of a closed formula.</param>
internal sealed class LayeredFixpoint(ReachableSpace space, Fixpoint fixpoint, Coalitions coalitions, Func<Formula, Bdd> label)
{
    private readonly IReadOnlyList<Bdd> layers = space.Layers!;
    private readonly BddManager manager = space.Symbolic.Manager;
    private readonly Dictionary<(Formula, int), Bdd> settled = [];
    private readonly Dictionary<int, Bdd> solved = [];

    /// <summary>Whether the variable stands only under connectives and single steps.</summary>
    public static bool Suits(Formula body) => body.IsClosed() || body switch
    {
        FixpointVariable => true,
        Negation or Conjunction or Disjunction => body.Children.All(Suits),
        Quantified or Coalition => body.Children[0] is Next next && next.Operand.IsStateFormula() && Suits(next.Operand),
        _ => false,
    };

    /// <summary>The states of the fixpoint, layer by layer.</summary>
    public IReadOnlyCollection<Bdd> Solve()
    {
        for (int layer = layers.Count - 1; layer >= 0; layer--)
        {
            solved[layer] = Evaluate(fixpoint.Body, layer, layers[layer]);
        }

        return solved.Values;
    }

    /// <param name="care">The part of the layer that is asked about.</param>
    private Bdd Evaluate(Formula formula, int layer, Bdd care)
    {
        switch (formula)
        {
            case var _ when care.IsFalse:
                return care;
            case Atom atom:
                return care & Faults.Holds(space, atom.Condition);
            case FixpointVariable:
                return !solved.TryGetValue(layer, out Bdd? states) ? (fixpoint.IsLeast ? manager.False : care) : care == layers[layer] ? states : care & states;
            case Negation negation:
                return care - Evaluate(negation.Operand, layer, care);
            case Conjunction:
                return formula.Children.OrderByDescending(FixpointScopes.IsClosed).Aggregate(care, (rest, operand) => Evaluate(operand, layer, rest));
            case Disjunction:
                return manager.Any(formula.Children.Select(operand => Evaluate(operand, layer, care)));
            case var _ when formula.IsClosed():
                return care & label(formula);
            case not (Quantified { Path: Next } or Coalition { Path: Next }):
                throw InternalErrorException.Unhandled(formula);
        }

        Formula operand = formula.Children[0].Children[0];
        (Bdd next, Bdd won) = layer + 1 < layers.Count ? (layers[layer + 1], Settled(operand, layer + 1)) : (manager.False, manager.False);
        if (formula is Coalition coalition)
        {
            return coalitions.CanEnforce(coalition.Agents, next - won, care, halting => Evaluate(operand, layer, halting));
        }

        Bdd repeating = Evaluate(operand, layer, care & space.Deadlocks), moving = care - space.Deadlocks;
        return repeating | (formula is Quantified { IsUniversal: true }
            ? moving - space.Symbolic.Moves.Step(next - won, Direction.Backward, moving)
            : space.Symbolic.Moves.Step(won, Direction.Backward, moving));
    }

    private Bdd Settled(Formula formula, int layer) => settled.Remember((formula, layer), () => Evaluate(formula, layer, layers[layer]));
}
