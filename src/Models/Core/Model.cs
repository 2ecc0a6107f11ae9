namespace ExplicitCheck.Models;

/// <summary>
/// The one model that every format reads into and every engine checks. A deadlock repeats for ever, and a value outside its
/// domain is a fault; a format with other rules says so in its guards and formulas.
/// </summary>
internal sealed record Model
{
    /// <summary>The start of the file, for a message that has no better place.</summary>
    public SourcePosition Position { get; init; }

    public required ValueList<Variable> Variables { get; init; }

    public required ValueList<Agent> Agents { get; init; }

    public required ValueList<Event> Events { get; init; }

    public ValueList<VariableArray> Arrays { get; init; } = [];

    public ValueList<Channel> Channels { get; init; } = [];

    /// <summary>The sets and unordered channels, which users see whole and never as their cells.</summary>
    public ValueList<Collection> Collections { get; init; } = [];

    /// <summary>Conjuncts that filter the states which <see cref="Variable.Initial"/> allows, evaluated in order.</summary>
    public ValueList<Expression> InitialConditions { get; init; } = [];

    /// <summary>The error for a model without an initial state, however that is found. Null in a format where all its specs then hold.</summary>
    public Diagnostic? NoStart { get; init; }

    /// <summary>The states in which the model is meant to stop, if it says so. It changes no verdict.</summary>
    public Expression? Final { get; init; }

    /// <summary>
    /// In a model of worlds, the variable that names the current one. There each event is a direction of time, all else in a state
    /// follows from the directions taken, and the agents are the attitudes: each sees everything but this variable.
    /// </summary>
    public Variable? World { get; init; }

    public Fairness Fairness { get; init; } = Fairness.None;

    public ValueList<DeclaredSymmetry> Symmetries { get; init; } = [];

    /// <summary>The types whose values the author claims can be permuted at will.</summary>
    public ValueList<string> SymmetricTypes { get; init; } = [];

    /// <summary>The variables that the author wants at the top of decision diagrams, in this order.</summary>
    public ValueList<Variable> OrderHint { get; init; } = [];

    public ValueList<Spec> Specs { get; init; } = [];

    /// <summary>Names that a formula given beside the file may use. One hides a variable of the same name.</summary>
    public ValueList<Definition> Definitions { get; init; } = [];

    /// <summary>What people read in place of a variable's name or an event's label, where a file knows those by ids.</summary>
    public IReadOnlyDictionary<string, string> Captions { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Verified symmetries, of each of whose orbits a search meets one state; null if it meets all states.</summary>
    public ValueList<Permutation>? OrbitGroup { get; init; }

    public ValueList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>Whether all agents move at once, which leaves no interleavings to reduce.</summary>
    public bool IsSynchronous => Events.Any(@event => @event.Choices.Count > 0);

    /// <summary>What is evaluated in every reachable state, whether or not a step or a spec reads it. A fault there is a model fault.</summary>
    public IEnumerable<Expression> Watched => Agents.SelectMany(agent => agent.Observed).Concat(Monitored);

    /// <summary>The last of <see cref="Variables"/>, which <see cref="Monitoring"/> has added.</summary>
    public ValueList<Variable> Monitors { get; init; } = [];

    /// <summary>The operands of the past operators that they stand for.</summary>
    public ValueList<Expression> Monitored { get; init; } = [];

    /// <summary>Those of <see cref="Watched"/> that a search has to evaluate to meet every fault.</summary>
    public Expression[] WatchedForFaults() => [.. Watched.Distinct().Where(new Bounds().MayFault)];

    /// <param name="name">A variable's name or an event's label.</param>
    public string CaptionOf(string name) => Captions.GetValueOrDefault(name, name);

    /// <summary>Called by whatever finds out whether there is an initial state.</summary>
    public void RequireStart(bool hasOne)
    {
        if (!hasOne && NoStart is not null)
        {
            throw new InputException(NoStart);
        }
    }
}

/// <param name="Text">The formula as the user wrote it.</param>
/// <param name="Formula">A closed state formula. The spec holds if that is true in every initial state.</param>
internal sealed record Spec(string Name, string Text, Formula Formula, SourcePosition Position = default)
{
    /// <summary>The left sides of its implications, where a reader knows them.</summary>
    public ValueList<Premise> Premises { get; init; } = [];
}

/// <param name="Cases">One for each value of the quantifiers around it.</param>
internal sealed record Premise(string Text, ValueList<Formula> Cases);

internal sealed record Definition(string Name, Expression Value, Domain Type);
