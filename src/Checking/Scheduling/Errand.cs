namespace ExplicitCheck.Checking;

/// <summary>Work on a state space that checks no spec, such as an export. It starts again when a transformation guesses again.</summary>
internal sealed class Errand(Attempt attempt, Action<Job> work) : Search(attempt)
{
    /// <summary>Stands for work that has no spec. It holds once the work is done.</summary>
    public static Spec Done { get; } = new("the state space", "true", Formulas.True);

    /// <exception cref="LimitException">A limit was met, or the space is infinite.</exception>
    public static T Run<T>(Job job, Func<Job, T> work)
    {
        T result = default!;
        var approach = new Approach(new Method("errand", attempt => new Errand(attempt, own => result = work(own))), Engine.Explicit)
        {
            Assignments = [new Assignment(0, Done, new Rationale(""))],
        };
        var plan = new Plan([new Question(Done)], [approach]);
        Scheduler.Run(job, current => current.Bounds?.Endlessness is string why ? throw new LimitException(why) : plan)[0]!.RequireVerdict();
        return result;
    }

    protected override void Run()
    {
        work(Job);
        Answer(Open.Single(), new RunResult { Verdict = Verdict.Holds });
    }
}
