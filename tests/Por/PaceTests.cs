using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Tests.Por;

public class PaceTests
{
    [Theory]
    [InlineData(69, 0, false)]
    [InlineData(71, 10, true)]
    [InlineData(90, 11, false)]
    public void The_samples_of_all_threads_make_one_window(int keptOfHundred, int deadEnds, bool rests)
    {
        var budget = new Budget { States = 10_000 };
        var pace = new Pace(budget);
        var sample = new Pace.Sample(States: 256, Offered: 1000, Kept: 10 * keptOfHundred, deadEnds);

        Parallel.For(0, 15, _ => pace.Add(sample));
        Assert.False(pace.IsResting);
        pace.Add(sample);
        Assert.Equal(rests, pace.IsResting);

        budget.States = 160_000;
        Assert.Equal((false, rests), (pace.IsResting, pace.HasRested));
    }
}
