namespace ExplicitCheck.Tests.Planning;

public class CoroutineTests
{
    private static Slice Work(long work) => new(TimeSpan.MaxValue, work);

    [Fact]
    public void Work_goes_exactly_as_far_as_its_slices()
    {
        int done = 0;
        var coroutine = new Coroutine(new Budget(), budget =>
        {
            for (; done < 25; budget.Poll(1))
            {
                done++;
            }
        });

        Assert.Equal([(10, false), (20, false), (25, true)], Enumerable.Range(0, 3).Select(_ =>
        {
            coroutine.Resume(Work(10));
            coroutine.Await();
            return (done, coroutine.IsFinished);
        }).ToList());
    }

    [Fact]
    public void Abandoned_work_unwinds_on_all_its_threads()
    {
        int unwound = 0;
        Stop? stop = null;
        var whole = new Budget();
        var coroutine = new Coroutine(whole, budget => stop = Assert.Throws<LimitException>(() => Workers.Run(3, _ =>
        {
            using var block = new NativeBlock(1 << 10, budget);
            try
            {
                while (true)
                {
                    budget.Poll();
                }
            }
            finally
            {
                Interlocked.Increment(ref unwound);
            }
        })).Stop);
        coroutine.Resume(Work(100_000));
        coroutine.Await();
        Assert.True(whole.NativeBytes > 0);

        coroutine.Abandon();
        Assert.Equal((Stop.Abandoned, 3, 0), (stop, unwound, whole.NativeBytes));
    }

    [Fact]
    public void An_allowance_breaks_off_only_the_task_that_it_is_for()
    {
        var budget = new Budget();
        bool? inner = null;
        Assert.True(budget.TryWithin(100, () => inner = budget.TryWithin(10, () => budget.Poll(20))));
        Assert.False(inner);

        inner = null;
        Assert.False(budget.TryWithin(10, () => inner = budget.TryWithin(100, () => budget.Poll(20))));
        Assert.Null(inner);
        budget.Poll(1000);
    }
}
