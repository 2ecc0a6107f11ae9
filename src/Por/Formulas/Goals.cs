namespace ExplicitCheck.Por;

/// <summary>
/// The only states that matter to a formula which asks what can be reached. A goal is made of conjunctions, disjunctions, atoms
/// that never fault, and <c>deadlock</c> or its negation.
/// </summary>
internal sealed class Goals
{
    /// <summary>Nested groups of knowers multiply the goals. Past this number all states matter.</summary>
    private const int MostGoals = 512;

    private readonly Rules waived;
    private readonly List<Formula[]> goals = [];
    private readonly List<Formula> asked = [];
    private int required;

    private Goals(Rules waived) => this.waived = waived;

    public IReadOnlyList<Formula> Each => NeedOneStateEach || goals.Count == 0 ? [.. goals.Select(Formulas.And)] : [Union()];

    /// <summary>The timeless formulas whose values settle the spec.</summary>
    public IReadOnlyList<Formula> Asked => asked;

    /// <summary>Whether one state of each goal is enough. If not, they are all needed, up to what <see cref="Asked"/> observes.</summary>
    public bool NeedOneStateEach { get; private set; } = true;

    public bool AreEverywhere => !NeedOneStateEach && goals.Exists(conjuncts => conjuncts.Length == 0);

    public static Goals Of(Formula spec, Rules waived)
    {
        var goals = new Goals(waived);
        goals.Collect(spec, value: false, isFatal: true);
        return goals;
    }

    /// <summary>The goals of a reduction that is not directed: every state.</summary>
    public static Goals Everywhere(Formula spec)
    {
        var goals = new Goals(Rules.None) { NeedOneStateEach = false };
        goals.goals.Add([]);
        goals.asked.Add(spec);
        return goals;
    }

    /// <summary>A goal that holds wherever the formula has the value, in the model and in any part of it.</summary>
    private static Formula Wherever(Formula formula, bool value) => formula switch
    {
        Atom { Condition: Not not } => Wherever(new Atom(not.Operand), !value),
        Atom { Condition: All or Any } atom =>
            Join(atom.Condition is All == value, atom.Condition.Children.Select(operand => Wherever(new Atom(operand), value))),
        Atom atom => new Atom(FaultConditions.Total(value ? atom.Condition : Expressions.Not(atom.Condition))),
        Deadlock => value ? formula : new Negation(formula),
        Negation negation => Wherever(negation.Operand, !value),
        Conjunction or Disjunction => Join(formula is Conjunction == value, formula.Children.Select(operand => Wherever(operand, value))),
        Equivalence when IsCondition(formula) => Wherever(new Atom(formula.AsCondition(FaultConditions.Total)!), value),
        Knowledge { Agents.Count: > 0 } knowledge when value => Wherever(knowledge.Operand, value),
        _ => Formulas.True,
    };

    private static Formula Join(bool isConjunction, IEnumerable<Formula> operands) => isConjunction ? Formulas.And(operands) : Formulas.Or(operands);

    private static bool IsCondition(Formula formula) => formula.Descendants().All(part => part is Atom || part.IsConnective());

    private static Formula[] Conjuncts(Formula goal) => goal is Conjunction ? [.. goal.Children] : goal == Formulas.True ? [] : [goal];

    private static bool Sees(Func<Expression, bool> view, Formula formula) => IsCondition(formula) && formula.Conditions().All(view);

    /// <summary>For each relation that the operator ranges over, a test for conditions on which related states agree.</summary>
    private static IEnumerable<Func<Expression, bool>> Views(Knowledge knowledge) =>
        knowledge.Kind == KnowledgeKind.Common ? [new[] { knowledge }.SeenByAll().Settles()] : knowledge.Viewers().Select(agents => agents.Seen().Settles());

    private static IEnumerable<Knowledge> OutermostKnowledge(Formula formula) =>
        formula is Knowledge knowledge ? [knowledge] : formula.Children.SelectMany(OutermostKnowledge);

