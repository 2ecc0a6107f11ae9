namespace ExplicitCheck.Symbolic;

/// <summary>How a <see cref="SymbolicSearch"/> goes about its work. No setting changes a verdict.</summary>
internal sealed record SymbolicOptions
{
    public BddStrategy Strategy { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>A static reduction: where one of these events is enabled, only the first such fires.</summary>
    public IReadOnlyList<Event> Urgent { get; init; } = [];

    /// <summary>Whether to look for layers in any model, and not only where saturation has nothing to offer.</summary>
    public bool TriesLayers { get; init; }

    /// <summary>The nodes from which garbage is collected and variables may be sifted.</summary>
    public int CollectFrom { get; init; } = BddManager.UsualCollectFrom;
}

/// <summary>The BDD engine: it builds a model's reachable states once, and decides any number of specs on them.</summary>
internal sealed class SymbolicSearch : IDisposable
{
    private readonly SymbolicModel symbolic;
    private readonly Crew? crew;
    private readonly BddStrategy strategy;
    private Labelling? labelling;

    private SymbolicSearch(Model model, Windows windows, SymbolicOptions options, Budget budget)
    {
        budget.Phase = "encoding the model";
        VariableOrder order = VariableOrder.Of(model, windows, budget);
        (symbolic, strategy) = (Encode(), options.Strategy);
        try
        {
            budget.Phase = "exploring with decision diagrams";
            crew = strategy == BddStrategy.Sequential ? null : new Crew(symbolic, Encode, strategy, options.Threads);
            Space = crew is null
                ? ReachableSpace.Explore(symbolic, symbolic.Initial, options.TriesLayers)
                : new ReachableSpace(symbolic, symbolic.Initial, crew.States);
            Space.Sample = new SampledStates(symbolic, Space.Initial, Space.States);
        }
        catch
        {
            Dispose();
            throw;
        }

        SymbolicModel Encode() => new(model, order, new BddManager(budget, options.CollectFrom) { ReordersItself = true }, options.Urgent);
    }

    public ReachableSpace Space { get; }

    /// <exception cref="FaultException">An initial condition or a reachable step faults.</exception>
    public static SymbolicSearch Of(Model model, SymbolicOptions options, Budget budget)
    {
        for (Windows windows = Windows.Narrow(model); ;)
        {
            try
            {
                return new SymbolicSearch(model, windows, options, budget);
            }
            catch (OutgrownException outgrown)
            {
                windows = windows.Widened(outgrown.States);
            }
        }
    }

    /// <summary>Why one thread must label a spec although the strategy asks for several; null otherwise.</summary>
    public string? Unshared(Formula spec) => strategy is BddStrategy.Sequential or BddStrategy.Semi || Crew.CanShare(symbolic.Model, spec)
        ? null
        : "one thread checked the spec, as knowledge stands inside a fixpoint or a fairness condition";

    /// <exception cref="FaultException">An atom faults in a reachable state.</exception>
    public Decision Decide(Formula spec)
    {
        bool isShared = crew is not null && strategy != BddStrategy.Semi && Unshared(spec) is null;

        // No later verdict may rest on a labelling that a limit has left half done.
        (Labelling used, labelling) = (labelling ?? new Labelling(Space), null);
        Decision decision = new SymbolicOracle(used).Decide(spec, isShared ? crew!.Failing(spec) : Space.Initial - used.Among(spec, Space.Initial));
        labelling = used;
        return decision;
    }

    public void Dispose()
    {
        crew?.Dispose();
        symbolic.Dispose();
    }
}
