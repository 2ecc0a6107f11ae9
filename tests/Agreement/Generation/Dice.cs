namespace ExplicitCheck.Tests.Agreement;

/// <summary>Seeded choices.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random random = new(seed);

    public bool Chance(double probability) => random.NextDouble() < probability;

    /// <summary>Draws nothing for a probability of zero, so that a new construct leaves the models of other families as they are.</summary>
    public bool Sometimes(double probability) => probability > 0 && Chance(probability);

    /// <summary>Both ends are included.</summary>
    public int Between(long low, long high) => (int)random.NextInt64(low, high + 1);

    public T Pick<T>(params IReadOnlyList<T> options) => options[random.Next(options.Count)];

    public T[] Shuffled<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];

    public T[] Several<T>(int least, int most, Func<T> make) => [.. Enumerable.Range(0, Between(least, most)).Select(_ => make())];

    public T Weighted<T>(params (double Weight, Func<T> Make)[] options)
    {
        double left = random.NextDouble() * options.Sum(option => option.Weight);
        return options.First(option => (left -= option.Weight) < 0).Make();
    }
}
