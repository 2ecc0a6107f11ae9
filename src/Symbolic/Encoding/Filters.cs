namespace ExplicitCheck.Symbolic;

/// <summary>
/// The conjuncts that many guards share and that read most of the state, such as "nobody has won yet". In each event's relation one
/// would be copied and walked again; kept apart, it filters a set of states once for all of them.
/// </summary>
internal sealed class Filters
{
    private const int LeastEvents = 3;
    private const int LeastVariables = 8;

    private readonly Dictionary<Expression, Bdd[]> clusters = [];

    public Filters(Model model, StateEncoding encoding, ExpressionEncoder expressions)
    {
        int leastVariables = Math.Max(LeastVariables, model.Variables.Count(variable => encoding.BitsOf(variable).Length > 0) / 2);
        var bounds = new Bounds();
        IEnumerable<Expression> guards = model.IsSynchronous ? [] : model.Events.SelectMany(@event => @event.Guard);
        foreach ((Expression conjunct, int uses) in guards.SelectMany(Expressions.Conjuncts).CountBy(conjunct => conjunct))
        {
            if (uses >= LeastEvents && conjunct.Reads().Distinct().Count() >= leastVariables && !bounds.MayFault(conjunct))
            {
                IEnumerable<Bdd> factors = conjunct.Factors().Select(part => expressions.Encode(part).Holds);
                clusters[conjunct] = [.. Clusters.Of(encoding.Manager, factors, [], Clusters.FilterNodes).Select(cluster => cluster.Diagram)];
            }
        }
    }

    public bool Contains(Expression conjunct) => clusters.Count > 0 && clusters.ContainsKey(conjunct);

    public ValueList<Bdd> Of(Event @event) => [.. @event.Guard.SelectMany(Expressions.Conjuncts).Where(Contains).SelectMany(conjunct => clusters[conjunct])];
}
