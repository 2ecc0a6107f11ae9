namespace ExplicitCheck.Models;

/// <summary>The permutations that a model's declared symmetries generate, once those are verified, and which of them suit a formula.</summary>
internal sealed class SymmetryGroup
{
    /// <summary>Every successor is rearranged in each way, so a larger group would cost more than it saves.</summary>
    public const int MaximumOrder = 5040;

    private readonly Model model;
    private readonly Budget budget;
    private readonly NormalForms forms = new();
    private readonly Permutation identity;
    private readonly List<Permutation> elements = [];
    private readonly string? flaw;

    public SymmetryGroup(Model model, Budget budget)
    {
        (this.model, this.budget, identity) = (model, budget, Permutation.Identity(model.Variables.Count));
        flaw = model.Symmetries.Count == 0
            ? model.SymmetricTypes.Count == 0 ? "the model declares none" : $"the symmetry of types ({string.Join(", ", model.SymmetricTypes)}) is not used yet"
            : model.Symmetries.Select(Flaw).FirstOrDefault(found => found is not null) ?? Generate();
    }

    /// <summary>The subgroup under which one state per orbit settles the spec; or else why there is none.</summary>
    public (ValueList<Permutation> Elements, string? Obstacle) For(SpecProfile spec)
    {
        string? obstacle = flaw
            ?? (spec.HasKnowledge ? "states that look alike to an agent may be stored as states that do not"
            : spec.HasCoalitions ? "a coalition's moves are not known to be symmetric"
            : spec.Formula is not Atom && !model.Fairness.IsEmpty ? "a fair run may be stored as an unfair one"
            : null);
        if (obstacle is not null)
        {
            return ([], obstacle);
        }

        (Expression Condition, long Form)[] atoms = [.. spec.Conditions.Select(condition => (condition, forms.Of(condition, identity)))];
        ValueList<Permutation> kept = [.. elements.Where(element => atoms.All(atom => FormOf(atom.Condition, element) == atom.Form))];
        return kept.Count > 1 ? (kept, null) : ([], "no symmetry is known to keep each condition of the formula");
    }

    private long FormOf(Expression condition, Permutation by)
    {
        budget.Poll();
        return forms.Of(condition, by);
    }

    private string? Flaw(DeclaredSymmetry symmetry)
    {
        Permutation by = symmetry.Permutation;
        var initial = new All(model.InitialConditions);
        if (model.Variables.Any(variable => variable.Initial != model.Variables[by.Images[variable.Index]].Initial)
            || FormOf(initial, by) != FormOf(initial, identity))
        {
            return $"'{symmetry.Name}' is not known to keep the initial states";
        }

        Expression[] watched = model.WatchedForFaults();
        if (watched.Select(expression => FormOf(expression, by)).Except(watched.Select(expression => FormOf(expression, identity))).Any())
        {
            return $"'{symmetry.Name}' is not known to keep the observed expressions that may fault";
        }

        Dictionary<long, int> unmatched = model.Events.CountBy(@event => forms.Of(@event, identity)).ToDictionary();
        foreach (Event @event in model.Events)
        {
            budget.Poll();
            long image = forms.Of(@event, by);
            if ((unmatched[image] = unmatched.GetValueOrDefault(image) - 1) < 0)
            {
                return $"'{symmetry.Name}' takes the action {@event.Label} to none that the model is known to have";
            }
        }

        return null;
    }

    private string? Generate()
    {
        HashSet<Permutation> seen = [identity];
        elements.Add(identity);
        for (int i = 0; i < elements.Count && elements.Count <= MaximumOrder; i++)
        {
            budget.Poll();
            Permutation element = elements[i];
            elements.AddRange(model.Symmetries.Select(symmetry => element.Then(symmetry.Permutation)).Where(seen.Add));
        }

        return elements.Count > MaximumOrder ? $"the declared ones generate more than {MaximumOrder} permutations" : null;
    }
}
