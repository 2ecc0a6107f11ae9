using System.Diagnostics;

namespace ExplicitCheck.Cli;

/// <summary>What a command line asks of all that is written for it, whichever command it is. It follows the work into its threads.</summary>
internal sealed class Invocation(CancellationToken cancellation) : IDisposable
{
    /// <summary>How long printing may go on past a limit, so that the runs of ordinary length are still shown whole.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.4);

    /// <summary>A longer pause between two steps was other work, such as the next run of a comparison.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(0.1);

    private static readonly AsyncLocal<Invocation?> Running = new();

    private readonly Invocation? outer = Running.Value;
    private long started = Stopwatch.GetTimestamp();
    private long lastAsked;
    private TimeSpan overtime;

    /// <summary>Outside a command, one that asks nothing.</summary>
    public static Invocation Current => Running.Value ?? new Invocation(CancellationToken.None);

    public FileClaims Files { get; } = new();

    public TimeSpan? Timeout { get; set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The values of <c>-D</c>, without which a saved run cannot be replayed.</summary>
    public IReadOnlyDictionary<string, string> Constants { get; set; } = new Dictionary<string, string>();

    /// <summary>The size past which the runs in the document that is being written are cut.</summary>
    public long MostDocumentBytes { get; set; } = long.MaxValue;

    /// <summary>For an extra, such as a picture: what remains of the time limit, or a moment. Null if there is no limit.</summary>
    public TimeSpan? TimeLeft => Timeout is TimeSpan limit ? TimeSpan.FromSeconds(Math.Max((limit - Elapsed).TotalSeconds, 1)) : null;

    /// <summary>Why the printing of long runs must stop; null while it may go on.</summary>
    public string? Overdue
    {
        get
        {
            string? reason = cancellation.IsCancellationRequested ? "interrupted"
                : Elapsed > Timeout ? "the time limit was reached"
                : null;
            if (reason is not null)
            {
                TimeSpan since = Stopwatch.GetElapsedTime(lastAsked);
                (overtime, lastAsked) = (overtime + (since < LongestStep ? since : LongestStep), Stopwatch.GetTimestamp());
            }

            return overtime > Grace ? reason : null;
        }
    }

    public static Invocation Begin(CancellationToken cancellation) => Running.Value = new Invocation(cancellation);

    /// <summary>As they would be typed.</summary>
    public static string Options(IEnumerable<KeyValuePair<string, string>> constants) =>
        string.Join(' ', constants.Select(constant => $"-D {constant.Key}={constant.Value}"));

    /// <summary>Counts what the command has taken so far, to read its model above all, against the time limit of the work that follows.</summary>
    public CheckOptions Charge(CheckOptions options) => options with { Spent = Elapsed };

    /// <summary>For a dialogue, in which each line gets the whole of the time limit.</summary>
    public void RestartClock() => (started, overtime) = (Stopwatch.GetTimestamp(), TimeSpan.Zero);

    public void Dispose() => Running.Value = outer;
}
