using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>Chooses the engine, the transformations, the reduction and the search for each spec, and records why.</summary>
internal sealed class Planner(Job job, Purpose purpose)
{
    private const string NoGraphOnWorkers = "workers keep no edges, so they check only deadlocks, invariants and knowledge invariants, "
        + "and only without a fairness condition; check this spec without --workers and --cluster";

    /// <summary>How far an infinite space is searched for a run that settles a spec.</summary>
    private const long StatesOfEndlessSpace = 1 << 20;

    /// <summary>From so many reduced searches on, one unreduced search for all of them may well be quicker.</summary>
    private const int ManyReducedSearches = 4;

    private static readonly Share SharedSearchShare = new(Burst: 0, Rate: 0.35);

    private readonly EngineChoice[] engines = EngineChoice.For(job);
    private readonly List<Question> questions = [];
    private readonly List<Draft> drafts = [];

    /// <summary>For each list of past operators, the planner of the model that has their monitors.</summary>
    private readonly Dictionary<ValueList<Past>, Planner> monitored = [];

    private Model Model => job.Model;

    private CheckOptions Options => job.Options;

    private string? Endlessness => job.Bounds?.Endlessness;

    /// <summary>Then the weakened search runs alone and throughout, since any other would hide what it gets wrong.</summary>
    private bool IsWaived => !Options.IsSound;

    private bool IsFree => purpose == Purpose.Check && Options.IsFree;

    /// <summary>Whether starting takes long enough to be rationed by the clock, which a run that must repeat cannot be.</summary>
    private bool IsSlowToStart =>
        IsFree && Monitoring is null && job.Series.Kept<AnalysisShare>().IsNeededFor(Model) && Options is not { Threads: 1, Engine: Engine.Explicit };

    private ReductionPlanner Reductions => field ??=
        new(job.Compiled, job.Budget, Options.WaivedRules) { IsPaced = purpose == Purpose.Check && !IsWaived && Options is { Audit: false, Host: null } };

    private StaticReduction StaticReductions => field ??= new(Model, job.Budget);

    private SymmetryGroup Symmetries => field ??= new(Model, job.Budget);

    private Lazy<bool> HasOneInitialState => field ??= new(() =>
    {
        // Where they are hard to find, the plan is the one for many, which is right for one too.
        bool isOne = false;
        job.Budget.TryWithin(Budget.WorkPerSecond / 10, () => isOne = InitialStates.Of(Model, job.Budget).Take(2).Count() == 1);
        return isOne;
    });

    public static Plan Check(Job job) => new Planner(job, Purpose.Check).ForEach(job.Model.Specs, job.Options.Reduction).Build();

    /// <summary>Every spec under each of the reductions in turn. A run that would only repeat an earlier one is refused, or left out under auto.</summary>
    public static Plan Compare(Job job, IEnumerable<Reduction> reductions) =>
        reductions.Aggregate(new Planner(job, Purpose.Compare), (planner, asked) => planner.ForEach(job.Model.Specs, asked)).Build();

    /// <summary>One row of a comparison: each space is built whole and its reduction is never suspended, so the sizes repeat.</summary>
    public static Plan Measure(Job job) => new Planner(job, Purpose.Measure).ForEach(job.Model.Specs, job.Options.Reduction).Build();

    public static Plan Play(Job job) =>
        new Planner(job, Purpose.Play).ForEach(job.Model.Specs.Where(spec => IsContest(job.Model, spec)), Reduction.None).Build();

    public static Plan Explore(Job job) => new Planner(job, Purpose.Explore).ForEach([Errand.Done], Reduction.None).Build();

    /// <summary>The model's only spec is the goal.</summary>
    public static Plan Solve(Job job, PuzzleOptions symbolic) =>
        new Planner(job, Purpose.Solve) { Puzzles = PuzzleSearch.With(symbolic) }.ForEach(job.Model.Specs, Reduction.None).Build();

    public static bool IsContest(Model model, Spec spec) => Game.Of(model, SpecProfile.Of(spec)) is { HasTwoSides: true };

    private Method? Puzzles { get; init; }

    private Monitoring? Monitoring { get; init; }

