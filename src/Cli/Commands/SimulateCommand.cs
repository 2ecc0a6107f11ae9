using System.CommandLine;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Cli;

/// <summary>Steps through a model by hand, at random or along a saved run.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly Setting steps;
    private readonly Setting seed;
    private readonly Setting replay;
    private readonly Setting spec;
    private readonly LimitOptions limits;

    public SimulateCommand()
        : base("simulate", "Step through a model by hand, at random or along a saved counterexample")
    {
        model = new(this);
        steps = new(this, "--steps", "N", "Ask nothing: take up to N steps, at random or of the saved run, and print them");
        seed = new(this, "--seed", "N", "Make the random steps repeatable");
        replay = new(this, "--replay", "FILE", "Follow a run that 'check --json' or the simulator's 'save' wrote");
        spec = new(this, "--spec", "NAME", "Replay this spec's run (default: that of the first that fails)");
        limits = new(this);
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/tgc.iis", "Choose each step, and ask what is blocked and what is known"),
        new("examples/philosophers.iis --steps 20 --seed 7", "Print a random run"),
        new("examples/philosophers.iis --replay result.json", "Step through a counterexample that 'check --json' saved"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        int? count = steps.Last(parsed) is { } most ? OptionValues.WholeNumber(steps.Name, most, 0, Simulator.MostSteps) : null;
        int start = seed.Last(parsed) is { } given ? OptionValues.WholeNumber(seed.Name, given, 0, int.MaxValue) : Random.Shared.Next(100_000);
        string? saved = replay.Last(parsed);
        if ((session.WantsJson && count is null) || (saved is null && spec.Last(parsed) is not null))
        {
            throw new UsageException(session.WantsJson && count is null ? $"{JsonReport.OptionName} needs {steps.Name}" : $"{spec.Name} needs {replay.Name}");
        }

        CheckOptions options = limits.Apply(parsed, new CheckOptions());
        LoadedModel loaded = model.Load(parsed, session, options.Timeout);
        loaded = new LoadedModel(loaded.File, Bounding.Widest(loaded.Model));
        return Job.Run(loaded, Invocation.Current.Charge(options), job => new StrongBox<ExitCode>(Simulate(job)), session.Cancellation).Value;

        ExitCode Simulate(Job job)
        {
            var simulator = new Simulator(job, loaded, session.Output, new Random(start));
            Run? run = saved is null ? null : SavedRun.Load(job.Model, saved, spec.Last(parsed), job.Budget);
            if (run is not null)
            {
                simulator.Follow(run);
            }
            else if (count is not null)
            {
                simulator.StartAtRandom();
            }

            if (count is null)
            {
                return Converse(simulator, job, session);
            }

            simulator.Advance(Math.Min(count.Value, run?.Steps.Count ?? int.MaxValue));
            Run taken = simulator.Walk.Run;
            Print(loaded, taken with { LoopStart = taken.Steps.Count == run?.Steps.Count ? run.LoopStart : null }, run is null ? start : null, session);
            return ExitCode.Success;
        }
    }

    private static void Print(LoadedModel loaded, Run run, int? seed, Session session)
    {
        Trace trace = Traces.Of(loaded.Model, run);
        bool isDeadlock = Interpreter.IsDeadlock(loaded.Model, run.States[^1]);
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json =>
            {
                json.WriteOptional("seed", seed is null ? null : $"{seed}");
                json.WriteBoolean("deadlock", isDeadlock);
                json.WriteTrace("run", trace);
            });
            return;
        }

        new TraceText(session.Output, showsAll: true).Write(trace, "");
        session.Output.WriteLine(
            $"{Figures.Counted(run.Steps.Count, "step")}{(seed is null ? "" : $" from seed {seed}")}{(isDeadlock ? ", ending in a deadlock" : "")}.");
    }

    private static ExitCode Converse(Simulator simulator, Job job, Session session)
    {
        var dialogue = new Dialogue(session);
        simulator.Greet();
        while (dialogue.Ask() is { } line)
        {
            try
            {
                job.Budget.RestartClock();
                if (!simulator.Obey(line))
                {
                    break;
                }
            }
            catch (Exception error) when (error is UsageException or InputException or FaultException or LimitException or OutputException)
            {
                dialogue.Report(error is FaultException fault ? job.Publish(fault) : error, error is FaultException);
            }
        }

        return dialogue.Code;
    }
}
