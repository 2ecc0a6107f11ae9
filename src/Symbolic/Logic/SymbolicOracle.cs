namespace ExplicitCheck.Symbolic;

/// <summary>Picks the states and runs of evidence out of the diagrams.</summary>
internal sealed class SymbolicOracle(Labelling labelling) : IEvidenceOracle
{
    private readonly ReachableSpace space = labelling.Space;
    private readonly StateEncoding encoding = labelling.Space.Symbolic.Encoding;

    /// <summary>The verdict on a spec, with its evidence.</summary>
    /// <param name="failing">The initial states in which it is false.</param>
    public Decision Decide(Formula spec, Bdd failing)
    {
        Bdd unfair = space.Initial - labelling.Fairness.Fair;
        long[] Start() => encoding.Pick(failing.IsFalse ? space.Initial : failing);
        return space.Initial.IsFalse
            ? new Decision(true, null, [])
            : Decision.Explain(space.Symbolic.Model, this, spec, failing.IsFalse, Start, unfair.IsFalse ? null : encoding.Pick(unfair));
    }

    public bool? Truth(Formula formula, long[] state) => !labelling.Among(formula, encoding.SetOf(state)).IsFalse;

    public Run Witness(Quantified formula, long[] state)
    {
        var run = new RunBuilder(space.Symbolic, state);
        labelling.RunsOf(formula).Extend(run);
        return run.Build();
    }

    public long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state)
    {
        Bdd others = Alike(encoding.SetOf(state), agents) - labelling.StatesOf(operand);
        return others.IsFalse ? null : Nearest(others, state);
    }

    public IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state)
    {
        Bdd doubts = space.States - labelling.StatesOf(formula.Operand);
        List<Bdd> balls = [encoding.SetOf(state)];
        while (!balls[^1].Intersects(doubts))
        {
            Bdd wider = encoding.Manager.Any(formula.Agents.Select(agent => Alike(balls[^1], [agent])));
            balls.Add(wider.IsSubsetOf(balls[^1]) ? throw new InternalErrorException($"No chain of states shows that {formula} is false.") : wider);
        }

        List<(Agent, long[])> chain = [];
        long[] end = Nearest(balls[^1] & doubts, state);
        for (int i = balls.Count - 2; i >= 0; i--)
        {
            Bdd point = encoding.SetOf(end);
            Agent agent = formula.Agents.First(agent => Alike(point, [agent]).Intersects(balls[i]));
            chain.Insert(0, (agent, end));
            end = Nearest(Alike(point, [agent]) & balls[i], end);
        }

        return chain;
    }

    public Run RunTo(long[] state) => space.RunInto(encoding.SetOf(state), Direction.Backward);

    private Bdd Alike(Bdd set, ValueList<Agent> agents) => labelling.LookAlikes.Blur(set, agents, space.States);

    /// <summary>A state of the set that differs from the given one in few variables, so that a reader sees what matters.</summary>
    private long[] Nearest(Bdd set, long[] state)
    {
        foreach (Variable variable in space.Symbolic.Model.Variables)
        {
            Bdd agreeing = set & encoding.Manager.Assignment(encoding.Literals(variable, state[variable.Index]));
            set = agreeing.IsFalse ? set : agreeing;
        }

        return encoding.Pick(set);
    }
}
