namespace ExplicitCheck.Explicit;

/// <summary>The verdicts that the signatures of a search settle, with their evidence.</summary>
internal sealed class InvariantAnswers : IEvidenceOracle
{
    private readonly CompiledModel compiled;
    private readonly IReachedStates search;
    private readonly IReadOnlyList<SignatureValuation> valuations;

    /// <summary>For each question, the number of the first state that is known to be in one of its targets.</summary>
    private readonly Dictionary<Formula, long?> witnesses = [];

    /// <summary>The states that were handed out, whose runs may be asked for.</summary>
    private readonly Dictionary<long[], long> numbers = [];

    private readonly Dictionary<long, Run> runs = [];

    public InvariantAnswers(
        CompiledModel compiled, IReachedStates search, IReadOnlyList<ReachabilityQuestion> questions, IReadOnlyList<SignatureValuation> valuations)
    {
        (this.compiled, this.search, this.valuations) = (compiled, search, valuations);
        Dictionary<Target, long?> reached = [];
        foreach (SignatureValuation valuation in valuations)
        {
            foreach (Target target in valuation.Table.Targets)
            {
                reached[target] = valuation.Earliest(target) is >= 0 and int first ? valuation.Table.Representative(first) : null;
            }
        }

        foreach (ReachabilityQuestion question in questions)
        {
            witnesses[question.Formula] = question.Targets.Min(target => reached[target]);
        }
    }

    /// <summary>Null if the spec is not settled yet.</summary>
    public Decision? Decide(Formula spec)
    {
        if (search.InitialCount == 0)
        {
            return new Decision(Holds: true, Explanation: null, Warnings: []);
        }

        long[] anyInitial = search.Values(0);
        if (new RunValuation(compiled.Model, [anyInitial], null, question => [Answer(question)]).At(spec, 0) is not bool holds)
        {
            return null;
        }

        long? first = QuestionsOf(spec).Min(question => witnesses[question]);
        return Decision.Explain(compiled.Model, this, spec, holds, () => first is long number ? RunTo(number).States[0] : anyInitial);
    }

    public bool? Truth(Formula formula, long[] state)
    {
        if (formula is Knowledge)
        {
            return Locate(formula, state) is (SignatureValuation valuation, int signature) ? valuation.Of(formula)[signature] : null;
        }

        // A witness speaks only for the initial state that its run starts in.
        bool isElsewhere = witnesses[formula] is long number && !RunTo(number).States[0].AsSpan().SequenceEqual(state);
        return isElsewhere ? null : Answer(formula);
    }

    public Run Witness(Quantified formula, long[] state) => RunTo(witnesses[formula]!.Value);

    public long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state)
    {
        foreach (SignatureValuation valuation in valuations.Where(valuation => Asks(valuation, agents, operand)))
        {
            if (Find(valuation, state) is >= 0 and int own)
            {
                (Partition classes, bool?[] values) = (valuation.LookAlikes.To(agents), valuation.Of(operand));
                if (valuation.Earliest(signature => classes[signature] == classes[own] && values[signature] == false) is >= 0 and int other)
                {
                    return HandOut(valuation, other);
                }
            }
        }

        return null;
    }

    public IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state)
    {
        (SignatureValuation valuation, int start) = Locate(formula, state)!.Value;
        bool?[] values = valuation.Of(formula.Operand);
        return valuation.LookAlikes.Chain(formula, start, signature => values[signature] == false)
            .ConvertAll(link => (link.Agent, HandOut(valuation, link.State)));
    }

    public Run RunTo(long[] state) => RunTo(numbers[state]);

    private static IEnumerable<Formula> QuestionsOf(Formula spec) => spec is Quantified ? [spec] : spec.Children.SelectMany(QuestionsOf);

    /// <summary>Whether the table is made for these agents' knowledge of the operand. Another may have left out a state that matters.</summary>
    private static bool Asks(SignatureValuation valuation, ValueList<Agent> agents, Formula operand) =>
        valuation.Table.Targets.SelectMany(target => SpecProfile.Of(target.Formula).Knowledge)
            .Any(formula => formula.Operand == operand && formula.Viewers().Contains(agents));

    private bool? Answer(Formula question)
    {
        bool isUniversal = ((Quantified)question).IsUniversal;
        return witnesses[question] is not null ? !isUniversal : search.IsFinished ? isUniversal : null;
    }

    private (SignatureValuation Valuation, int Signature)? Locate(Formula formula, long[] state)
    {
        foreach (SignatureValuation valuation in valuations.Where(valuation => valuation.Has(formula)))
        {
            if (Find(valuation, state) is >= 0 and int signature && valuation.Of(formula)[signature] is not null)
            {
                return (valuation, signature);
            }
        }

        return null;
    }

    private int Find(SignatureValuation valuation, long[] state) =>
        valuation.Table.Find(compiled.Layout.Pack(state), Interpreter.IsDeadlock(compiled.Model, state));

    private long[] HandOut(SignatureValuation valuation, int signature)
    {
        long number = valuation.Table.Representative(signature);
        long[] state = search.Values(number);
        numbers[state] = number;
        return state;
    }

    private Run RunTo(long number) => runs.Remember(number, () => search.RunTo(number));
}