    private Planner ForEach(IEnumerable<Spec> specs, Reduction asked)
    {
        job.Budget.Phase = "planning";
        foreach (Spec written in specs)
        {
            RunResult? refusal = null;
            (Spec spec, string? note) = ProofPlanning.Simplest(job, questions.Count, written);
            foreach (EngineChoice engine in job.Series.IsOpen(questions.Count) ? engines : [])
            {
                try
                {
                    job.Budget.Poll();
                    Planner planner = SpecProfile.Of(spec).HasPast ? MonitorsOf(spec) : this;
                    var assignment = new Assignment(questions.Count, planner.Monitoring?.Of(spec) ?? spec, new Rationale(engine.Why)) { Note = note };
                    planner.Serve(assignment, engine, asked);
                }
                catch (LimitException limit)
                {
                    refusal ??= new RunResult { Engine = engine.Engine, Reduction = Reduction.None, Stop = limit.Stop, Reason = limit.Message };
                }
            }

            questions.Add(new Question(written, refusal?.Waiving(Options.Waived)));
        }

        return this;
    }

    private Planner MonitorsOf(Spec spec) => monitored.Remember(SpecProfile.Of(spec).Pasts, () =>
    {
        var monitoring = new Monitoring(Model, Model.Specs.Index().First(known => ReferenceEquals(known.Item, spec)).Index, job.Budget);
        return new Planner(job.Under(monitoring), purpose) { Monitoring = monitoring };
    });

    /// <exception cref="LimitException">The engine cannot answer.</exception>
    private void Serve(Assignment assignment, EngineChoice engine, Reduction asked)
    {
        bool isExplicit = engine.Engine == Engine.Explicit;
        if (Endlessness is not null && (job.Bounds!.IsExhausted || !isExplicit || purpose is not (Purpose.Check or Purpose.Solve) || Options.Host is not null))
        {
            throw new LimitException(Endlessness);
        }

        bool reduces = purpose is Purpose.Check or Purpose.Compare or Purpose.Measure;
        Require(IsWaived && reduces && (!isExplicit || Options.Host is not null) ? "only the explicit engine, in one process, can waive a rule" : null);
        (Quotient? quotient, string? note) =
            Options.Symmetry && purpose is Purpose.Check or Purpose.Measure or Purpose.Explore ? Symmetry(assignment.Spec) : default;
        assignment = assignment with { Note = RunResult.Join(assignment.Note ?? Monitoring?.Description, note) };
        if (purpose is Purpose.Explore or Purpose.Solve)
        {
            Method method = Puzzles ?? (isExplicit ? Options.Host?.Counting ?? CountingSearch.Method : DiagramSearch.Counting);
            Add(engine.Approach(method) with { Transformation = quotient }, assignment, "no state may be left out", "the command asks for it");
        }
        else if (isExplicit)
        {
            ServeExplicitly(assignment, engine, quotient is null ? asked : Reduction.None, quotient);
        }
        else
        {
            ServeSymbolically(assignment, engine, asked);
        }
    }

    private void ServeSymbolically(Assignment assignment, EngineChoice engine, Reduction asked)
    {
        var profile = SpecProfile.Of(assignment.Spec);
        Require(Labelling.Unsupported(Model, profile));
        StaticPlan reduction = StaticReductions.Plan(profile, asked);
        Add(
            engine.Approach(DiagramSearch.Checking, reduction.Urgent.Count > 0 ? Reduction.Ample : Reduction.None) with { ReductionKey = reduction.Urgent },
            assignment with { Note = RunResult.Join(reduction.Reason, assignment.Note) },
            reduction.Reason ?? (reduction.Urgent.Count > 0 ? "it was asked for" : "diagrams are reduced only when that is asked for"),
            "it serves every logic that the engine has");
    }

