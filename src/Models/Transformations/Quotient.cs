namespace ExplicitCheck.Models;

/// <summary>Keeps one state of each orbit under a group of verified symmetries.</summary>
internal sealed record Quotient(Model Source, ValueList<Permutation> Group) : ITransformation
{
    public Model Result => Source with { OrbitGroup = Group };

    public string Description => $"one state is stored for each orbit under {Group.Count} symmetries";

    /// <summary>The evidence for a nested formula starts in a real state of its parent's run, so the engine undoes each permutation as it goes.</summary>
    public Run Lift(Run run) => run;

    public bool Equals(Quotient? other) => ReferenceEquals(Source, other?.Source) && Group == other.Group;

    public override int GetHashCode() => Group.GetHashCode();
}
