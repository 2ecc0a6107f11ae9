namespace ExplicitCheck.Formats;

/// <summary>Finds the name that a mistyped one was probably meant to be.</summary>
internal static class NearNames
{
    private const int LongestCompared = 100;

    /// <summary>The end of a message, such as <c>; did you mean 'light'?</c>, or nothing if no name is near.</summary>
    public static string Hint(string name, IEnumerable<string> known) => Find(name, known) is string near ? $"; did you mean '{near}'?" : "";

    /// <summary>The nearest name within one edit for every three characters. Case alone is nearer than any edit.</summary>
    public static string? Find(string name, IEnumerable<string> known)
    {
        string? nearest = null;
        int allowed = name.Length > LongestCompared ? -1 : Math.Min(3, (name.Length + 1) / 3);
        foreach (string candidate in known)
        {
            if (candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed)
            {
                int distance = Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant());
                if (distance <= allowed)
                {
                    (nearest, allowed) = (candidate, distance - 1);
                }
            }
        }

        return nearest;
    }

    /// <summary>Counts insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        int[] beforeLast = new int[b.Length + 1], last = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (beforeLast, last, row) = (last, row, beforeLast);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
