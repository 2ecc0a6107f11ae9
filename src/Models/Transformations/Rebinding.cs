namespace ExplicitCheck.Models;

/// <summary>Moves expressions and specs from one model of a net to another, whose variables and agents have the same names.</summary>
internal sealed class Rebinding(IEnumerable<Variable> variables)
{
    private readonly Dictionary<string, Variable> variables = variables.ToDictionary(variable => variable.Name);
    private readonly Dictionary<Agent, Agent> agents = [];

    /// <summary>The agent sees those of its variables that the other model has.</summary>
    public Agent Of(Agent agent)
    {
        if (!agents.TryGetValue(agent, out Agent? moved))
        {
            ValueList<Variable> kept = [.. agent.LocalState.Select(seen => variables.GetValueOrDefault(seen.Name)).OfType<Variable>()];
            agents[agent] = moved = new Agent(agent.Index, agent.Name, kept)
            {
                Observed = [.. agent.Observed.Select(Of)],
                Captions = agent.Captions.ToDictionary(caption => Of(caption.Key), caption => caption.Value),
            };
        }

        return moved;
    }

    public Expression Of(Expression expression) =>
        expression is Read read ? read with { Variable = variables[read.Variable.Name] } : expression.MapChildren(Of);

    public Spec Of(Spec spec) => spec with
    {
        Formula = Of(spec.Formula),
        Premises = [.. spec.Premises.Select(premise => premise with { Cases = [.. premise.Cases.Select(Of)] })],
    };

    public Formula Of(Formula formula) => formula switch
    {
        Atom atom => atom with { Condition = Of(atom.Condition) },
        Knowledge knowledge => knowledge with { Agents = [.. knowledge.Agents.Select(Of)], Operand = Of(knowledge.Operand) },
        Coalition coalition => coalition with { Agents = [.. coalition.Agents.Select(Of)], Path = Of(coalition.Path) },
        _ => formula.MapChildren(Of),
    };
}