    private void ServeExplicitly(Assignment assignment, EngineChoice engine, Reduction asked, Quotient? quotient)
    {
        var profile = SpecProfile.Of(assignment.Spec);
        bool isInvariant = ReachabilityQuestion.Of(Model, profile, () => HasOneInitialState.Value) is not null;
        Require(isInvariant ? null : Options.Host is null ? GraphCheck.Unsupported(Model, profile) : NoGraphOnWorkers);
        ReductionPlan reducer = IsSlowToStart && asked == Reduction.Auto
            ? job.Series.Kept<AnalysisShare>().Plan(job, profile)
            : Reductions.Plan(profile, asked, Options.Explain);
        string? obstacle = Options.Host is not null ? "this one needs the whole graph for its proviso, and workers keep no edges"
            : Endlessness is not null ? "this one needs the whole graph for its proviso, and the graph is infinite"
            : null;
        reducer = reducer.NeedsGraph && obstacle is not null ? new ReductionPlan(job.Compiled, $"no reduction: {obstacle}") : reducer;
        if (purpose == Purpose.Compare && asked != Reduction.None && drafts.Exists(IsSameRun))
        {
            Require(asked == Reduction.Auto ? null : reducer.Reason);
            return;
        }

        bool isAudited = Options.Audit && reducer.Kind != Reduction.None, isWhole = isAudited || purpose != Purpose.Check;
        bool needsGraph = !isInvariant || reducer.NeedsGraph;
        bool seeksWitness = Endlessness is not null || (asked == Reduction.Auto && Game.Of(Model, profile) is null);
        bool maySettleEarly = !isWhole
            && (GraphCheck.CanSettleEarly(Model, profile, false) || (seeksWitness && GraphCheck.CanSettleEarly(Model, profile, true)));
        foreach (var local in isWhole || isInvariant || engine.IsRival ? [] : LocalPlanning.For(job, assignment, reducer))
        {
            Add(local.Approach, local.Assignment, local.WhyReduction, local.WhySearch);
        }

        Require(needsGraph && !maySettleEarly ? Endlessness : null);

        assignment = assignment with { Reducer = reducer, MaySettleEarly = maySettleEarly, MayDive = needsGraph && LocalPlanning.Allows(job, profile) };
        string why = reducer.Reason ?? (quotient is null ? WhyReduced(reducer, asked) : "none is known to be sound beside symmetry");
        why = IsWaived && reducer.Kind != Reduction.None ? $"unsound without {string.Join(", ", Options.Waived)}; otherwise {why}" : why;
        Approach approach = engine.Approach(TemporalSearch.Method, reducer.Kind) with
        {
            ReductionKey = reducer.Key,
            Transformation = quotient,
            IsWhole = isWhole,
            IsAudited = isAudited,
            KeepsGames = purpose == Purpose.Play,
        };
        if (!needsGraph)
        {
            Add(approach with { Method = Options.Host?.Invariants ?? InvariantSearch.Method }, assignment, why,
                "the spec asks only which states can be reached");
        }
        else if (reducer.Kind == Reduction.None && Game.Of(Model, profile) is not null && LooksLayered)
        {
            Add(approach with { Method = LayeredSearch.Method }, assignment, why, "the spec is a game, and each move seems to fill one more variable");
            Add(approach with { Share = null }, assignment, why, "the states may turn out not to lie in layers");
        }
        else
        {
            Add(approach, assignment, why, isInvariant ? "the reduction needs edges for its proviso" : "the spec needs edges");
        }

        bool IsSameRun(Draft draft) =>
            ReferenceEquals(draft.Assignment.Spec, assignment.Spec) && draft.Approach.Reduction == reducer.Kind;
    }

    /// <summary>A checkpoint cannot hold a search that forgets its layers.</summary>
    private bool LooksLayered => Options.Checkpoint is null && Endlessness is null && Grading.Of(job.Compiled) is not null;

    private static string WhyReduced(ReductionPlan reducer, Reduction asked) => reducer switch
    {
        { Kind: Reduction.None or Reduction.Ample } => "it was asked for",
        { Kind: Reduction.Goal } => "only the states that can break or bear out the spec must stay reachable",
        { Goals: not null } => "it is enough to keep what can be reached, which needs no proviso",
        _ => (asked == Reduction.Auto ? "it is the strongest that keeps " : "it was asked for, and keeps ")
            + (reducer.Demands!.Preservation == Preservation.BranchingTime ? "the tree of runs" : "the runs") + ", up to stuttering",
    };

