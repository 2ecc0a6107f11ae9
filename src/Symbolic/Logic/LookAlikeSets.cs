namespace ExplicitCheck.Symbolic;

/// <summary>What agents can tell apart.</summary>
internal sealed class LookAlikeSets(SymbolicModel symbolic)
{
    private readonly Dictionary<ValueList<Agent>, (Bdd Hidden, Reading[] Readings)> views = [];
    private readonly Dictionary<Expression, Reading> readings = [];

    /// <summary>Those of some states that the agents together cannot tell from one in the set.</summary>
    public Bdd Blur(Bdd set, ValueList<Agent> agents, Bdd among)
    {
        (Bdd hidden, Reading[] observed) = views.Remember(agents, () => Encode(agents.Seen()));
        Bdd seen = observed.Aggregate(set, (noted, reading) => noted & reading.Matches).Exists(hidden);
        return observed.Aggregate(seen & among, (alike, reading) => alike.AndExists(reading.Matches, reading.Bits));
    }

    /// <summary>The states of a space in which a knowledge formula is false.</summary>
    /// <param name="doubts">The states in which its operand is, inside the space or outside it.</param>
    public Bdd Doubt(Knowledge formula, Bdd doubts, Bdd states)
    {
        if (!formula.IsChained())
        {
            return symbolic.Manager.Any(formula.Viewers().Select(agents => Blur(doubts, agents, states)));
        }

        for (Bdd? before = null; doubts != before;)
        {
            before = doubts;
            doubts = formula.Viewers().Aggregate(doubts, (spread, agents) => spread | Blur(spread, agents, states));
        }

        return doubts & states;
    }

    private (Bdd Hidden, Reading[] Readings) Encode(View view) => (
        symbolic.Encoding.StateCube.Exists(symbolic.Manager.Cube(view.Variables.SelectMany(symbolic.Encoding.BitsOf))),
        [.. view.Observed.Select(expression => readings.Remember(expression, () => Encode(expression)))]);

    /// <summary>Each bit of the value goes beside the highest variable that it depends on, so that two wide numbers stay interleaved.</summary>
    private Reading Encode(Expression observed)
    {
        BddManager manager = symbolic.Manager;
        (Bdd Value, int Copy)[] bits =
        [
            .. symbolic.Encode(observed).Value.Bits.Where(bit => !bit.IsTrue && !bit.IsFalse)
                .Select(bit => (bit, manager.NewBlock(1, above: bit.Support().Min(manager.LevelOf)))),
        ];
        return new Reading(manager.All(bits.Select(bit => bit.Value.Iff(manager.Variable(bit.Copy)))), manager.Cube(bits.Select(bit => bit.Copy)));
    }

    /// <summary>Spare bits that keep the value of an observed expression while what went into it is forgotten.</summary>
    /// <param name="Matches">Where they equal it.</param>
    private sealed record Reading(Bdd Matches, Bdd Bits);
}
