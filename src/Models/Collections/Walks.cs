namespace ExplicitCheck.Models;

/// <summary>Helps to walk trees that are deep, or that share their parts.</summary>
internal static class Walks
{
    /// <summary>The root and everything below it, outermost first, without recursion.</summary>
    public static IEnumerable<T> Preorder<T>(T root, Func<T, IReadOnlyList<T>> childrenOf)
    {
        var pending = new Stack<T>();
        pending.Push(root);
        while (pending.TryPop(out T? next))
        {
            yield return next;
            IReadOnlyList<T> children = childrenOf(next);
            for (int i = children.Count - 1; i >= 0; i--)
            {
                pending.Push(children[i]);
            }
        }
    }

    /// <summary>The value for a key, made on first use. Making it may add other keys.</summary>
    public static TValue Remember<TKey, TValue>(this Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull => known.TryGetValue(key, out TValue? value) ? value : known[key] = make();
}
