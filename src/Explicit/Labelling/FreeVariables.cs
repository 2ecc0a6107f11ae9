using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>The fixpoint variables that a formula uses without binding them.</summary>
internal sealed class FreeVariables
{
    private readonly Dictionary<Formula, HashSet<string>> known = new(ReferenceEqualityComparer.Instance);

    public IReadOnlySet<string> Of(Formula formula) => known.Remember(formula, () => formula switch
    {
        FixpointVariable variable => [variable.Name],
        Fixpoint fixpoint => [.. Of(fixpoint.Body).Where(name => name != fixpoint.Variable)],
        _ => [.. formula.Children.SelectMany(Of)],
    });
}
