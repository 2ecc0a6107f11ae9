namespace ExplicitCheck.Models;

/// <summary>A coalition that sees the whole state needs no memory for one temporal operator, so its power is a fixpoint of single steps.</summary>
internal static class PerfectInformation
{
    /// <summary>No user can write this name, and the operands never use it freely.</summary>
    private const string Won = "`won`";

    /// <summary>The same formula, with coalitions over X alone.</summary>
    public static Formula AsFixpoint(Coalition formula)
    {
        var step = new Coalition(formula.Agents, new Next(new FixpointVariable(Won)));
        return formula.Path.PushNegation() switch
        {
            Until until => new Fixpoint(IsLeast: true, Won, Formulas.Or(until.Right, Formulas.And(until.Left, step))),
            Release release => new Fixpoint(IsLeast: false, Won, Formulas.And(release.Right, Formulas.Or(release.Left, step))),
            Next next => new Coalition(formula.Agents, next),
            _ => formula.Path,
        };
    }
}
