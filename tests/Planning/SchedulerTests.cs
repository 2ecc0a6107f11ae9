using ExplicitCheck.Checking;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Planning;

public class SchedulerTests
{
    private const long Second = Budget.WorkPerSecond;

    private static readonly LoadedModel Any = LoadedModel.Parse("var x : bool = false;");
    private static readonly CheckOptions OneThread = new() { Engine = Engine.Explicit, Threads = 1 };

    [Fact]
    public void A_hard_question_does_not_starve_an_easy_one_after_it()
    {
        using var stop = new CancellationTokenSource();
        long hardWork = 0;
        RunResult?[] results = Run(
            [Serving([0], search => search.Spend(long.MaxValue, () => hardWork = search.Work)),
                Serving([1], search => search.Spend(3 * Second).Say(1, Verdict.Holds))],
            announce: stop.Cancel,
            cancellation: stop.Token);

        Assert.Equal([(Verdict.Unknown, Stop.Cancelled), (Verdict.Holds, null)], results.Select(result => (result!.Verdict, result.Stop)));
        Assert.InRange(hardWork, 2 * Second, 4 * Second);
    }

    [Fact]
    public void A_rival_gets_its_share_and_never_sees_what_is_settled()
    {
        int[] seen = [];
        long rivalWork = 0;
        Approach rival = Serving([0, 1], search => (seen = search.Questions, search).search.Spend(long.MaxValue, () => rivalWork = search.Work));
        RunResult?[] results = Run(
            [Serving([0, 1], search => search.Say(0, Verdict.Fails).Spend(10 * Second).Say(1, Verdict.Holds)), rival with { Share = new Share(0, 0.1) }]);

        Assert.Equal([Verdict.Fails, Verdict.Holds], results.Select(result => result!.Verdict));
        Assert.Equal([1], seen);
        Assert.InRange(rivalWork, Second / 2, 3 * Second / 2);
    }

    [Fact]
    public void A_reserve_runs_only_for_what_its_leader_leaves_and_says_why()
    {
        Approach reserve = Serving([0, 1], search => search.Say(Assert.Single(search.Questions), Verdict.Holds)) with { Rival = "the first" };
        RunResult?[] results =
            Run([Serving([0, 1], search => throw new LimitException($"it is full after {search.Spend(Second).Say(0, Verdict.Holds).Questions[0]}")), reserve]);

        Assert.Equal([null, "the first was tried first, but gave up: it is full after 1"], results.Select(result => result!.Reason));
    }

    [Fact]
    public void Lack_of_memory_puts_an_attempt_off_and_ends_one_only_if_it_has_had_all()
    {
        const long Gigabyte = 1L << 30;
        int starts = 0;
        Approach Holding(int question, long gigabytes) => Serving([question], search =>
        {
            starts++;
            search.Holding(gigabytes * Gigabyte, () => search.Spend(Second).Say(question, Verdict.Holds));
        });
        RunResult?[] results = Run([Holding(0, 60), Holding(1, 70), Holding(2, 200)], new CheckOptions { MaximumMemory = 100 * Gigabyte });

        Assert.Equal([(Verdict.Holds, null), (Verdict.Holds, null), (Verdict.Unknown, Stop.Memory)], results.Select(result => (result!.Verdict, result.Stop)));
        Assert.InRange(starts, 4, 6);
    }

    [Fact]
    public void Answers_that_differ_are_our_bug()
    {
        var outcomes = new Outcomes(1);
        outcomes.Answer(0, new RunResult { Verdict = Verdict.Holds }, rival: null);
        outcomes.Answer(0, new RunResult { Verdict = Verdict.Holds }, rival: null);
        Assert.Throws<InternalErrorException>(() => outcomes.Answer(0, new RunResult { Verdict = Verdict.Fails }, rival: null));
    }

    /// <summary>With slices of a poll or two, every search is left and resumed, and every decision broken off, all the time.</summary>
    [Theory]
    [InlineData(Engine.Explicit, 1)]
    [InlineData(Engine.Bdd, 1)]
    [InlineData(Engine.Auto, 1)]
    [InlineData(Engine.Auto, 2)]
    public void Tiny_slices_change_no_verdict(Engine engine, int threads)
    {
        int compared = 0, byRivals = 0;
        foreach (int seed in Seeds.Take(60))
        {
            var trial = Trial.Of(RandomCase.From(Family.All[seed % Family.All.Count], seed));
            if (!trial.HasFault && !trial.Verdicts.Contains(null))
            {
                RunResult?[] results = Job.Open(
                    trial.Model,
                    new CheckOptions { Engine = engine, Threads = threads },
                    job => Scheduler.Run(job, current => Planner.Check(current) with { Scale = engine == Engine.Auto ? 1e-4 : 1e-5 }),
                    CancellationToken.None);
                Assert.True(trial.Verdicts.SequenceEqual(results.Select(result => result!.Stop is null ? result.Verdict == Verdict.Holds : (bool?)null)),
                    $"seed {seed}");
                Assert.All(results, result => Assert.True(result!.Verdict == Verdict.Holds || result.Evidence is not null, $"seed {seed}"));
                (compared, byRivals) = (compared + results.Length, byRivals + results.Count(result => result!.Engine == Engine.Bdd));
            }
        }

        Assert.True(compared > 100 && (engine == Engine.Explicit || byRivals > 0), $"{compared} verdicts, {byRivals} from diagrams");
    }

