namespace ExplicitCheck.Formats.Ispl;

/// <summary>An ISPL model. A formula given beside it follows MCMAS's rules for deadlocks and fairness, as the file's own do.</summary>
internal sealed class IsplFile(Model model, IsplSyntax syntax, McmasLogic logic, JointStep step) : ModelFile(model)
{
    public IsplSyntax Syntax { get; } = syntax;

    /// <summary>
    /// The same model, except that an evolution line which leaves a range is a fault, where it otherwise has no successor.
    /// Null if the ranges and conditions show that none can.
    /// </summary>
    public Model? WithOverflowFaults => step.Unchecked is Event faulting ? Model with { Events = [faulting] } : null;

    public override Spec ReadGoal(string text) => base.ReadFormula(GoalName, text);

    public override Spec ReadFormula(string name, string text)
    {
        Spec spec = base.ReadFormula(name, text);
        return spec with { Formula = TreeLimits.Checked(logic.WhereFair(logic.Translate(spec.Formula)), spec.Position) };
    }
}
