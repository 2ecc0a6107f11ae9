namespace ExplicitCheck.Formats.Iis;

/// <summary>The worlds and attitudes of a file, filled in as it is elaborated.</summary>
/// <param name="keyword">The first <c>world</c> of the file.</param>
internal sealed class WorldSystem(Token keyword)
{
    public Token Keyword { get; } = keyword;

    public List<AgentSyntax> Declarations { get; } = [];

    /// <summary>The variable that names the current world. Every value starts a run, and no step changes it.</summary>
    public Variable? Current { get; set; }

    /// <summary>In the order of the values of <see cref="Current"/>.</summary>
    public List<World> All { get; } = [];

    public Dictionary<string, Attitude> Attitudes { get; } = [];

    /// <summary>The world in which specs are read; null for every world.</summary>
    public long? Actual { get; set; }

    public static string? AttitudeOf(string @operator) => @operator switch { "BEL" => "belief", "DES" => "desire", "INT" => "intention", _ => null };

    public Expression IsCurrent(long world) => Expressions.Is(Current!, world);

    /// <summary>The condition that the current world is one of these, each of which is given once.</summary>
    public Expression IsAmong(IReadOnlyCollection<int> worlds) =>
        worlds.Count == All.Count ? Expressions.True : Expressions.Any(worlds.Select(world => IsCurrent(world)));
}

/// <param name="Exists">Whether the world has the present time point.</param>
internal sealed record World(AgentInstance Instance, Variable Exists);

/// <param name="Observer">Sees the whole state but the current world, so that its K ranges over the worlds that have the present time point.</param>
internal sealed record Attitude(Agent Observer, IReadOnlyList<Outlook> Outlooks);

/// <summary>What some worlds see at each time point.</summary>
/// <param name="From">Whether the current world is one of them.</param>
/// <param name="Seen">Whether they see the current world.</param>
internal sealed record Outlook(Expression From, Expression Seen);