    [Fact]
    public void An_easy_spec_is_announced_while_a_hard_one_goes_on()
    {
        using var stop = new CancellationTokenSource();
        LoadedModel model = LoadedModel.Load(Paths.Example("filter_lock.iis"), new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = "9" } })
            .WithSpecs([], ["G F exists(i in 0..N-1: inside(i))", "G (Proc[0].level == 1 -> X Proc[0].level == 1)"]);
        IReadOnlyList<SpecResult> results = Checker.Check(model, OneThread with { Settled = _ => stop.Cancel() }, stop.Token);

        Assert.Equal([Verdict.Unknown, Verdict.Fails], results.Select(result => result.Run.Verdict));
    }

    [Fact]
    public void A_hard_formula_does_not_starve_an_easy_one_on_the_same_graph()
    {
        using var stop = new CancellationTokenSource();
        string hard = "forall(i in 1..10: G (P.x == i -> F P.x == i + 10)) -> G (P.x == 1 -> X F P.x == 11)";
        string easy = $"X exists(i in 0..20: E X P.x == i && {string.Join(" && ", Enumerable.Repeat("E X P.x == 0", 5))})";
        LoadedModel model = LoadedModel.Parse("agent P { var x : 0..20 = 0; action go[j in 0..20] { x = j; } }").WithSpecs([], [hard, easy]);
        IReadOnlyList<SpecResult> results = Checker.Check(model, OneThread with { Settled = _ => stop.Cancel() }, stop.Token);

        Assert.Equal(Verdict.Holds, results[1].Run.Verdict);
    }

    [Fact]
    public void One_thread_of_a_named_engine_prints_the_same_on_every_run()
    {
        string Print() => System.Text.RegularExpressions.Regex.Replace(
            Excheck.Run(
                "check", Paths.Example("filter_lock.iis"), "-D", "N=4", "--engine", "explicit", "--threads", "1", "--formula",
                    "G F exists(i in 0..N-1: inside(i))",
                "--formula", "AG EX true", "--formula", "G !(inside(0) && inside(1))", "--formula", "G !inside(2)").Output,
            @" +[0-9.]+ m?s\b|  +",
            " ");

        Assert.Single(new[] { Print(), Print(), Print() }.Distinct());
    }

    private static Approach Serving(int[] questions, Action<Script> script) =>
        new(new Method("scripted", attempt => new Script(attempt, script)), Engine.Explicit)
        {
            Assignments = [.. questions.Select(question => new Assignment(question, Errand.Done, new Rationale("")))],
        };

    private static RunResult?[] Run(Approach[] approaches, CheckOptions? options = null, Action? announce = null, CancellationToken cancellation = default)
    {
        int count = 1 + approaches.SelectMany(approach => approach.Assignments).Max(assignment => assignment.Question);
        var plan = new Plan([.. Enumerable.Repeat(new Question(Errand.Done), count)], [.. approaches]) { Turns = Turns.Counted };
        return Job.Open(Any, options, job => Scheduler.Run(job, _ => plan, (_, _) => announce?.Invoke()), cancellation);
    }

    /// <summary>A search that only pretends to work.</summary>
    private sealed class Script(Attempt attempt, Action<Script> script) : Search(attempt)
    {
        public long Work => Budget.Work;

        public int[] Questions => [.. Open.Select(assignment => assignment.Question)];

        public Script Spend(long work, Action? each = null)
        {
            const long Step = Second / 100;
            for (; work > 0; work -= Step)
            {
                each?.Invoke();
                Budget.Poll(Step);
            }

            return this;
        }

        public Script Say(int question, Verdict verdict)
        {
            Answer(Open.Single(assignment => assignment.Question == question), new RunResult { Verdict = verdict });
            return this;
        }

        public void Holding(long bytes, Action work)
        {
            Budget.Reserve(bytes);
            try
            {
                work();
            }
            finally
            {
                Budget.Release(bytes);
            }
        }

        protected override void Run() => script(this);
    }
}