    /// <summary>The conjuncts that all goals share are taken out, so that a search tests them once.</summary>
    private Formula Union()
    {
        Formula[] shared = Array.FindAll(goals[0], conjunct => goals.TrueForAll(goal => goal.Contains(conjunct)));
        return Formulas.And([.. shared, Formulas.Or(goals.Select(goal => Formulas.And(goal.Except(shared))))]);
    }

    /// <param name="value">The value to look for.</param>
    /// <param name="isFatal">Whether the spec fails once the formula has that value in any initial state.</param>
    private void Collect(Formula formula, bool value, bool isFatal)
    {
        switch (formula)
        {
            case Negation negation:
                Collect(negation.Operand, !value, isFatal);
                break;
            case Conjunction or Disjunction or Equivalence:
                foreach (Formula operand in formula.Children)
                {
                    Collect(operand, value, isFatal && formula is not Equivalence && value == formula is Disjunction);
                }

                break;
            case Quantified quantified:
                Collect(quantified.Path, !quantified.IsUniversal, isFatal && value != quantified.IsUniversal);
                break;
            case Until or Release:
                Split([], formula.Children[1], value, isFatal);
                break;
            default:
                // It is read in the initial states, which every search stores.
                asked.Add(formula);
                RequireLookAlikes([], formula);
                break;
        }
    }

    /// <summary>Takes apart the question whether some state satisfies the premises and gives the formula the value.</summary>
    private void Split(Formula[] premises, Formula formula, bool value, bool isFatal)
    {
        if (formula is Negation negation)
        {
            Split(premises, negation.Operand, !value, isFatal);
            return;
        }

        Formula[] knowing = formula is Conjunction or Disjunction ? [.. formula.Children.Where(operand => OutermostKnowledge(operand).Any())] : [];
        if (knowing.Length > 0 && value == formula is Disjunction)
        {
            foreach (Formula operand in formula.Children)
            {
                Split(premises, operand, value, isFatal);
            }
        }
        else if (knowing is [Formula only])
        {
            Split(
                [.. premises, .. formula.Children.Where(operand => !ReferenceEquals(operand, only)).Select(operand => value ? operand : Formulas.Not(operand))],
                    only, value, isFatal);
        }
        else if (isFatal && !value && formula is Knowledge { Agents.Count: > 0 } knowledge
            && Views(knowledge).All(view => Array.TrueForAll(premises, premise => Sees(view, premise))))
        {
            // Look-alikes satisfy the same premises, so G (p -> K(a, f)) says no more than G (p -> f).
            Split(premises, knowledge.Operand, value, isFatal);
        }
        else
        {
            Formula wanted = Formulas.And([.. premises, value ? formula : Formulas.Not(formula)]);
            asked.Add(wanted);
            NeedOneStateEach &= wanted.Descendants().All(part => part is not Equivalence || IsCondition(part));
            Require(Conjuncts(Wherever(wanted, value: true)), wanted);
        }
    }

    /// <summary>Makes a goal of the states that satisfy the conjuncts, and of those that the formula's value there depends on.</summary>
    private void Require(Formula[] conjuncts, Formula formula)
    {
        if (++required > MostGoals)
        {
            (conjuncts, formula, NeedOneStateEach) = ([], Formulas.True, false);
        }

        // A stronger goal adds no state to a weaker one, but only where all the states of each are kept.
        if (!goals.Exists(earlier => !NeedOneStateEach && !earlier.Except(conjuncts).Any()))
        {
            goals.Add(conjuncts);
        }

        RequireLookAlikes(conjuncts, formula);
    }

    private void RequireLookAlikes(Formula[] conjuncts, Formula formula)
    {
        foreach (Knowledge knowledge in OutermostKnowledge(formula))
        {
            NeedOneStateEach = false;

            // Only a look-alike in which the operand fails can refute knowledge, but any may be a link in a chain.
            Formula[] refuting = knowledge.Kind == KnowledgeKind.Common ? [] : Conjuncts(Wherever(knowledge.Operand, value: false));
            foreach (Func<Expression, bool> view in Views(knowledge))
            {
                Require([.. conjuncts.Where(conjunct => waived.HasFlag(Rules.LookAlikes) || Sees(view, conjunct)).Union(refuting)], knowledge.Operand);
            }
        }
    }
}
