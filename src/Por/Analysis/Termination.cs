namespace ExplicitCheck.Por;

/// <summary>
/// Finds events that cannot form a cycle among themselves, so that firing only those puts nothing off for ever. This is a proviso
/// without a graph, after Kurshan, Levin, Minea, Peled and Yenigün (1998).
/// </summary>
internal sealed class Termination
{
    private readonly ModelAnalysis analysis;
    private readonly Condition?[]? changing;
    private readonly Dictionary<object, Supply> supplies = [];
    private readonly List<Supply>?[] supplied;
    private readonly bool[] isOpen;
    private readonly Stack<Supply> exhausted = new();

    private Termination(ModelAnalysis analysis, Condition?[]? changing) =>
        (this.analysis, this.changing, supplied, isOpen) = (analysis, changing, new List<Supply>?[analysis.EventCount], new bool[analysis.EventCount]);

    /// <summary>Some of the candidates, such that no run fires only these for ever.</summary>
    /// <param name="isDispensable">Which candidates to leave out first.</param>
    /// <param name="changing">Given if steps that change nothing do not count: see <see cref="ModelAnalysis.Changing"/>.</param>
    public static EventSet Among(ModelAnalysis analysis, IEnumerable<int> candidates, Func<int, bool>? isDispensable = null, Condition?[]? changing = null) =>
        new(new Termination(analysis, changing).Solve([.. candidates], isDispensable ?? (_ => false)));

    private List<int> Solve(int[] candidates, Func<int, bool> isDispensable)
    {
        Array.ForEach(candidates, @event => isOpen[@event] = true);
        List<int> endless = [], shared = [], finite = [];
        foreach (int @event in candidates)
        {
            analysis.Budget.Poll();
            List<Supply> needs = Needs(@event);
            needs.ForEach(supply => supply.Consumers.Add(@event));
            (needs.Count == 0 ? endless : shared).Add(@event);
        }

        // Each cycle is cut at an event that has many neighbours, as that one is the least likely to be fired alone.
        foreach (int @event in endless.Concat(shared.OrderByDescending(@event => isDispensable(@event) ? int.MaxValue : Neighbours(@event))))
        {
            while (exhausted.TryPop(out Supply? supply))
            {
                finite.AddRange(supply.Consumers.FindAll(Close));
            }

            Close(@event);
        }

        return finite;
    }

    private int Neighbours(int @event) =>
        analysis.Effects[@event].Writes.Union(analysis.Guards[@event].Reads)
            .Select(variable => analysis.Writers(variable).Count + analysis.Readers(variable).Count).DefaultIfEmpty().Max();

    private bool Close(int @event)
    {
        if (!isOpen[@event])
        {
            return false;
        }

        isOpen[@event] = false;
        foreach (Supply supply in supplied[@event] ?? [])
        {
            if (--supply.OpenSuppliers == 0)
            {
                exhausted.Push(supply);
            }
        }

        return true;
    }

    /// <summary>What the event uses up: a conjunct that it always falsifies, or the room of a counter that it always moves one way.</summary>
    private List<Supply> Needs(int @event)
    {
        Effect effect = analysis.Effects[@event];
        Guard guard = analysis.Guards[@event];
        List<Supply> needs = [];
        foreach (Condition conjunct in !effect.IsExact ? [] : changing?[@event] is Condition changes ? [.. guard.Conjuncts, changes] : guard.Conjuncts)
        {
            if (Array.Exists(conjunct.Reads, effect.Writes.Contains) && !guard.Allows(effect.After(conjunct.Expression)))
            {
                needs.Add(SupplyOf(conjunct, () => analysis.Enablers(conjunct).Members));
            }
        }

        foreach (Variable variable in effect.Writes)
        {
            var read = new Read(variable);
            if (!guard.Bounds[variable].IsSingle && effect.Offset(read) is long offset and not 0)
            {
                needs.Add(SupplyOf(
                    new Counter(variable, offset < 0),
                    () => analysis.Writers(variable).Where(writer => analysis.Effects[writer].MayMove(read, up: offset < 0))));
            }
        }

        return needs;
    }

    private Supply SupplyOf(object resource, Func<IEnumerable<int>> suppliers)
    {
        if (!supplies.TryGetValue(resource, out Supply? supply))
        {
            supplies[resource] = supply = new Supply();
            foreach (int supplier in suppliers().Where(supplier => isOpen[supplier]))
            {
                supply.OpenSuppliers++;
                (supplied[supplier] ??= []).Add(supply);
            }

            if (supply.OpenSuppliers == 0)
            {
                exhausted.Push(supply);
            }
        }

        return supply;
    }

    private sealed record Counter(Variable Variable, bool Falls);

    /// <summary>Once each supplier is left out or known to fire finitely often, the consumers fire finitely often too.</summary>
    private sealed class Supply
    {
        public int OpenSuppliers { get; set; }

        public List<int> Consumers { get; } = [];
    }
}
