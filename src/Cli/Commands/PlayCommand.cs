using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Solves a game, and then plays it against a person.</summary>
internal sealed class PlayCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly Setting side;
    private readonly Setting specs;
    private readonly Setting seed;
    private readonly LimitOptions limits;

    public PlayCommand()
        : base("play", "Play a game against the strategy that solving it gives")
    {
        model = new(this);
        side = new(this, "--side", "AGENT", "The agent that you play, by name or by number from 1 (default: ask)");
        specs = new(this, "--spec", "NAME", "Take only this game of the file; may be repeated");
        seed = new(this, "--seed", "N", "Make the computer's choice among equally good moves repeatable");
        limits = new(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/games/tic_tac_toe.iis", "Choose a side, and play against the computer"),
        new("examples/games/connect_four.iis -D COLS=5 --side Second", "Let the computer begin, on a wider board"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        Random random = seed.Last(parsed) is { } given ? new Random(OptionValues.WholeNumber(seed.Name, given, 0, int.MaxValue)) : Random.Shared;
        CheckOptions options = limits.Apply(parsed, new CheckOptions());
        string[] chosen = specs.All(parsed);
        LoadedModel loaded = model.Load(parsed, session, options.Timeout, whole => chosen.Length == 0 ? whole : whole.WithSpecs(chosen));
        SolvedGames.Contests(loaded.Model);
        List<Agent> sides = [.. loaded.Model.Events.SelectMany(@event => @event.Agents).Distinct().OrderBy(agent => agent.Index)];
        if (sides.Count < 2)
        {
            throw new InputException(loaded.Model.Position.Error("a game needs two agents with actions, one for each side") with { LineText = "" });
        }

        var dialogue = new Dialogue(session);
        Agent? player = side.Last(parsed) is { } name ? Side(sides, name) : null;
        if (player is null)
        {
            session.Output.WriteLine($"Which side do you play? {string.Join("  ", sides.Select((agent, index) => $"[{index + 1}] {agent}"))}");
            Converse(line => player = Side(sides, line), () => player is not null);
        }

        if (player is not null)
        {
            using SolvedGames solved = session.WithProgress(options, shown => SolvedGames.Of(loaded, shown, session.Cancellation));
            long[] start =
                [.. InitialStates.Of(solved.Model).FirstOrDefault() ?? throw new InputException(solved.Model.Position.Error("the model has no initial state"))];
            var match = new Match(new Referee(solved, solved.Model.Agents[player.Index], start), start, session.Output, random);
            match.Begin();
            Converse(match.Obey, () => match.IsOver);
        }

        return dialogue.Code;

        void Converse(Action<string> obey, Func<bool> isDone)
        {
            while (!isDone() && dialogue.Ask() is { } line)
            {
                try
                {
                    obey(line);
                }
                catch (UsageException mistake)
                {
                    dialogue.Report(mistake);
                }
            }
        }
    }

    private static Agent Side(List<Agent> sides, string text) =>
        (int.TryParse(text, out int number) ? sides.ElementAtOrDefault(number - 1) : null)
        ?? sides.Find(agent => agent.Name == text.Trim())
        ?? sides.Find(agent => agent.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"there is no side '{text}'; the sides are {string.Join(", ", sides)}");
}
