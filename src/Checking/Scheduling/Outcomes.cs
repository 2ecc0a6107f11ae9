namespace ExplicitCheck.Checking;

/// <summary>The answer to each question of a plan, or else why there is none. Safe on any thread.</summary>
internal sealed class Outcomes(int count)
{
    private readonly RunResult?[] answers = new RunResult?[count];

    /// <summary>For each question, the end of the attempt that stands first in the plan, of those that have stopped.</summary>
    private readonly (int Rank, RunResult Result)?[] stops = new (int, RunResult)?[count];

    /// <summary>The questions that were answered and have not been reported, in that order.</summary>
    public Queue<int> News { get; } = [];

    /// <summary>Null for a question that nothing served.</summary>
    public RunResult? this[int question] => answers[question] ?? stops[question]?.Result;

    public bool IsOpen(int question) => Volatile.Read(ref answers[question]) is null;

    /// <summary>Answers stay from an earlier plan, and all else is tried anew.</summary>
    public void Begin(Plan plan)
    {
        for (int question = 0; question < count; question++)
        {
            stops[question] = plan.Questions[question].Refusal is RunResult refusal ? (int.MaxValue, refusal) : null;
        }
    }

    public void Answer(int question, RunResult result, string? rival)
    {
        lock (answers)
        {
            if (answers[question] is RunResult earlier)
            {
                _ = earlier.Verdict == result.Verdict ? 0 : throw new InternalErrorException("Two searches disagree.");
                return;
            }

            string outcome = stops[question]?.Result is { Stop: not Stop.Cancelled } first ? $"gave up: {first.Reason}" : "this one finished before it";
            answers[question] = rival is null ? result : result with { Reason = RunResult.Join($"{rival} was tried first, but {outcome}", result.Reason) };
            News.Enqueue(question);
        }
    }

    public void GiveUp(int question, int rank, RunResult result)
    {
        lock (answers)
        {
            stops[question] = stops[question]?.Rank < rank ? stops[question] : (rank, result);
        }
    }
}
