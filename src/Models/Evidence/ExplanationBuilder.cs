namespace ExplicitCheck.Models;

/// <summary>Builds the evidence tree for any engine: a run for a true E or a false A, look-alike states for false knowledge.</summary>
internal sealed class ExplanationBuilder(Model model, IEvidenceOracle oracle, Budget budget)
{
    private const int MostChildren = 6;

    /// <summary>Past so many nodes each gets one child only, so that nested conjunctions do not multiply.</summary>
    private const int ReadableNodes = 24;

    private int nodes;

    /// <summary>The formula whose witnesses are the fair lassos.</summary>
    public static Quantified SomeFairRun { get; } = new(IsUniversal: false, Formulas.Always(Formulas.True));

    public Explanation Explain(Formula formula, bool holds, long[] state)
    {
        nodes++;
        var node = new Explanation(formula, holds, state);
        return formula switch
        {
            Negation or Conjunction or Disjunction or Equivalence => WithReasons(node, formula, holds),
            Quantified quantified when quantified.IsUniversal != holds => WithRun(node, quantified),
            Knowledge knowledge when !holds => WithReasons(node with { LookAlikes = LookAlikes(knowledge, state) }, knowledge.Operand, false),
            Coalition { Agents.Count: > 0 } coalition when holds => node with { Strategy = oracle.StrategyFor(coalition, state) },
            _ => node,
        };
    }

    private Explanation WithRun(Explanation node, Quantified formula)
    {
        Run run = Shorten(oracle.Witness(formula, node.State), formula.Path);
        bool needsContinuation = run.LoopStart is null && !model.Fairness.IsAlwaysFeasible;
        Run? continuation = needsContinuation ? oracle.Witness(SomeFairRun, run.States[^1]) : null;
        return WithReasons(node with { Run = run, Continuation = continuation }, formula.Path, node.Holds);
    }

    /// <summary>The shortest prefix that decides the path formula, or else the whole run.</summary>
    private Run Shorten(Run run, Formula path)
    {
        var valuation = new RunValuation(model, run.States, null, ClaimsOn(run.States, []), budget);
        int tooShort = 0, enough = run.States.Count;
        if (!Decides(enough))
        {
            return run;
        }

        // Most runs are shortest already, so the first try drops only the last step.
        for (int middle = enough - 1; enough - tooShort > 1; middle = tooShort + ((enough - tooShort) / 2))
        {
            (tooShort, enough) = Decides(middle) ? (tooShort, middle) : (middle, enough);
        }

        return run.Prefix(enough - 1);

        bool Decides(int count) => valuation.Prefix(count).At(path, 0) is not null;
    }

    private Explanation WithReasons(Explanation node, Formula operand, bool truth)
    {
        IReadOnlyList<long[]> places = node.Places;
        Dictionary<Formula, bool?[]> claims = [];
        var valuation = new RunValuation(model, places, node.Run?.LoopStart, ClaimsOn(places, claims), budget);
        if (valuation.At(operand, 0) != truth)
        {
            throw new InternalErrorException($"The evidence for {node.Formula} does not bear out its verdict.");
        }

        List<Explanation> children = [];
        foreach ((Formula reason, int place) in Reasons.For(valuation, operand, 0).Distinct().Take(MostChildren).OrderBy(reason => reason.Place))
        {
            if (children.Count == 0 || nodes < ReadableNodes)
            {
                Explanation child = Explain(reason, valuation.At(reason, place) == true, places[place]);
                children.Add(child with { AfterSteps = node.Run is null ? null : place });
            }
        }

        return node with { Claims = claims, Children = children };
    }

    private Func<Formula, bool?[]> ClaimsOn(IReadOnlyList<long[]> states, Dictionary<Formula, bool?[]> claims) =>
        formula => claims.Remember(formula, () => RunValuation.InEach(states, state => oracle.Truth(formula, state), budget));

    private List<LookAlikeState> LookAlikes(Knowledge formula, long[] state)
    {
        if (formula.Kind == KnowledgeKind.Common)
        {
            return [.. oracle.Chain(formula, state).Select(link => new LookAlikeState([link.Agent], oracle.RunTo(link.State)))];
        }

        foreach (ValueList<Agent> agents in formula.Viewers())
        {
            // What is false here is not known here, and no other state is needed to see that.
            if (new RunValuation(model, [state], null, ClaimsOn([state], [])).At(formula.Operand, 0) == false)
            {
                return [];
            }

            if (oracle.LookAlike(agents, formula.Operand, state) is long[] other)
            {
                return [new LookAlikeState(agents, oracle.RunTo(other))];
            }
        }

        throw new InternalErrorException($"No look-alike state shows that {formula} is false.");
    }
}
