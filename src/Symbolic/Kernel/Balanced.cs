namespace ExplicitCheck.Symbolic;

internal static class Balanced
{
    /// <summary>Combines neighbours in rounds. Adding operands to one growing diagram would walk it once for each.</summary>
    /// <param name="items">Used up.</param>
    public static T Fold<T>(List<T> items, T empty, Func<T, T, T> combine)
    {
        while (items.Count > 1)
        {
            int kept = 0;
            for (int i = 0; i < items.Count; i += 2)
            {
                items[kept++] = i + 1 < items.Count ? combine(items[i], items[i + 1]) : items[i];
            }

            items.RemoveRange(kept, items.Count - kept);
        }

        return items.Count == 0 ? empty : items[0];
    }
}
