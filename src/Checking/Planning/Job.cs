using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>One call of the library: its model, its limits, its progress reports, and the way its faults reach the caller.</summary>
internal sealed class Job
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private Lazy<CompiledModel> compiled;

    private Job(Model model, CheckOptions options, CancellationToken cancellation)
    {
        (Model, Options, Deadlocks, compiled) = (model, options, new DeadlockWatch(model), Compile(model));
        Budget = new Budget(options.MaximumMemory ?? DefaultMemory, options.Timeout, cancellation);
    }

    private Job(Job parent, CheckOptions options, Budget budget) =>
        (Origin, Model, Options, Budget, Deadlocks, compiled) = (parent.Origin, parent.Model, options, budget, parent.Deadlocks, parent.compiled);

    public static long DefaultMemory => Machine.DefaultMemory;

    /// <summary>For a net with guessed bounds, the widest model so far.</summary>
    public Model Model { get; private set; }

    public ModelOrigin? Origin { get; private init; }

    public CheckOptions Options { get; }

    public Budget Budget { get; }

    /// <summary>The budget whose phase and states the progress reports show, if not the job's own.</summary>
    public Budget? Shown { get; set; }

    public DeadlockWatch Deadlocks { get; }

    public CompiledModel Compiled => compiled.Value;

    public static T Run<T>(LoadedModel loaded, CheckOptions? options, Func<Job, T> work, CancellationToken cancellation)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(loaded);
        options ??= new CheckOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var job = new Job(loaded.Model, options, cancellation) { Origin = loaded.Origin };
        using Timer? reports = options.Progress is null ? null : new Timer(_ => job.Report(), null, ProgressInterval, ProgressInterval);
        try
        {
            return DeepStack.Run(() => Widening.Run(job.Model, model => work(job.On(model))));
        }
        catch (FaultException fault)
        {
            throw job.Publish(fault);
        }
    }

    /// <summary>The same work in another way, such as by one of two engines that race.</summary>
    public Job With(CheckOptions options, Budget budget) => new(this, options, budget);

    private Lazy<CompiledModel> Compile(Model model) => new(() => new CompiledModel(model, budget: Budget));

    /// <summary>The same work on one state of each orbit.</summary>
    public Job Under(IReadOnlyList<Permutation> group) =>
        new(this, Options with { Engine = Engine.Explicit, Reduction = Reduction.None }, Budget) { compiled = new(new CompiledModel(Model, group, Budget)) };

    /// <summary>Goes on with another model, within the same limits.</summary>
    public Job On(Model model)
    {
        (Model, compiled) = (model, Compile(model));
        return this;
    }

    private void Report() => Options.Progress!.Report(new CheckProgress((Shown ?? Budget).Phase, (Shown ?? Budget).States, Budget.UsedBytes, Budget.Elapsed));

    public Exception Publish(FaultException fault) => Justification.OfFault(Model, fault, Budget);
}
