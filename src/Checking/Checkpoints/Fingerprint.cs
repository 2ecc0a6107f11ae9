using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace ExplicitCheck.Checking;

/// <summary>
/// A hash of what a model or a formula means, whatever its comments and layout. The numbers that stand for kinds of node are
/// part of the checkpoint format.
/// </summary>
internal sealed class Fingerprint
{
    private readonly XxHash128 hash = new();

    /// <summary>Leaves out the specs.</summary>
    public static string Of(Model model) => new Fingerprint().Add(model).ToString();

    public static string Of(IEnumerable<Spec> specs) => new Fingerprint().Each(specs, (print, spec) => print.Add(spec.Formula)).ToString();

    public static string Of(params IEnumerable<string> parts) => new Fingerprint().Each(parts, (print, part) => print.Add(part)).ToString();

    public override string ToString() => Convert.ToHexStringLower(hash.GetCurrentHash());

    private Fingerprint Add(params ReadOnlySpan<long> numbers)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        foreach (long number in numbers)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
            hash.Append(bytes);
        }

        return this;
    }

    private Fingerprint Add(string text)
    {
        Add(text.Length).hash.Append(Encoding.UTF8.GetBytes(text));
        return this;
    }

    private Fingerprint Each<T>(IEnumerable<T> items, Func<Fingerprint, T, Fingerprint> add)
    {
        foreach (T item in items)
        {
            add(Add(1), item);
        }

        return Add(0);
    }

    private Fingerprint Add(Model model) =>
        Each(model.Variables, (print, variable) => print.Add(variable.Name).Add(variable.Domain).Add(variable.Initial is null ? 0 : 1, variable.Initial ?? 0))
            .Each(model.Agents, (print, agent) => print.Add(agent))
            .Each(model.Events, (print, @event) => print.Add(@event))
            .Add(model.InitialConditions)
            .Add(model.Fairness.Justice)
            .Each(model.Fairness.Groups, (print, group) => print.Add(group.IsStrong ? 1 : 0).Each(group.Events, (_, @event) => print.Add(@event.Index)));

    /// <summary>An agent that observes no expression keeps the fingerprint that older checkpoints have.</summary>
    private Fingerprint Add(Agent agent) => agent.Observed.Count == 0 ? Add(agent.LocalState) : Add(2).Add(agent.Observed).Add(agent.LocalState);

    private Fingerprint Add(Domain domain) => Add(domain.Low, domain.High);

    private Fingerprint Add(IEnumerable<Variable> variables) => Each(variables, (print, variable) => print.Add(variable.Index));

    private Fingerprint Add(IEnumerable<Agent> agents) => Each(agents, (print, agent) => print.Add(agent.Index));

    private Fingerprint Add(Event @event) =>
        Add(@event.Agents)
            .Each(@event.Choices, (print, choice) => print.Add(choice.Domain).Add(choice.Owner?.Index ?? -1))
            .Each(@event.Clauses, (print, clause) => print.Add(clause.IsSimultaneous ? 1 : 0).Add(clause.Guard).Add(clause.Body));

    private Fingerprint Add(IEnumerable<Statement> body) => Each(body, (print, statement) => statement switch
    {
        Assign assign => print.Add(1).Add(assign.Target).Add(assign.Value),
        Branch branch => print.Add(2).Add(branch.Condition).Add(branch.Then).Add(branch.Else),
        ChannelStatement step => print.Add(3).Add(step.Expansion),
        _ => throw Unknown(statement),
    });

    private Fingerprint Add(IEnumerable<Expression> expressions) => Each(expressions, (print, expression) => print.Add(expression));

    private Fingerprint Add(Expression expression) => (expression switch
    {
        Constant constant => Add(1, constant.Value),
        Read read => Add(2, read.Variable.Index),
        Element { Array: var array } =>
            Add(3, array.Cells[0].Index, array.Cells[^1].Index).Each(array.Dimensions, (print, range) => print.Add(range.Low, range.High)),
        Chosen chosen => Add(4, chosen.Choice.Index),
        Not => Add(5),
        All => Add(6),
        Any => Add(7),
        Sum => Add(8),
        Binary binary => Add(9, (int)binary.Operator),
        Conditional => Add(10),
        Faulty => Add(11),
        Past past => Add(20, (int)past.Kind).Each(past.Events, (print, @event) => print.Add(@event)),
        _ => throw Unknown(expression),
    }).Add(expression.Children);

    private Fingerprint Add(IEnumerable<Formula> formulas) => Each(formulas, (print, formula) => print.Add(formula));

    private Fingerprint Add(Formula formula) => (formula switch
    {
        Atom atom => Add(1).Add(atom.Condition),
        Deadlock => Add(2),
        Negation => Add(3),
        Conjunction => Add(4),
        Disjunction => Add(5),
        Equivalence => Add(6),
        Next => Add(7),
        Until => Add(8),
        Release => Add(9),
        Quantified quantified => Add(10, quantified.IsUniversal ? 1 : 0),
        Knowledge knowledge => Add(11, (int)knowledge.Kind).Add(knowledge.Agents),
        Fixpoint fixpoint => Add(12, fixpoint.IsLeast ? 1 : 0).Add(fixpoint.Variable),
        FixpointVariable variable => Add(13).Add(variable.Name),
        Coalition coalition => Add(coalition.IsUniform ? 16 : 14).Add(coalition.Agents),
        _ => throw Unknown(formula),
    }).Add(formula.Children);

    private static InternalErrorException Unknown(object node) => new($"A {node.GetType().Name} has no fingerprint.");
}
