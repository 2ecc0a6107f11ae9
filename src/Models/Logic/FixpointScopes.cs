using System.Runtime.CompilerServices;

namespace ExplicitCheck.Models;

/// <summary>The fixpoint variables that a formula uses without binding them. Each round of a fixpoint asks again, so they are remembered.</summary>
internal static class FixpointScopes
{
    private static readonly ConditionalWeakTable<Formula, string[]> Known = [];

    public static IReadOnlyList<string> FreeVariables(this Formula formula) => Known.GetValue(formula, part => part switch
    {
        FixpointVariable variable => [variable.Name],
        Fixpoint fixpoint => [.. fixpoint.Body.FreeVariables().Where(name => name != fixpoint.Variable)],
        _ => [.. part.Children.SelectMany(FreeVariables).Distinct()],
    });

    public static bool IsClosed(this Formula formula) => formula.FreeVariables().Count == 0;
}
