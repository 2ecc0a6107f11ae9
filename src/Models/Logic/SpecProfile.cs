using System.Runtime.CompilerServices;

namespace ExplicitCheck.Models;

/// <summary>What can be told of a formula without a state space. Each choice of engine, reduction and search starts from this.</summary>
internal sealed class SpecProfile
{
    private static readonly ConditionalWeakTable<Formula, SpecProfile> Known = [];

    private readonly Formula[] parts;

    private SpecProfile(Formula formula) => (Formula, parts) = (formula, [.. formula.Descendants()]);

    public Formula Formula { get; }

    /// <summary>The number of its operators and atoms.</summary>
    public int Size => parts.Length;

    /// <summary>The conditions of its atoms, each once.</summary>
    public IReadOnlyList<Expression> Conditions => field ??= [.. parts.OfType<Atom>().Select(atom => atom.Condition).Distinct()];

    /// <summary>Its knowledge operators, outermost first.</summary>
    public IReadOnlyList<Knowledge> Knowledge => field ??= [.. parts.OfType<Knowledge>()];

    public IReadOnlyList<Coalition> Coalitions => field ??= [.. parts.OfType<Coalition>()];

    /// <summary>The set J: the agents named in knowledge operators and coalitions.</summary>
    public IReadOnlyList<Agent> Knowers => field ??=
        [.. parts.SelectMany(part => part switch { Knowledge knowledge => knowledge.Agents, Coalition coalition => coalition.Agents, _ => [] }).Distinct()];

    /// <summary>What its atoms say about the run so far, each once.</summary>
    public ValueList<Past> Pasts => field ??= [.. Conditions.SelectMany(Expressions.Descendants).OfType<Past>().Distinct()];

    public bool HasPast => Pasts.Count > 0;

    public bool HasNext => Has<Next>();

    public bool HasKnowledge => Has<Knowledge>();

    public bool HasFixpoints => Has<Fixpoint>();

    public bool HasCoalitions => Has<Coalition>();

    public bool HasPerfectInformation => Coalitions.Any(coalition => !coalition.IsUniform);

    public bool HasImperfectInformation => Coalitions.Any(coalition => coalition.IsUniform);

    public bool ReadsDeadlock => Has<Deadlock>();

    /// <summary>Whether it can tell runs apart that differ only in invisible steps, which rules out every reduction.</summary>
    public bool SeesStuttering => HasNext || HasPerfectInformation;

    /// <summary>Whether two models agree on it if they have the same runs. If not, it is about branching time.</summary>
    public bool IsLinear => new Fragments().IsLinear(Formula);

    /// <summary>Whether it only asks which states can be reached, as an invariant does.</summary>
    public bool AsksReachability => Fragments.IsReachability(Formula) || (Questions is not null && Fragments.IsBrokenByAnyWitness(Formula));

    /// <summary>The questions that it combines, if each state starts a fair run; null if it is no such combination.</summary>
    public IReadOnlyList<ReachabilityQuestion>? Questions => field ??= ReachabilityQuestion.In(Formula);

    /// <summary>The game that it describes, if there is no fairness; null if it describes none.</summary>
    public Game? Game => field ??= Game.In(Formula);

    /// <summary>Whether a finite part of the graph can show that it has the truth value, fairness aside.</summary>
    public bool CanShow(bool truth) => Fragments.CanShow(Formula, truth);

    /// <summary>The logic that it is written in, such as LTLK-X or CTL*K.</summary>
    public string Logic => FutureLogic + (HasPast ? " with past" : "");

    private string FutureLogic
    {
        get
        {
            if (HasFixpoints || Formula.IsTimeless())
            {
                return HasFixpoints ? (HasKnowledge ? "epistemic " : "") + "mu-calculus" : HasKnowledge ? "epistemic" : "propositional";
            }

            string star = parts.All(part => part is not (Quantified or Coalition) || part.Children[0].IsOneOperator()) ? "" : "*";
            string family = HasCoalitions ? "ATL" + star : Fragments.IsWrittenAsLtl(Formula) ? "LTL" : "CTL" + star;
            return family + (HasKnowledge ? "K" : "") + (HasNext ? "" : "-X") + (HasImperfectInformation ? " with imperfect information" : "");
        }
    }

    public static SpecProfile Of(Spec spec) => Of(spec.Formula);

    public static SpecProfile Of(Formula formula) => Known.GetValue(formula, key => new SpecProfile(key));

    /// <summary>Of their conjunction.</summary>
    public static SpecProfile Of(IEnumerable<Formula> formulas) => new(new Conjunction([.. formulas]));

    /// <summary>All that a check evaluates: the formula, and the model's fairness conditions.</summary>
    public SpecProfile WithJustice(Model model) => model.Fairness.Justice.Count == 0 ? this : Of([Formula, .. model.Fairness.Justice]);

    private bool Has<T>() => Array.Exists(parts, part => part is T);
}
