namespace ExplicitCheck.Cli;

/// <summary>Moves through a model as its user says, a line at a time.</summary>
internal sealed class Simulator(Job job, LoadedModel loaded, Screen screen, Random random)
{
    public const int MostSteps = 1_000_000;

    private const int MostStartsListed = 20;
    private const int MostStartsDrawn = 100_000;

    private static readonly (string Usage, string Meaning)[] Commands =
    [
        ("NUMBER or ACTION", "take that step"),
        ("back [N]", "undo steps"),
        ("random [N]", "take random steps"),
        ("next [N]", "follow the saved run; an empty line does too"),
        ("why [ACTION]", "say what blocks an action, or every blocked one"),
        ("knows AGENT", "say what the agent knows about each variable here"),
        ("eval FORMULA", "evaluate a number, a condition or any formula here"),
        ("state [NAME]", "show the variables and the enabled steps, or one variable, array or agent"),
        ("trace", "show the run so far"),
        ("initial [N]", "list the initial states, or start again from one"),
        ("save FILE", "write the run for --replay"),
        ("quit", "leave"),
    ];

    private readonly Questions questions = new(job, loaded, screen);
    private readonly TraceText traces = new(screen, showsAll: false);
    private Run? saved;
    private Walk? walk;

    public Walk Walk =>
        walk ??= new Walk(Model, [.. Starts.FirstOrDefault() ?? throw new InputException(Model.Position.Error("the model has no initial state"))]);

    private Model Model => job.Model;

    private IEnumerable<long[]> Starts => InitialStates.Of(Model, job.Budget);

    public void Follow(Run run) => (saved, walk) = (run, new Walk(Model, run.States[0]));

    public void StartAtRandom()
    {
        foreach ((int index, long[] state) in Starts.Take(MostStartsDrawn).Index())
        {
            walk = random.Next(index + 1) == 0 ? new Walk(Model, [.. state]) : walk;
        }
    }

    /// <summary>Takes steps of the saved run if there is one, else random ones. It stops early where the run ends.</summary>
    public void Advance(int count) => Advance(count, saved is null ? RandomStep : SavedStep);

    public void Greet()
    {
        string run = saved is null ? "" : $"The saved run has {Figures.Counted(saved.Steps.Count, "step")}"
            + $"{(saved.LoopStart is int loop ? $", and loops from step {loop + 1}" : "")}; press Enter to follow it. ";
        screen.WriteLine(new Line($"{run}Type 'help' for the commands.", Palette.Faint));
        ShowState();
    }

