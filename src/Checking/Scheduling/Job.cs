using System.Runtime.CompilerServices;

namespace ExplicitCheck.Checking;

/// <summary>One call of the library: its model, its limits, its progress reports, and the way its evidence and its faults reach the caller.</summary>
internal sealed record Job
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>The budget whose phase and states the progress reports show.</summary>
    private readonly StrongBox<Budget> shown;

    /// <summary>What attempts share polls this, which never makes it wait.</summary>
    private readonly Budget limits;

    private Lazy<CompiledModel> compiled = null!;

    private Job(LoadedModel loaded, CheckOptions options, CancellationToken cancellation)
    {
        (Origin, Options, Deadlocks) = (loaded.Origin, options, new DeadlockWatch(loaded.Model));
        shown = new(Budget = limits = new Budget(options.MaximumMemory ?? Machine.DefaultMemory, options.Timeout, cancellation) { Spent = options.Spent });
        Begin(loaded.Model);
    }

    /// <summary>What is searched: the result of the last transformation.</summary>
    public Model Model { get; private set; } = null!;

    /// <summary>From the model that the user wrote to <see cref="Model"/>.</summary>
    public ImmutableList<ITransformation> Transformations { get; private set; } = [];

    public ModelOrigin? Origin { get; }

    public CheckOptions Options { get; init; }

    public Budget Budget { get; private init; }

    public DeadlockWatch Deadlocks { get; }

    /// <summary>Of the run of the scheduler that is under way.</summary>
    public PlanSeries Series { get; set; } = null!;

    public CompiledModel Compiled => compiled.Value;

    public Bounding? Bounds => Transformations.OfType<Bounding>().FirstOrDefault();

    private Model Source => Transformations.IsEmpty ? Model : Transformations[0].Source;

    /// <summary>Does work that makes and runs its own plans.</summary>
    public static T Open<T>(LoadedModel loaded, CheckOptions? options, Func<Job, T> work, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(loaded);
        options ??= new CheckOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var job = new Job(loaded, options, cancellation);
        using Timer? reports = options.Progress is null ? null : new Timer(_ => job.Report(), null, ProgressInterval, ProgressInterval);
        try
        {
            return DeepStack.Run(() => work(job));
        }
        catch (FaultException fault)
        {
            throw job.Publish(fault);
        }
    }

    /// <summary>Does work that needs the whole state space, as a plan of one attempt.</summary>
    /// <exception cref="LimitException">A limit was met, or the space is infinite.</exception>
    public static T Run<T>(LoadedModel loaded, CheckOptions? options, Func<Job, T> work, CancellationToken cancellation) =>
        Open(loaded, options, job => Errand.Run(job, work), cancellation);

    public Job Within(Budget budget) => this with { Budget = budget };

    /// <summary>Another model, within the same limits.</summary>
    public Job On(Model model) => (this with { }).Begin(model);

    /// <summary>Other specs, which speak of the variables of <see cref="Model"/>, to be checked in this process and not saved.</summary>
    public Job Asking(IEnumerable<Spec> specs)
    {
        CheckOptions plain = Options with { OpenCheckpoint = null, Host = null, Symmetry = false, Audit = false, Waived = [] };
        Job other = On(Model with { Specs = [.. specs] }) with { Options = plain };
        other.compiled = compiled;
        return other;
    }

    public Job Under(ITransformation? transformation) => transformation is null ? this : (this with { }).Apply(Transformations.Add(transformation));

    /// <summary>True if a transformation owns up to the fault, and has made another model.</summary>
    public bool GuessAgain(FaultException fault, bool isBold)
    {
        ITransformation? better = Transformations.LastOrDefault()?.After(fault, isBold);
        return better is not null && Apply(Transformations.SetItem(Transformations.Count - 1, better)) is not null;
    }

    public void Show() => shown.Value = Budget;

    /// <summary>Lifts the evidence to the model that the user wrote, and replays it there.</summary>
    public Justification Justify(Decision decision) => Model.Monitors.Count > 0
        ? Justification.Of(Model, decision, Budget, explanation => EvidenceReplay.Publish(Model, Source, Lift, explanation, Budget), Options.IsSound)
        : Justification.Of(Source, decision with { Explainer = budget => decision.Explainer(budget)?.WithRuns(Lift) }, Budget, isSound: Options.IsSound);

    /// <summary>Lifts a run from an initial state in the same way.</summary>
    public Trace Publish(Run run)
    {
        run = Lift(run);
        RunReplay.Require(Interpreter.IsInitial(Source, run.States[0]), "a run does not start in an initial state");
        RunReplay.Check(Source, run, Budget);
        return Traces.Of(Source, run);
    }

    public Exception Publish(FaultException fault)
    {
        fault.Run = fault.Run is null ? null : Lift(fault.Run);
        return fault.Overflowing is { Bound: BoundKind.Proven } place
            ? new InternalErrorException($"The place {place} passed a bound that an invariant proves.")
            : Justification.OfFault(Source, fault, Budget);
    }

    private Run Lift(Run run) => Transformations.Reverse().Aggregate(run, (lifted, transformation) => transformation.Lift(lifted));

    private Job Begin(Model model)
    {
        (Model, Series) = (model, new PlanSeries());
        return Apply(Bounding.Of(model) is Bounding bounds ? [bounds] : []);
    }

    private Job Apply(ImmutableList<ITransformation> transformations)
    {
        Model model = transformations.LastOrDefault()?.Result ?? Model;
        (Transformations, Model, compiled) = (transformations, model, new(() => new CompiledModel(model, limits)));
        return this;
    }

    private void Report() => Options.Progress!.Report(new CheckProgress(shown.Value!.Phase, shown.Value.States, Budget.UsedBytes, Budget.Elapsed));
}
