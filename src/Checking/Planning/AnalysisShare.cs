using System.Diagnostics;

namespace ExplicitCheck.Checking;

/// <summary>
/// Keeps the reduction's analysis of a large model from holding up the searches. It has half a second at first, and later a part of what
/// the leaders have had. A spec that it does not reach is searched unreduced until a later plan.
/// </summary>
internal sealed class AnalysisShare
{
    /// <summary>A smaller model, with smaller specs, is analysed at once, so that its plan never depends on the clock.</summary>
    public const int ManyEvents = 512;
    private const int ManyTerms = 8192;

    /// <summary>In seconds. The next try is when the leaders have had so many times as long, and is allowed as much more.</summary>
    private const double FirstAllowance = 0.5, Growth = 4;

    private readonly Dictionary<Formula, ReductionPlan> plans = [];
    private CompiledModel? compiled;
    private ReductionPlanner? planner;
    private Stint? stint;
    private bool isAnalysed;
    private bool? isNeeded;
    private double allowance = FirstAllowance, left = FirstAllowance;

    /// <summary>When the leaders have had so many seconds it wants another plan; null if it has left no spec out.</summary>
    public double? NextTry { get; private set; }

    public bool IsNeededFor(Model model) => isNeeded ??= model.Events.Count >= ManyEvents
        || model.Specs.SelectMany(spec => SpecProfile.Of(spec).Conditions).SelectMany(Expressions.Descendants).Skip(ManyTerms).Any();

    public ReductionPlan Plan(Job job, SpecProfile spec)
    {
        if (compiled != job.Compiled)
        {
            plans.Clear();
            (compiled, isAnalysed) = (job.Compiled, false);
        }

        if (job.Series.Led >= NextTry)
        {
            (left, NextTry) = (allowance *= Growth, null);
        }

        if (plans.TryGetValue(spec.Formula, out ReductionPlan? known))
        {
            return known;
        }

        if (left > 0 && TryPlan(job, spec) is ReductionPlan plan)
        {
            return plans[spec.Formula] = plan;
        }

        NextTry ??= job.Series.Led + (Growth * allowance);
        return new ReductionPlan(job.Compiled, "no reduction: its analysis would have held up the search");
    }

    private ReductionPlan? TryPlan(Job job, SpecProfile spec)
    {
        if (!isAnalysed)
        {
            planner = new ReductionPlanner(job.Compiled, stint = new Stint(job.Budget));
        }

        long started = Stopwatch.GetTimestamp();
        stint!.End = stint.Elapsed + TimeSpan.FromSeconds(left);
        try
        {
            return planner!.Plan(spec, Reduction.Auto, explain: false);
        }
        catch (LimitException limit) when (limit.Stop == Stop.Allowance && stint.Elapsed > stint.End)
        {
            return null;
        }
        finally
        {
            (stint.End, isAnalysed) = (TimeSpan.MaxValue, planner!.IsAnalysed);
            left -= Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
    }

    /// <summary>Searches go on to poll it for the parts of the analysis that are made on demand, and then it has no end.</summary>
    private sealed class Stint(Budget whole) : Budget(whole)
    {
        public TimeSpan End { get; set; } = TimeSpan.MaxValue;

        protected override void Pace()
        {
            if (End != TimeSpan.MaxValue && Elapsed > End)
            {
                throw new LimitException(Stop.Allowance, "it took longer than it was allowed");
            }
        }
    }
}
