using System.Globalization;

namespace ExplicitCheck.Models;

/// <summary>Turns the scalars of a state into the values that users declared, and reads those back.</summary>
internal static class ValueText
{
    /// <summary>A few members say more than the whole of a large set.</summary>
    private const int MostCellsNamed = 3;

    /// <summary>A set or an unordered channel all of whose cells are among the variables is one value.</summary>
    public static IEnumerable<(string Name, string Value)> Of(IEnumerable<Variable> variables, long[] state)
    {
        Variable[] all = [.. variables];
        Dictionary<Collection, int> cells = all.Where(variable => variable.Collection is not null).Distinct().CountBy(cell => cell.Collection!).ToDictionary();
        HashSet<Collection> shown = [];
        foreach (Variable variable in all)
        {
            if (variable.Collection is not { } whole || cells[whole] < whole.Cells.Count)
            {
                yield return (variable.Name, variable.Domain.Format(state[variable.Index]));
            }
            else if (shown.Add(whole))
            {
                yield return (whole.Name, whole.Element.FormatSet(whole.Contents(state)));
            }
        }
    }

    /// <summary>The variables, with the whole of each set or unordered channel of which they have more than so many cells.</summary>
    public static IEnumerable<Variable> Completed(IEnumerable<Variable> variables, int mostCells = MostCellsNamed) =>
        variables.Distinct().GroupBy(variable => (object?)variable.Collection ?? variable)
            .SelectMany(IEnumerable<Variable> (parts) => parts.Key is Collection whole && parts.Count() > mostCells ? whole.Cells : parts);

    /// <summary>The value that <see cref="Domain.Format"/> writes like this; null if there is none.</summary>
    public static long? Parse(Domain type, string text)
    {
        long?[] candidates = type switch
        {
            { Union: { } union } => [Parse(union, text)],
            { Element: { } element } => [Members(element, text)?.Aggregate(0L, (bits, member) => bits | (1L << (int)(member - element.Low)))],
            _ => [type.Absent, long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : null, 0, 1, type.Literals.ToList().IndexOf(text)],
        };
        return Array.Find(candidates, value => value is not null && type.Format(value.Value) == text);
    }

    /// <summary>The values in a pair of braces; null if the text is no such list.</summary>
    public static long[]? Members(Domain element, string text)
    {
        long?[] members = text is ['{', .., '}'] ? [.. Split(text[1..^1]).Select(member => Parse(element, member))] : [null];
        return Array.TrueForAll(members, member => member is long value && element.Contains(value)) ? [.. members.OfType<long>()] : null;
    }

    /// <summary>The items of a list. A comma inside a value separates none.</summary>
    public static List<string> Split(string list)
    {
        List<string> items = [];
        for (int i = 0, start = 0, depth = 0; list.Length > 0 && i <= list.Length; i++)
        {
            depth += i == list.Length ? 0 : list[i] switch { '(' or '{' or '[' => 1, ')' or '}' or ']' => -1, _ => 0 };
            if (i == list.Length || (depth == 0 && list[i] == ','))
            {
                items.Add(list[start..i].Trim());
                start = i + 1;
            }
        }

        return items;
    }

    private static long? Parse(Union union, string text)
    {
        if (union.Find(text) is { } bare)
        {
            return bare.Numbers.Low;
        }

        Variant? variant = text.EndsWith(')') ? union.Variants.FirstOrDefault(own => text.StartsWith(own.Name + "(", StringComparison.Ordinal)) : null;
        return variant?.Fields.Zip(Split(text[(variant.Name.Length + 1)..^1]), (field, value) => (Parse(field.Type, value) - field.Type.Low) * field.Stride)
            .Aggregate((long?)variant.Numbers.Low, (sum, part) => sum + part);
    }
}
