namespace ExplicitCheck.Explicit;

/// <summary>The questions of reachability that a walker watches, the runs that it has found for them, and the verdicts that those settle.</summary>
internal sealed class Aims : IEvidenceOracle
{
    /// <summary>The steps of all walks that are kept for their look-alike states.</summary>
    private const long MostKeptSteps = 1 << 22;

    private readonly Walker walker;
    private readonly Budget budget;
    private readonly Dictionary<(Formula, bool), Flag> flags = [];
    private readonly Dictionary<Formula, Flag> goals = [];
    private readonly Dictionary<Formula, Run> witnesses = [];
    private readonly Dictionary<long[], Run> lookAlikes = [];

    /// <summary>Each comes after those in its operand.</summary>
    private readonly List<Doubt> doubts = [];

    /// <summary>Conditions that are evaluated only to meet their faults.</summary>
    private readonly Flag[] risky;
    private Doubt[] openDoubts;
    private Formula[] open;
    private Lazy<Trail>? walk;
    private bool isWalkKept;
    private long keptSteps;

    public Aims(Walker walker, IReadOnlyList<ReachabilityQuestion> questions, Budget budget)
    {
        (this.walker, this.budget) = (walker, budget);
        risky = [.. questions.SelectMany(question => SpecProfile.Of(question.Formula).Conditions).Where(walker.State.Bounds.MayFault).Select(Watch)];
        foreach (ReachabilityQuestion question in questions.Where(CanBeFound))
        {
            goals.Remember(question.Formula, () => Any([.. question.Targets.Select(target => Shown(target.Formula, target.Value))]));
        }

        (open, Open, openDoubts) = ([.. goals.Keys], [.. goals.Values], [.. doubts]);
        walker.Arrived = doubts.Count == 0 ? null : UpdateDoubts;

        Flag Watch(Expression condition) => walker.State.Of(condition);
    }

    /// <summary>For each question that wants a witness, what is true at the end of one.</summary>
    public Flag[] Open { get; private set; }

