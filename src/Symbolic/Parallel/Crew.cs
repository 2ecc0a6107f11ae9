using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Symbolic;

/// <summary>
/// Threads that each explore and label parts of a state space, in a manager of their own. A part holds all the successors of its
/// states, so only knowledge needs the other parts.
/// </summary>
internal sealed class Crew : IDisposable
{
    private const int SmallPartsPerThread = 8;

    private readonly Worker[] workers;

    /// <param name="first">The first thread's model, in which all results are given.</param>
    /// <param name="encode">Makes the model for another thread, with the same numbers for its variables.</param>
    /// <exception cref="FaultException">A reachable step faults.</exception>
    public Crew(SymbolicModel first, Func<SymbolicModel> encode, BddStrategy strategy, int threads)
    {
        bool hasSmallParts = strategy is BddStrategy.Merge or BddStrategy.Full;
        PortableBdd[] parts = [.. InitialParts.Of(first, hasSmallParts ? threads * SmallPartsPerThread : threads).Select(first.Manager.Export)];
        workers = [.. Enumerable.Range(0, Math.Min(threads, parts.Length)).Select(index => new Worker(index, index == 0 ? () => first : encode))];
        ConcurrentQueue<PortableBdd> waiting = new(parts.Skip(workers.Length));
        try
        {
            States = Gather(worker => worker.Explore(parts[worker.Index], waiting, keepsApart: strategy == BddStrategy.Full));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Bdd States { get; }

    /// <summary>Whether the parts can label a formula: they exchange states once for each knowledge operator, outside any iteration.</summary>
    public static bool CanShare(Model model, Formula formula) =>
        !SpecProfile.Of(model.Fairness.Justice).HasKnowledge && SpecProfile.Of(formula).Knowledge.All(FixpointScopes.IsClosed);

    /// <summary>The initial states in which a spec is false.</summary>
    public Bdd Failing(Formula spec)
    {
        foreach (Knowledge formula in SpecProfile.Of(spec).Knowledge.Reverse().Distinct())
        {
            Share(formula);
        }

        return Gather(worker => worker.Union(part => part.Space.Initial - part.StatesOf(spec)));
    }

    public void Dispose() => Array.ForEach(workers[1..], worker => worker.Dispose());

    private static PortableBdd Export(Bdd set) => set.Manager.Export(set);

    private void Share(Knowledge formula)
    {
        PortableBdd[] doubts = Each(worker => Export(worker.Union(part => part.Space.States - part.StatesOf(formula.Operand))));
        for (bool isSpreading = formula.IsChained(); isSpreading;)
        {
            (PortableBdd Doubts, bool HasGrown)[] spread = Each(worker =>
            {
                Bdd known = worker.Import(doubts), own = worker.Union(part => part.LookAlikes.Doubt(formula, known, part.Space.States));
                return (Export(own), !own.IsSubsetOf(known));
            });
            (doubts, isSpreading) = ([.. spread.Select(result => result.Doubts)], spread.Any(result => result.HasGrown));
        }

        Each(worker =>
        {
            Bdd known = worker.Import(doubts);
            worker.Parts.ForEach(part => part.Assume(formula, part.Space.States - part.LookAlikes.Doubt(formula, known, part.Space.States)));
            return true;
        });
    }

    private Bdd Gather(Func<Worker, Bdd> work) => workers[0].Import(Each(worker => Export(work(worker))));

    /// <summary>Waits for all threads even if one fails, since its diagrams are released afterwards.</summary>
    private T[] Each<T>(Func<Worker, T> work)
    {
        Pending<T>[] running = [.. workers.Select(worker => DeepStack.Start(() => work(worker)))];
        var results = new T[running.Length];
        ExceptionDispatchInfo? failure = null;
        for (int i = 0; i < running.Length; i++)
        {
            try
            {
                results[i] = running[i].Result();
            }
            catch (Exception exception)
            {
                failure = failure is null || failure.SourceException is LimitException ? ExceptionDispatchInfo.Capture(exception) : failure;
            }
        }

        failure?.Throw();
        return results;
    }

    private sealed class Worker(int index, Func<SymbolicModel> encode) : IDisposable
    {
        private readonly List<ReachableSpace> spaces = [];
        private SymbolicModel? symbolic;

        public int Index => index;

        private BddManager Manager => symbolic!.Manager;

        public List<Labelling> Parts => field ??= [.. spaces.Select(space => new Labelling(space))];

        public Bdd Explore(PortableBdd first, ConcurrentQueue<PortableBdd> waiting, bool keepsApart)
        {
            symbolic = encode();
            for (PortableBdd? part = first; part is not null; waiting.TryDequeue(out part))
            {
                spaces.Add(ReachableSpace.Explore(symbolic, Manager.Import(part)));
            }

            var union = new ReachableSpace(symbolic, Manager.Any(spaces.Select(space => space.Initial)), Manager.Any(spaces.Select(space => space.States)));
            if (!keepsApart)
            {
                spaces.Clear();
                spaces.Add(union);
            }

            return union.States;
        }

        public Bdd Union(Func<Labelling, Bdd> states) => Manager.Any(Parts.Select(states));

        public Bdd Import(PortableBdd[] sets) => Manager.Any(sets.Select(Manager.Import));

        public void Dispose() => symbolic?.Dispose();
    }
}
