namespace ExplicitCheck.Tests.Agreement;

/// <summary>A kind of random model, and the logics of its specs. The numbers are probabilities.</summary>
internal sealed record Family(string Name, params Logic[] Logics)
{
    /// <summary>The usual number of seeds for each of <see cref="Structured"/>.</summary>
    public const int StructuredSeeds = 14;

    private static readonly Logic[] Linear = [Logic.Invariant, Logic.Reachability, Logic.Deadlock, Logic.Ltl, Logic.Ltl, Logic.Ltlk];
    private static readonly Logic[] Mixed = [.. Linear, Logic.KnowledgeInvariant, Logic.Ctlk, Logic.CtlStarK];
    private static readonly Logic[] Every = Enum.GetValues<Logic>();

    public static IReadOnlyList<Family> All { get; } =
    [
        new("plain", Every),
        new("rich", Every) { Richness = 0.6, Coupling = 0.12, Open = 0.25, Cycles = 0.3, Fairness = 0.15, Channels = 0.15 },
        new("rivals", Mixed) { Rivals = 0.9, Coupling = 0.2, Syncs = 0.6, Richness = 0 },
        new("cycles", [.. Linear, Logic.Ltl, Logic.Ctlk, Logic.CtlStarK, Logic.Fixpoint]) { Cycles = 0.9, Richness = 0.03 },
        new("values", Mixed) { Commuting = 0.8, Coupling = 0.25 },
        new("knowers", Logic.Ltlk, Logic.Ltlk, Logic.Ctlk, Logic.CtlStarK, Logic.GroupKnowledge, Logic.KnowledgeInvariant)
            { Observing = 0.8, Open = 0.3, Syncs = 0.6 },
        new("goals", Logic.KnowledgeInvariant, Logic.KnowledgeInvariant, Logic.KnowledgeInvariant, Logic.Invariant, Logic.Reachability)
            { Observing = 0.6, Open = 0.3, Coupling = 0.2, Rivals = 0.5, Fairness = 0.15 },
        new("starts", Logic.Reachability, Logic.Reachability, Logic.Ctlk, Logic.Fixpoint, Logic.Deadlock, Logic.Ltl) { Open = 0.7, Rivals = 0.5 },
        new("fairness", [.. Mixed, Logic.Ltl, Logic.LtlWithNext, Logic.Fixpoint]) { Fairness = 1, Cycles = 0.7, Coupling = 0.2, Rivals = 0.5 },
        new("faults", Mixed) { Faults = 0.2, Richness = 0.2 },
        new("channels", Mixed) { Channels = 1, Syncs = 0.15, Observing = 0.4, Fairness = 0.15, Faults = 0.02 },
        new("wide", Every) { Padding = 0.6, Richness = 0.2, Observing = 0.5, Channels = 0.1 },
        new("arrays", Mixed) { Exchanges = 1, Syncs = 0.1, Richness = 0.15, Faults = 0.01 },
    ];

    /// <summary>Families with structured data, each mixed with the constructs above.</summary>
    public static IReadOnlyList<Family> Structured { get; } =
    [
        new("data", Every) { Data = 0.6, Choices = 0.5, Macros = 0.5, Richness = 0.3, Commuting = 0.3, Syncs = 0.5, Exchanges = 0.1, Fairness = 0.15 },
        new("sets", Mixed) { Data = 0.9, Choices = 0.2, Commuting = 0.9, Coupling = 0.3, Rivals = 0.5, Views = 0.2, History = 0.05 },
        new("messages", Mixed) { Data = 0.4, Choices = 0.3, Macros = 0.2, Channels = 1, Media = 0.6, Syncs = 0.15, Observing = 0.4, Fairness = 0.3 },
        new("views", Logic.Ltlk, Logic.Ctlk, Logic.GroupKnowledge, Logic.KnowledgeInvariant, Logic.KnowledgeInvariant)
            { Data = 0.3, Views = 0.8, Macros = 0.2, Open = 0.3, Channels = 0.15, Media = 0.5, History = 0.1 },
        new("history", Every) { Data = 0.2, Choices = 0.4, History = 0.4, Views = 0.2, Cycles = 0.4, Fairness = 0.3, Channels = 0.15, Media = 0.5 },
        new("data faults", Mixed) { Data = 0.6, Choices = 0.5, Macros = 0.3, Faults = 0.1, Richness = 0.25, Channels = 0.2, Media = 0.5, History = 0.05 },
    ];

    /// <summary>That an expression or statement is more than the simplest of its kind.</summary>
    public double Richness { get; init; } = 0.1;

    /// <summary>That an agent reads or writes a variable which is not its own.</summary>
    public double Coupling { get; init; } = 0.1;

    public double Syncs { get; init; } = 0.35;

    /// <summary>That an action has a rival which another agent enables.</summary>
    public double Rivals { get; init; } = 0.2;

    public double Cycles { get; init; } = 0.2;

    /// <summary>That an action updates a shared variable in a way that may commute by its values alone.</summary>
    public double Commuting { get; init; } = 0.05;

    public double Observing { get; init; } = 0.25;

    /// <summary>That a variable has no initial value.</summary>
    public double Open { get; init; } = 0.1;

    public double Fairness { get; init; }

    /// <summary>That a value, an index or a divisor is left unprotected.</summary>
    public double Faults { get; init; }

    public double Channels { get; init; }

    /// <summary>That several agents read and write one array in one step.</summary>
    public double Exchanges { get; init; }

    /// <summary>That a type is far larger than its use, and that an agent has more such variables.</summary>
    public double Padding { get; init; }

    /// <summary>That a variable is a set or has fields, and that an expression or statement is one of theirs.</summary>
    public double Data { get; init; }

    /// <summary>How much of that is a choice, or a loop or an extreme over a domain.</summary>
    public double Choices { get; init; }

    /// <summary>That an agent has definitions and named blocks.</summary>
    public double Macros { get; init; }

    /// <summary>That a channel is unordered, that it is lossy, and that a receive names its message.</summary>
    public double Media { get; init; }

    /// <summary>That an agent observes an expression.</summary>
    public double Views { get; init; }

    /// <summary>That an atom of a spec is about actions or the past.</summary>
    public double History { get; init; }

    public static Family Named(string name) => All.Concat(Structured).Single(family => family.Name == name);
}

internal enum Logic
{
    Invariant,
    Reachability,
    Deadlock,
    Ltl,
    LtlWithNext,
    Ltlk,
    KnowledgeInvariant,
    Ctlk,
    CtlStarK,
    GroupKnowledge,
    Fixpoint,
}