    public bool IsMet
    {
        get
        {
            foreach (Flag goal in Open)
            {
                if (goal.Holds)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>The work that shortening one run may take. The more questions wait, the less.</summary>
    public long Allowance => (Budget.WorkPerSecond / 8 / Math.Max(1, open.Length * open.Length)) + (budget.Work / 8 / Math.Max(1, goals.Count));

    public static bool CanBeFound(ReachabilityQuestion question) => question.Targets.Any(target => Fragments.CanShow(target.Formula, target.Value));

    /// <summary>Remembers what agents see in the state of a walk that takes no step back, until <see cref="EndWalk"/>.</summary>
    public void Note()
    {
        foreach (Doubt doubt in keptSteps < MostKeptSteps ? openDoubts : [])
        {
            isWalkKept |= doubt.Note(walk ??= new(() => walker.Trail), walker.Depth);
        }
    }

    public void EndWalk()
    {
        keptSteps += isWalkKept ? walk!.Value.Steps.Count + walker.Start.Length : 0;
        (walk, isWalkKept) = (null, false);
    }

    /// <summary>Makes a short witness for each question that the walker's state answers. It moves the walker.</summary>
    public void Collect()
    {
        Trail trail = walker.Trail;
        foreach (Formula question in Array.FindAll(open, question => goals[question].Holds))
        {
            Flag goal = goals[question];
            witnesses[question] = walker.RunOf(new GoalShortening(walker, () => goal.Holds, budget, Allowance).Of(trail));
        }
    }

    /// <summary>Spares the walker all that only other questions need.</summary>
    public void KeepOnly(IEnumerable<ReachabilityQuestion> questions)
    {
        Formula[] asked = [.. questions.Select(question => question.Formula).Where(goals.ContainsKey).Distinct()];
        Formula[] wanted = Array.FindAll(asked, question => !witnesses.ContainsKey(question));
        if (wanted.Length < open.Length)
        {
            HashSet<Formula> operands = [.. asked.SelectMany(question => SpecProfile.Of(question).Knowledge).Select(knowledge => knowledge.Operand)];
            (open, Open) = (wanted, Array.ConvertAll(wanted, question => goals[question]));
            openDoubts = [.. doubts.Where(doubt => operands.Contains(doubt.Operand))];
            walker.KeepOnly(Open.Concat(risky).Concat(openDoubts.Select(doubt => doubt.Falsity)));
        }
    }

    /// <summary>Null unless the witnesses settle the spec. With several initial states, it must be one that any witness breaks.</summary>
    public Decision? Decide(Formula spec)
    {
        long[]? start = SpecProfile.Of(spec).Questions!.Select(question => witnesses.GetValueOrDefault(question.Formula)?.States[0])
            .FirstOrDefault(state => state is not null);
        return start is not null && TruthIn(spec, start) is bool holds ? Decision.Explain(walker.Model, this, spec, holds, () => start) : null;
    }

    public bool? Truth(Formula formula, long[] state) => formula is Knowledge knowledge
        ? knowledge.Viewers().Any(agents => DoubtOf(agents, knowledge.Operand)?.IsRaisedIn(state) == true || TruthIn(knowledge.Operand, state) == false)
            ? false
            : null
        : witnesses.GetValueOrDefault(formula)?.States[0].AsSpan().SequenceEqual(state) == true ? !((Quantified)formula).IsUniversal : null;

    public Run Witness(Quantified formula, long[] state) => witnesses[formula];

    public long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state)
    {
        if (DoubtOf(agents, operand) is not Doubt doubt || !doubt.IsRaisedIn(state))
        {
            return null;
        }

        ulong sight = doubt.SightIn(state);
        Run run = walker.RunOf(new GoalShortening(walker, () => doubt.Falsity.Holds && doubt.Sight == sight, budget, Allowance).Of(doubt.LookAlike(state)));
        long[] other = run.States[^1];
        lookAlikes[other] = run;
        return other;
    }

    public IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state) => TruthIn(formula.Operand, state) == false ? []
        : [formula.Agents.Select(agent => (Agent: agent, State: LookAlike([agent], formula.Operand, state)!)).First(link => link.State is not null)];

    public Run RunTo(long[] state) => lookAlikes[state];

    private bool? TruthIn(Formula formula, long[] state) => new RunValuation(walker.Model, [state], null, part => [Truth(part, state)]).At(formula, 0);

    private Doubt? DoubtOf(ValueList<Agent> agents, Formula operand) => doubts.Find(doubt => doubt.Agents.Equals(agents) && doubt.Operand == operand);

    private void UpdateDoubts()
    {
        foreach (Doubt doubt in openDoubts)
        {
            doubt.Update(walker.State);
        }
    }

    private Junction Any(params Flag[] inputs) => walker.State.Join(isAll: false, inputs);

    private Junction All(params Flag[] inputs) => walker.State.Join(isAll: true, inputs);

    /// <summary>True only where the formula has the value. No walk can show that an agent knows.</summary>
    private Flag Shown(Formula formula, bool value) => flags.Remember((formula, value), () => formula switch
    {
        Atom atom => walker.State.Of(atom.Condition, value),
        Deadlock => Any(value ? walker.State.Deadlock : walker.State.Alive),
        Negation negation => Shown(negation.Operand, !value),
        Conjunction or Disjunction => walker.State.Join(value == formula is Conjunction, [.. formula.Children.Select(operand => Shown(operand, value))]),
        Equivalence both => Any(All(Shown(both.Left, true), Shown(both.Right, value)), All(Shown(both.Left, false), Shown(both.Right, !value))),
        Knowledge knowledge => value ? Any() : Any([.. knowledge.Viewers().Select(agents => Unknown(agents, knowledge.Operand))]),
        _ => throw InternalErrorException.Unhandled(formula),
    });

    private Junction Unknown(ValueList<Agent> agents, Formula operand)
    {
        Flag falsity = Shown(operand, false);
        if (DoubtOf(agents, operand) is not Doubt doubt)
        {
            doubts.Add(doubt = new Doubt(agents, operand, falsity));
        }

        return Any(falsity, doubt.IsRaised);
    }
}
