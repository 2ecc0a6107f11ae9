namespace ExplicitCheck.Models;

/// <summary>Writes a formula in the syntax of the language, in the user's own words where they are known.</summary>
internal static class FormulaText
{
    public static string Of(Formula formula) => formula.Text ?? formula switch
    {
        Atom atom => ExpressionText.Of(atom.Condition, Domain.Boolean),
        Deadlock => "deadlock",
        Negation f => "!" + Operand(f.Operand),
        Conjunction f => string.Join(" && ", f.Operands.Select(Operand)),
        Disjunction f => string.Join(" || ", f.Operands.Select(Operand)),
        Equivalence f => $"{Operand(f.Left)} <-> {Operand(f.Right)}",
        Next f => "X " + Operand(f.Operand),
        Until f => f.IsEventually ? "F " + Operand(f.Right) : $"{Operand(f.Left)} U {Operand(f.Right)}",
        Release f => f.IsAlways ? "G " + Operand(f.Right) : $"{Operand(f.Left)} R {Operand(f.Right)}",
        Quantified f => (f.IsUniversal ? "A " : "E ") + Operand(f.Path),
        Knowledge { Kind: KnowledgeKind.Everybody, Agents: [var agent] } f => $"K({agent}, {f.Operand})",
        Knowledge f => $"{NameOf(f.Kind)}({{{string.Join(", ", f.Agents)}}}, {f.Operand})",
        Fixpoint f => $"{(f.IsLeast ? "mu" : "nu")}({f.Variable}: {f.Body})",
        FixpointVariable f => f.Name,
        Coalition f => $"<<{string.Join(", ", f.Agents)}>> {Operand(f.Path)}",
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static string NameOf(KnowledgeKind kind) => kind switch { KnowledgeKind.Everybody => "EK", KnowledgeKind.Distributed => "DK", _ => "CK" };

    private static string Operand(Formula operand)
    {
        string text = Of(operand);
        bool bindsTightly = !text.Any(" &|<>=?".Contains)
            || operand is { Text: null } and (Knowledge or Fixpoint or Negation or Next or Quantified)
            || operand is Until { IsEventually: true, Text: null } or Release { IsAlways: true, Text: null };
        return bindsTightly ? text : $"({text})";
    }
}