    /// <summary>One state per orbit wherever that is sound, and a note that says so wherever it is not.</summary>
    private (Quotient? Quotient, string Note) Symmetry(Spec spec)
    {
        (ValueList<Permutation> group, string? obstacle) = Options switch
        {
            { Engine: Engine.Bdd } => ([], "the BDD engine stores sets of states"),
            { Waived.Count: > 0 } => ([], "it would take the place of the reduction whose rule is waived"),
            { Reduction: not (Reduction.Auto or Reduction.None) } => ([], "it is not known to be sound beside a partial order reduction"),
            _ when Monitoring is not null => ([], "it is not known to keep the monitors of the past"),
            { Checkpoint: not null } => ([], "a checkpoint holds every state"),
            { Host: not null } => ([], "workers hold every state"),
            _ => Symmetries.For(SpecProfile.Of(spec)),
        };
        Quotient? quotient = obstacle is null ? new Quotient(Model, group) : null;
        return (quotient, quotient?.Description ?? $"symmetry is off: {obstacle}");
    }

    private static void Require(string? obstacle)
    {
        if (obstacle is not null)
        {
            throw new LimitException(Stop.Unsupported, obstacle);
        }
    }

    private void Add(Approach approach, Assignment assignment, string whyReduction, string whySearch) => drafts.Add(new(
        approach with
        {
            Horizon = Endlessness is null ? null : new Horizon(StatesOfEndlessSpace, Endlessness),
            Transformation = Monitoring ?? approach.Transformation,
        },
        assignment with { Why = assignment.Why with { Reduction = whyReduction, Search = whySearch } }));

    /// <summary>Each goal has a reduced search of its own. Where those remove little, they cost many times what one search for all does.</summary>
    private void AddSharedSearches()
    {
        var unreduced = new ReductionPlan(job.Compiled, reason: null);
        foreach (var alike in drafts.FindAll(draft => draft.Approach is { Reduction: not Reduction.None, Rival: null }).GroupBy(draft => draft.Approach.Method))
        {
            var shared = new Approach(alike.Key, Engine.Explicit) { Share = SharedSearchShare, Rival = "a reduced search" };
            foreach ((_, Assignment assignment) in alike.DistinctBy(draft => draft.Approach).Count() >= ManyReducedSearches ? alike.ToList() : [])
            {
                Add(shared, assignment with { Reducer = unreduced }, "many specs can share an unreduced search", assignment.Why.Search);
            }
        }
    }

    private Plan Build()
    {
        if (IsFree && drafts.Count > 0 && engines[0].Engine == Engine.Explicit)
        {
            AddSharedSearches();
        }

        drafts.AddRange(monitored.Values.SelectMany(planner => planner.drafts));

        // Searches without edges go first: they are quicker, and fit in memory where a graph may not.
        ValueList<Approach> approaches =
        [
            .. drafts.GroupBy(draft => draft.Approach, draft => draft.Assignment)
                .Select(shared => shared.Key with { Assignments = [.. shared] })
                .OrderBy(approach => approach.Engine != engines[0].Engine ? 2 : approach.Rival is not null ? 1 : 0)
                .ThenBy(approach => approach.Method == TemporalSearch.Method ? 1 : 0),
        ];
        approaches = IsFree ? [.. approaches, .. WanderingPlan.Beside(approaches, job, () => HasOneInitialState.Value)] : approaches;
        var plan = new Plan([.. questions], approaches)
        {
            RevisedAfter = job.Series.Kept<AnalysisShare>().NextTry,
            GuessesBoldly = IsSlowToStart,
            Turns = purpose == Purpose.Compare ? Turns.Apart
                : Options.Host is not null ? Turns.InOrder
                : Options.Threads > 1 ? Turns.Concurrent
                : engines.Length > 1 ? Turns.Timed
                : Turns.Counted,
        };
        return IsFree && !Options.Symmetry ? plan.WithProofs(job) : plan;
    }

    private sealed record Draft(Approach Approach, Assignment Assignment);
}

internal enum Purpose
{
    Check,
    Compare,
    Measure,
    Explore,
    Solve,
    Play,
}
