using System.Diagnostics;
using System.Numerics;
using ExplicitCheck.Formats.Ispl;

namespace ExplicitCheck.Cli;

/// <summary>All that one run of MCMAS would find out. The time limit covers its searches together.</summary>
internal sealed class McmasAnswers
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<string> unanswered = [];

    public IReadOnlyList<RunResult> Runs { get; private set; } = [];

    /// <summary>Null if they could not be counted. With uniform protocols, the most that one of those tried reaches.</summary>
    public BigInteger? States { get; private set; }

    public long UniformProtocolsTried { get; private set; }

    /// <summary>The check that there is no deadlock, fair or not; null if that was not asked.</summary>
    public RunResult? DeadlockFreedom { get; private set; }

    public ModelFaultException? Overflow { get; private set; }

    /// <summary>A sentence for each thing that a limit left open.</summary>
    public IReadOnlyList<string> Unanswered => unanswered;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public static McmasAnswers Of(LoadedModel loaded, McmasSettings settings, CheckOptions options, CancellationToken cancellation)
    {
        var answers = new McmasAnswers();
        IEnumerable<RunResult> runs = settings.HasUniformProtocols
            ? UniformProtocols.Check(loaded, Members(loaded, settings.UniformGroup), answers.CountTried, options, cancellation)
            : Checker.Check(loaded, options, cancellation).Select(result => result.Run);
        answers.Runs = [.. runs.Select((run, i) => answers.Noted(run, $"formula {i + 1}"))];

        // A check that gives no reason has searched the whole space, which saves a search.
        if (!settings.HasUniformProtocols)
        {
            answers.States = answers.Runs.FirstOrDefault(run => run is { Verdict: not Verdict.Unknown, Reason: null })?.States
                ?? answers.Explore(loaded, "the number of states", Remaining(), cancellation);
        }

        if (settings.FindsDeadlock)
        {
            Spec spec = new("deadlocks", "AG !deadlock", Formulas.ForAll(Formulas.Always(Formulas.Not(new Deadlock()))));
            var unfair = new LoadedModel(loaded.File, loaded.Model with { Fairness = Fairness.None, Specs = [spec] });
            answers.DeadlockFreedom = answers.Noted(Checker.Check(unfair, Remaining(), cancellation)[0].Run, "whether there is a deadlock");
        }

        if (settings.FindsOverflow && ((IsplFile)loaded.File).WithOverflowFaults is Model faulting)
        {
            try
            {
                answers.Explore(new LoadedModel(loaded.File, faulting), "whether there is an overflow", Remaining(), cancellation);
            }
            catch (ModelFaultException overflow)
            {
                answers.Overflow = overflow;
            }
        }

        return answers;

        CheckOptions Remaining() =>
            options with { Timeout = options.Timeout - answers.Elapsed is TimeSpan left ? TimeSpan.FromTicks(Math.Max(1, left.Ticks)) : null };
    }

    private static ValueList<Agent> Members(LoadedModel loaded, string? name) =>
        name is null ? loaded.Model.Agents
        : ((IsplFile)loaded.File).Syntax.Groups.LastOrDefault(group => group.Name.Text == name) is GroupSyntax group
            ? [.. loaded.Model.Agents.Where(agent => group.Members.Any(member => member.Text == agent.Name))]
            : throw new UsageException($"there is no group '{name}' in the file for -ufgroup");

    private void CountTried(int states) => (States, UniformProtocolsTried) = (BigInteger.Max(States ?? 0, states), UniformProtocolsTried + 1);

    private RunResult Noted(RunResult run, string subject)
    {
        unanswered.AddRange(run.Verdict == Verdict.Unknown ? [$"{subject} is unknown: {run.Reason}"] : []);
        return run;
    }

    private BigInteger? Explore(LoadedModel loaded, string subject, CheckOptions options, CancellationToken cancellation)
    {
        Exploration exploration = Checker.Explore(loaded, options, cancellation);
        unanswered.AddRange(exploration.IsComplete ? [] : [$"{subject} is unknown: {exploration.Reason}"]);
        return exploration.IsComplete ? exploration.States : null;
    }
}
