namespace ExplicitCheck.Explicit;

/// <summary>A way through states that are known by their hashes, from which each loop is erased as it closes.</summary>
internal sealed class LoopEraser<T>(ulong start)
{
    private readonly List<ulong> hashes = [];

    public List<T> Steps { get; } = [];

    /// <summary>For each state on the way, the number of steps to it.</summary>
    public Dictionary<ulong, int> Places { get; } = new() { [start] = 0 };

    public void Add(T step, ulong target, List<T>? erased = null)
    {
        if (Places.TryAdd(target, Steps.Count + 1))
        {
            Steps.Add(step);
            hashes.Add(target);
            return;
        }

        erased?.Add(step);
        for (int place = Places[target]; Steps.Count > place; Steps.RemoveAt(Steps.Count - 1))
        {
            erased?.Add(Steps[^1]);
            Places.Remove(hashes[^1]);
            hashes.RemoveAt(hashes.Count - 1);
        }
    }
}
