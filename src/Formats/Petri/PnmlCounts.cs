namespace ExplicitCheck.Formats;

/// <summary>Reads markings and weights as editors write them: a number, one of TAPAAL's constants, or PIPE's list of token classes and numbers.</summary>
internal sealed class PnmlCounts
{
    private readonly Dictionary<string, string> constants = [];
    private string? tokenClass;

    /// <param name="overrides">Values that replace those of the file's constants.</param>
    public PnmlCounts(XmlTree root, IReadOnlyDictionary<string, string> overrides)
    {
        foreach (XmlTree constant in root.Children.Where(child => child.Name == "constant"))
        {
            string name = constant.Required("name");
            if (!constants.TryAdd(name, overrides.GetValueOrDefault(name) ?? constant.Required("value")))
            {
                throw constant.Error($"the constant '{name}' is declared twice");
            }
        }

        if (overrides.Keys.FirstOrDefault(name => !constants.ContainsKey(name)) is string unknown)
        {
            throw root.Error($"there is no constant '{unknown}' to set{NearNames.Hint(unknown, constants.Keys)}");
        }
    }

    /// <param name="what">What the number is, for a message.</param>
    /// <returns>Null without a label.</returns>
    public long? Read(PnmlLabel? label, string what)
    {
        if (label is null)
        {
            return null;
        }

        if (label.Value.Contains("#(", StringComparison.Ordinal))
        {
            throw label.Error($"{what} depends on the marking ('{label.Value}'); only fixed numbers are read");
        }

        string[] parts = label.Value.Split(',', StringSplitOptions.TrimEntries);
        if (parts.Length % 2 != 0 || parts[0] is not [not (>= '0' and <= '9'), ..])
        {
            return Number(label.Value);
        }

        long total = 0;
        foreach (string[] pair in parts.Chunk(2).Where(pair => Number(pair[1]) > 0))
        {
            total = (tokenClass ??= pair[0]) == pair[0] && total == 0 ? Number(pair[1])
                : throw PnmlLabels.Refusal(label.Position, PnmlLabels.Coloured, $"it has tokens of the classes {tokenClass} and {pair[0]}");
        }

        return total;

        long Number(string text) => Net.ReadCount(constants.GetValueOrDefault(text, text), what, label.Position);
    }

    public long WeightOf(PnmlLabels arc, XmlTree element)
    {
        const string What = "an arc's weight";
        List<PnmlLabel> inscriptions = arc.All("inscription");
        inscriptions.RemoveAll(IsOpenInterval);
        long? stated = Read(arc.One("weight"), What);

        // Beside its weight, TAPAAL gives every output arc the inscription 1.
        IEnumerable<long?> inscribed = inscriptions.Select(label => Read(label, What)).Where(weight => weight != 1 || stated is null);
        long[] weights = [.. inscribed.Append(stated).OfType<long>().Distinct()];
        return weights switch
        {
            [] => 1,
            [> 0 and var only] => only,
            [_] => throw element.Error($"{What} must be 1 or more"),
            _ => throw element.Error($"this arc has two weights, {weights[0]} and {weights[1]}"),
        };
    }

    /// <summary>Whether it is TAPAAL's interval for a token of any age. A transport arc has the number of its pair after a colon.</summary>
    private bool IsOpenInterval(PnmlLabel label)
    {
        if (label.Value.Replace(" ", "", StringComparison.Ordinal).Split(':')[0].Split(',') is not [['[' or '(', .. var low], var high])
        {
            return false;
        }

        bool isOpen = label.Value[0] == '[' && constants.GetValueOrDefault(low, low) == "0" && high is "inf)" or "∞)";
        return isOpen ? true : throw PnmlLabels.Refusal(label.Position, PnmlLabels.Timed, $"an arc has the interval {label.Value}");
    }
}
