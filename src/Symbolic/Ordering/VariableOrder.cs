namespace ExplicitCheck.Symbolic;

/// <summary>The order in which a model's variables and choices start out.</summary>
/// <param name="Groups">From the top down. The bits of the slots of one group are interleaved, highest first.</param>
internal sealed record VariableOrder(Slots Slots, IReadOnlyList<int[]> Groups)
{
    /// <summary>The order in the file often reflects structure that the ties miss, so another must be clearly better.</summary>
    private const double ClearGain = 0.8;

    /// <summary>Up to so many bits of cells, an array may lie above its index.</summary>
    private const int SmallArrayBits = 6;

    public static VariableOrder Of(Model model, Windows windows, Budget budget)
    {
        var slots = new Slots(model, windows);
        var interactions = new Interactions(model, slots, budget);
        List<int> declared = Declared(model, slots);
        HashSet<int> hubs = Hubs(interactions.Dynamic, slots.Count, declared);
        var arrangement = new Arrangement(
            interactions.Dynamic.Concat(interactions.Static).Select(tie => tie with { Members = [.. tie.Members.Where(slot => !hubs.Contains(slot))] }),
            slots.Count);
        List<int> rest = [.. declared.Where(slot => !hubs.Contains(slot))], arranged = arrangement.Arrange(rest, budget);
        rest = arrangement.Cost(arranged) < ClearGain * arrangement.Cost(rest) ? arranged : rest;
        List<int> order = [.. declared.Where(hubs.Contains), .. rest];
        IEnumerable<int> hinted = model.OrderHint.Select(variable => variable.Index).Where(slot => slots.DomainOf(slot).Bits > 0);
        return new VariableOrder(slots, Interleave([.. hinted.Union(SelectorsFirst(order, interactions, slots.Count))], interactions.Wide, slots.Count));
    }

    public override string ToString() => string.Join(" ", Groups.Select(group => string.Join("|", group.Select(Slots.NameOf))));

    /// <summary>The variables as declared, with each agent's choices after its own.</summary>
    private static List<int> Declared(Model model, Slots slots)
    {
        Dictionary<int, int> lastOwned = [];
        foreach (Variable variable in model.Variables.Where(variable => variable.Owner is not null))
        {
            lastOwned[variable.Owner!.Value] = variable.Index;
        }

        return [.. Enumerable.Range(0, slots.Count).Where(slot => slots.DomainOf(slot).Bits > 0)
            .OrderBy(slot => slots.IsChoice(slot) && slots.OwnerOf(slot) is int owner ? lastOwned.GetValueOrDefault(owner, slot) : slot)];
    }

    /// <summary>The slots with far more ties than most. They cannot be near all their partners, and would only pull those together.</summary>
    private static HashSet<int> Hubs(List<Tie> ties, int slotCount, List<int> declared)
    {
        int[] degrees = new int[slotCount];
        foreach (int slot in ties.Where(tie => tie.Members.Length > 1).SelectMany(tie => tie.Members))
        {
            degrees[slot]++;
        }

        int[] tied = [.. degrees.Where(degree => degree > 0).Order()];
        return tied.Length == 0 ? [] : [.. declared.Where(slot => degrees[slot] >= Math.Max(8, 3 * tied[tied.Length / 2]))];
    }

    /// <summary>Below an array, an index would make the diagram remember every cell.</summary>
    private static List<int> SelectorsFirst(List<int> order, Interactions interactions, int slotCount)
    {
        double[] place = [.. Arrangement.Places(order, slotCount)];
        foreach ((VariableArray array, HashSet<int> selectors) in interactions.Selectors
            .Where(pair => pair.Key.Cells.Count * pair.Key.Domain.Bits > SmallArrayBits))
        {
            double[] cells = [.. array.Cells.Select(cell => place[cell.Index]).Order()];
            foreach (int selector in selectors.Where(selector => place[selector] > cells[0]))
            {
                place[selector] = cells[0] - 0.5;
            }
        }

        return [.. order.OrderBy(slot => place[slot])];
    }

    private static List<int[]> Interleave(List<int> order, List<int[]> wide, int slotCount)
    {
        var classes = new DisjointSets(slotCount);
        wide.ForEach(classes.Join);
        return [.. order.GroupBy(classes.Find).Select(group => group.ToArray())];
    }
}
