using ExplicitCheck.Models;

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

    public InvariantAnswers(CompiledModel compiled, IReachedStates search, IReadOnlyList<ReachabilityQuestion> questions, IReadOnlyList<SignatureValuation> valuations)
    {
        (this.compiled, this.search, this.valuations) = (compiled, search, valuations);
        Dictionary<Target, long?> reached = [];
        foreach (SignatureValuation valuation in valuations)
        {
            foreach (Target target in valuation.Table.Targets)
            {
                bool?[] values = valuation.Of(target.Formula);
                reached[target] = valuation.Earliest(signature => values[signature] == target.Value) is >= 0 and int first ? valuation.Table.Representative(first) : null;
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
                (int[] classes, bool?[] values) = (valuation.Partition(agents).Classes, valuation.Of(operand));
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
        Dictionary<Agent, (int[] Classes, ILookup<int, int> Members, HashSet<int> Entered)> views = [];
        foreach (Agent agent in formula.Agents)
        {
            int[] classes = valuation.Partition([agent]).Classes;
            views[agent] = (classes, Enumerable.Range(0, valuation.Count).ToLookup(signature => classes[signature]), []);
        }

        Dictionary<int, (int From, Agent Agent)> links = [];
        var pending = new Queue<int>([start]);
        int end;
        while (values[end = pending.Dequeue()] != false)
        {
            foreach ((Agent agent, (int[] classes, ILookup<int, int> members, HashSet<int> entered)) in views)
            {
                foreach (int next in entered.Add(classes[end]) ? members[classes[end]] : [])
                {
                    if (next != start && links.TryAdd(next, (end, agent)))
                    {
                        pending.Enqueue(next);
                    }
                }
            }
        }

        List<(Agent Agent, long[] State)> chain = [];
        for (; end != start; end = links[end].From)
        {
            chain.Insert(0, (links[end].Agent, HandOut(valuation, end)));
        }

        return chain;
    }

    public Run RunTo(long[] state) => RunTo(numbers[state]);

    private static IEnumerable<Formula> QuestionsOf(Formula spec) => spec is Quantified ? [spec] : spec.Children.SelectMany(QuestionsOf);

    /// <summary>Whether the table is made for these agents' knowledge of the operand. Another may have left out a state that matters.</summary>
    private static bool Asks(SignatureValuation valuation, ValueList<Agent> agents, Formula operand) =>
        valuation.Table.Targets.SelectMany(target => target.Formula.Descendants()).OfType<Knowledge>().Any(formula => formula.Operand == operand
            && (formula.Kind == KnowledgeKind.Distributed ? formula.Agents == agents : agents.Count == 1 && formula.Agents.Contains(agents[0])));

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

    private Run RunTo(long number) => runs.TryGetValue(number, out Run? run) ? run : runs[number] = search.RunTo(number);
}
