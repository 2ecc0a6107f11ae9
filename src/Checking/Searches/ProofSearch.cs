namespace ExplicitCheck.Checking;

/// <summary>The simpler forms that proofs have given specs. They outlast a plan, and the bounds that it guessed.</summary>
internal sealed class Simplifications
{
    public Prover? Prover { get; set; }

    /// <summary>By question, over the variables of the prover's model.</summary>
    public Dictionary<int, Formula> Formulas { get; } = [];
}

/// <summary>
/// Simplifies specs by what the model cannot do, in passes that allow each proof more work. A spec that folds to a constant is answered,
/// and the others get a new plan. It stores no state, so it may well end with specs open.
/// </summary>
internal sealed class ProofSearch(Attempt attempt) : Search(attempt)
{
    public const string Grounds = "the ranges of variables, the state equation and traps";

    private readonly Simplifications found = attempt.Job.Series.Kept<Simplifications>();

    public static Method Method { get; } = new("proofs from the state equation", attempt => new ProofSearch(attempt));

    /// <summary>The first pass tries only what takes no proof to speak of.</summary>
    public static IReadOnlyList<long> Allowances { get; } = [1 << 12, 1 << 17, 1 << 20, 1 << 23, 1 << 26];

    /// <summary>The places of a net hold whatever they are given, so only declared types can be left.</summary>
    private bool ExcludesFaults => Job.Model.Variables.All(variable => variable.Bound != BoundKind.Declared);

    /// <summary>Null if a guard faults in a state that it looked at.</summary>
    public static Formula? Simplify(Prover prover, int question, long allowance, Budget budget)
    {
        try
        {
            return new Simplifier(prover, allowance, budget).Simplify(prover.Model.Specs[question].Formula);
        }
        catch (FaultException)
        {
            return null;
        }
    }

    protected override string Remark(Assignment assignment) => $"it follows without a search from the initial state, {Grounds}"
        + (ExcludesFaults ? "" : "; the searches were stopped, and no model fault was looked for");

    protected override void Run()
    {
        Announce("looking for a proof of");
        if ((found.Prover ??= Prover.For(Job.Model, Budget)) is not Prover prover)
        {
            return;
        }

        bool isSimpler = false;
        foreach (long allowance in Allowances)
        {
            foreach (Assignment assignment in Open)
            {
                Formula before = found.Formulas.GetValueOrDefault(assignment.Question) ?? assignment.Spec.Formula;
                if (Simplify(prover, assignment.Question, allowance, Budget) is not Formula after)
                {
                    return;
                }

                if (Simplifier.ValueOf(after) is bool holds)
                {
                    Answer(assignment, ResultOf(assignment, Decide(assignment.Spec, holds, prover.Start)) with { StoppedEarly = true });
                }
                else if (Simplifier.SizeOf(after) < Simplifier.SizeOf(before))
                {
                    (found.Formulas[assignment.Question], isSimpler) = (after, true);
                }
            }

            if (isSimpler && allowance > Allowances[0])
            {
                (Job.Series.WantsPlan, isSimpler) = (true, false);
            }
        }
    }

    /// <summary>The evidence is a run of no steps where that shows it. Otherwise it is the initial state alone.</summary>
    private Decision Decide(Spec spec, bool holds, long[] start)
    {
        Explanation? shown = spec.Formula is Quantified top && top.IsUniversal != holds && Job.Model.Fairness.IsAlwaysFeasible
            && RunValuation.InState(Job.Model, top.Path, start) == holds
            ? new Explanation(top, holds, start) { Run = new Run([start], []) }
            : holds ? null : new Explanation(Formulas.False with { Text = spec.Text }, false, start);
        return new Decision(holds, shown, []);
    }
}