    /// <summary>False if the user wants to leave.</summary>
    /// <exception cref="UsageException">The line makes no sense here.</exception>
    public bool Obey(string line)
    {
        string[] words = line.Split(' ', 2, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        (string word, string rest) = (words.ElementAtOrDefault(0) ?? (saved is null ? "state" : "next"), words.ElementAtOrDefault(1) ?? "");
        int Count() => rest.Length == 0 ? 1 : OptionValues.WholeNumber(word, rest, 1, MostSteps);
        Action? command = word switch
        {
            "quit" or "exit" => null,
            "help" or "?" => () => Array.ForEach(Commands, entry => screen.WriteLine(new Line($"  {entry.Usage,-18}", Palette.Strong).Add(entry.Meaning))),
            "back" => () => Back(Count()),
            "random" => () => Show(() => Advance(Count(), RandomStep)),
            "next" => () => Show(() => Advance(Count(), SavedStep)),
            "why" => () => questions.Why(rest, Walk.State),
            "knows" => () => questions.Knows(rest, Walk.State),
            "eval" => () => questions.Evaluate(rest, Walk.State),
            "state" => rest.Length == 0 ? ShowState : () => questions.Show(rest, Walk.State),
            "trace" when rest.Length > 0 => throw new UsageException("'trace' takes nothing after it"),
            "trace" => () => new TraceText(screen, showsAll: true).Write(Traces.Of(Model, Walk.Run), ""),
            "initial" => rest.Length == 0 ? ListStarts : () => Restart(Count()),
            "save" => () => Save(rest),
            _ => () => Show(() => Walk.Take(Pick(line.Trim()))),
        };
        command?.Invoke();
        return command is not null;
    }

    private void Advance(int count, Func<bool> step)
    {
        for (int taken = 0; taken < count && step(); taken++)
        {
            job.Budget.Poll();
        }
    }

    private bool RandomStep()
    {
        List<Step> enabled = Walk.Enabled();
        if (enabled.Count > 0)
        {
            Walk.Take(enabled[random.Next(enabled.Count)]);
        }

        return enabled.Count > 0;
    }

    private bool SavedStep()
    {
        Run run = saved ?? throw new UsageException("there is no saved run; give one with --replay");
        int index = run.LoopStart is int loop && Walk.Length > loop ? loop + ((Walk.Length - loop) % (run.Steps.Count - loop)) : Walk.Length;
        if (index > run.Steps.Count || !run.States[index].SequenceEqual(Walk.State))
        {
            throw new UsageException("this state is off the saved run; 'back' returns to it");
        }

        if (index < run.Steps.Count)
        {
            Walk.Take(run.Steps[index]);
        }

        return index < run.Steps.Count;
    }

    private Step Pick(string text)
    {
        List<Step> enabled = Walk.Enabled();
        if (int.TryParse(text, out int number))
        {
            return enabled.ElementAtOrDefault(number - 1) ?? throw new UsageException($"there is no step {number} here");
        }

        List<Step> named = enabled.FindAll(step => Questions.IsCalled(Model, step.Event, text));
        return named.Count == 1 ? named[0] : throw new UsageException(
            named.Count > 1 ? $"'{text}' names {named.Count} steps here; give a number"
            : Model.Events.Any(@event => Questions.IsCalled(Model, @event, text)) ? $"'{text}' is blocked; 'why {text}' says by what"
            : $"'{text}' is no command and no action{NearNames.Hint(text, Words())}");

        IEnumerable<string> Words() => Commands.Skip(1).Select(entry => entry.Usage.Split(' ')[0]).Concat(Model.Events.Select(@event => @event.Label));
    }

    private void Show(Action move)
    {
        int before = Walk.Length;
        move();
        traces.Write(Traces.Of(Model, Walk.After(before)), "", showsStart: false, before);
        if (saved is not null && Walk.Length == saved.Steps.Count && saved.States[^1].SequenceEqual(Walk.State))
        {
            screen.WriteLine(new Line(
                saved.LoopStart is int loop ? $"From here the saved run repeats from step {loop + 1}." : "The saved run ends here.", Palette.Doubtful));
        }

        ShowEnabled();
    }

    private void Back(int count)
    {
        Walk.Back(count);
        ShowState();
    }

    private void Restart(int number)
    {
        walk = new Walk(Model, [.. Starts.ElementAtOrDefault(number - 1) ?? throw new UsageException($"there is no initial state {number}")]);
        ShowState();
    }

    private void ListStarts()
    {
        Variable[] free = [.. Model.Variables.Where(variable => variable.Initial is null)];
        foreach ((int index, long[] state) in Starts.Take(MostStartsListed + 1).Index())
        {
            Line values = index < MostStartsListed ? traces.Values(Traces.State(Model, state, free.Length > 0 ? free : null)) : new Line("...");
            screen.WriteList(new Line($"  [{index + 1}] ", Palette.Faint), values);
        }
    }

    private void ShowState()
    {
        traces.WriteState(new Line(Walk.Length == 0 ? "start  " : $"after step {Walk.Length}  ", Palette.Faint), Traces.State(Model, Walk.State), []);
        ShowEnabled();
    }

    private void ShowEnabled()
    {
        List<Step> enabled = Walk.Enabled();
        screen.WriteLine(enabled.Count > 0
            ? new Line("enabled:", Palette.Faint) : new Line("deadlock: no action is enabled; 'why' says what blocks each", Palette.Doubtful));
        foreach ((int index, Step step) in enabled.Index())
        {
            screen.WriteLine(new Line($"  [{index + 1}] ", Palette.Faint).Add(Model.CaptionOf(step.Label) + step.Event.Remark, Palette.Strong)
                .Add($"  {string.Join(", ", step.Event.Agents)}", Palette.Accent));
        }
    }

    private void Save(string name)
    {
        var file = new OutputFile(name, "the saved run");
        file.Write(Screen.Capture(text => JsonReport.Write(text, json => json.WriteTrace("run", Traces.Of(Model, Walk.Run)))));
        screen.WriteLine($"Wrote {name}.");
    }
}
