using System.Numerics;

namespace ExplicitCheck.Checking;

/// <summary>The answer to each question of a plan, or else why there is none. Safe on any thread.</summary>
internal sealed class Outcomes(int count)
{
    private readonly RunResult?[] answers = new RunResult?[count];

    /// <summary>For each question, the end of the attempt that stands first in the plan, of those that have stopped.</summary>
    private readonly (int Rank, RunResult Result)?[] stops = new (int, RunResult)?[count];

    /// <summary>For each question, the most states that each kind of search had reached when the time ran out.</summary>
    private readonly Dictionary<string, BigInteger>?[] reached = new Dictionary<string, BigInteger>?[count];

    /// <summary>The questions that were answered and have not been reported, in that order.</summary>
    public Queue<int> News { get; } = [];

    /// <summary>Null for a question that nothing served.</summary>
    public RunResult? this[int question] => answers[question] ?? (stops[question]?.Result is RunResult stop && reached[question] is { Count: > 1 } all
        ? stop with { Reason = RunResult.Join(stop.Reason, $"states reached: {string.Join(", ", all.Select(each => $"{each.Value:N0} ({each.Key})"))}") }
        : stops[question]?.Result);

    public bool IsOpen(int question) => Volatile.Read(ref answers[question]) is null;

    /// <summary>Answers stay from an earlier plan, and all else is tried anew.</summary>
    /// <param name="keepsStops">Whether attempts of the earlier plan stand for some of this one.</param>
    public void Begin(Plan plan, bool keepsStops = false)
    {
        for (int question = 0; question < count; question++)
        {
            stops[question] = (keepsStops ? stops[question] : null)
                ?? (plan.Questions[question].Refusal is RunResult refusal ? (int.MaxValue, refusal) : null);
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

    public void GiveUp(int question, int rank, RunResult result, string method)
    {
        lock (answers)
        {
            stops[question] = stops[question]?.Rank < rank ? stops[question] : (rank, result);
            if (result is { Stop: Stop.Time, States.IsZero: false })
            {
                (reached[question] ??= [])[method] = BigInteger.Max(result.States, reached[question]!.GetValueOrDefault(method));
            }
        }
    }
}
