using System.Collections.Concurrent;

namespace ExplicitCheck.Checking;

/// <summary>What lasts from one plan of a run to the next.</summary>
internal sealed class PlanSeries
{
    private readonly ConcurrentDictionary<Type, object> kept = [];
    private volatile bool wantsPlan;

    /// <summary>Null until the first plan is made.</summary>
    public Outcomes? Outcomes { get; set; }

    /// <summary>The seconds that the leaders have had.</summary>
    public double Led { get; set; }

    /// <summary>Set by an attempt that has learnt something from which a better plan follows.</summary>
    public bool WantsPlan { get => wantsPlan; set => wantsPlan = value; }

    public bool IsOpen(int question) => Outcomes?.IsOpen(question) ?? true;

    /// <summary>The planner's one object of that type.</summary>
    public T Kept<T>()
        where T : new() => (T)kept.GetOrAdd(typeof(T), _ => new T());
}
