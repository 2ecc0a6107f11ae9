namespace ExplicitCheck.Checking;

/// <summary>An engine that a plan tries, and why.</summary>
internal sealed record EngineChoice(Engine Engine, string Why, bool IsRival = false)
{
    /// <summary>With so many bits left open at the start, the initial states alone may be too many to list.</summary>
    private const int ManyOpenBits = 28;

    private static readonly Share RivalShare = new(Burst: 0.3, Rate: 0.12);

    /// <summary>The engines to try, the leader first.</summary>
    public static EngineChoice[] For(Job job)
    {
        if (job.Options is { Engine: not Engine.Auto, Host: null })
        {
            return [new(job.Options.Engine, "it was asked for")];
        }

        string? onlyExplicit = job.Options switch
        {
            { Host: not null } => "workers store single states",
            { Waived.Count: > 0 } => "a rule of its reduction is waived",
            { Checkpoint: not null } => "only its work can be saved",
            { Audit: true } or { Explain: true } or { Reduction: not (Reduction.Auto or Reduction.None) } => "the options are about a reduction",
            { Symmetry: true } => "only it uses symmetry",
            _ => job.Bounds?.Endlessness is null ? null : "only it can answer from a part of an infinite space",
        };
        int openBits = job.Model.Variables.Where(variable => variable.Initial is null).Sum(variable => variable.Domain.Bits);
        string? forDiagrams = job.Model.IsSynchronous ? "all agents move at once, so a state has many successors"
            : openBits >= ManyOpenBits ? $"{openBits} bits are open at the start, so the initial states may be too many to list"
            : null;
        const string Second = "it joins if the first takes a while, since neither engine suits every model";
        return onlyExplicit is not null ? [new(Engine.Explicit, onlyExplicit)]
            : forDiagrams is not null ? [new(Engine.Bdd, forDiagrams), new(Engine.Explicit, Second, IsRival: true)]
            : [new(Engine.Explicit, "the agents move in turns, from few initial states"), new(Engine.Bdd, Second, IsRival: true)];
    }

    public Approach Approach(Method method, Reduction reduction = Reduction.None) => new(method, Engine, reduction)
    {
        Share = IsRival ? RivalShare : null,
        Rival = !IsRival ? null : Engine == Engine.Bdd ? "the explicit engine" : "the BDD engine",
    };
}
