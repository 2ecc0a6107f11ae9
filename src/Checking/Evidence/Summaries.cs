namespace ExplicitCheck.Checking;

/// <summary>The one sentence that heads each node of the evidence.</summary>
internal static class Summaries
{
    private const int MostValues = 6;

    public static string Word(bool truth) => truth ? "true" : "false";

    public static string Of(Model model, Explanation node) => node.Formula switch
    {
        Atom atom => OfAtom(model, atom, node),
        Deadlock => node.Holds ? "No action is enabled."
            : $"This is no deadlock: {model.CaptionOf(model.Events.First(@event => Interpreter.IsEnabled(@event, node.State)).Label)} is enabled.",
        Quantified formula => OfPath(formula, node, model.Fairness.IsEmpty ? "run" : "fair run"),
        Knowledge formula => node.Holds ? OfKnowledge(formula) : OfIgnorance(formula, node.LookAlikes),
        Coalition { Agents.Count: > 0 } formula => OfAbility(formula, node),
        _ => $"{node.Formula} is {Word(node.Holds)}.",
    };

    private static string OfAtom(Model model, Atom atom, Explanation node)
    {
        IReadOnlyList<VariableValue> values = Traces.Values(ValueText.Completed(Deciding(atom.Condition, node.State).Where(IsUsers)), node.State);
        string shown = string.Join(", ", values.Take(MostValues).Select(value => $"{model.CaptionOf(value.Variable)} = {value.Value}"));
        string rest = values.Count > MostValues ? $" and {values.Count - MostValues} more" : "";
        bool saysItAll = values.Count == 0 || (values.Count == 1 && values[0].Variable == atom.ToString());
        return saysItAll ? $"{atom} is {Word(node.Holds)}." : $"{atom} is {Word(node.Holds)}: {shown}{rest}.";

        bool IsUsers(Variable variable) => variable.Index < model.Variables.Count;
    }

    /// <summary>The variables that settle a value: of a false conjunction, only those of its first false operand.</summary>
    private static IEnumerable<Variable> Deciding(Expression expression, long[] state) => expression switch
    {
        All or Any when expression.Children.FirstOrDefault(operand => Interpreter.Holds(operand, state) == expression is Any) is Expression operand =>
            Deciding(operand, state),
        Conditional choice => Deciding(choice.Condition, state).Concat(Deciding(Interpreter.Holds(choice.Condition, state) ? choice.Then : choice.Else, state)),
        Element element => element.Indices.SelectMany(index => Deciding(index, state))
            .Concat(Expressions.Element(element.Array, [.. element.Indices.Select(index => new Constant(Interpreter.Evaluate(index, state)))]).Reads()),
        Read read => [read.Variable],
        _ => expression.Children.SelectMany(operand => Deciding(operand, state)),
    };

    private static string OfPath(Quantified formula, Explanation node, string kind)
    {
        if (node.Run is not Run run)
        {
            return $"{(node.Holds ? "Every" : "No")} {kind} from here satisfies {formula.Path}.";
        }

        if (run.LoopStart is not int loop)
        {
            string when = run.Steps.Count == 0 ? "at once" : $"after {Steps(run.Steps.Count)}";
            return formula.Path switch
            {
                Release { IsAlways: true } always when always.Right.IsStateFormula() => $"{always.Right} is false {when}.",
                Until { IsEventually: true } eventually when eventually.Right.IsStateFormula() => $"{eventually.Right} is true {when}.",
                _ => $"This run {(node.Holds ? "satisfies" : "breaks")} {formula.Path} {when}, however it goes on.",
            };
        }

        string shape = run.Steps[^1] is null
            ? "ends in a deadlock" : $"repeats {(run.Steps.Count - loop == 1 ? "its last step" : $"its last {run.Steps.Count - loop} steps")} for ever";
        return formula.Path switch
        {
            Until { IsEventually: true } eventually when eventually.Right.IsStateFormula() =>
                $"{eventually.Right} is never true on this {kind}, which {shape}.",
            Release { IsAlways: true } always when always.Right.IsStateFormula() => $"{always.Right} is always true on this {kind}, which {shape}.",
            _ => $"This {kind}, which {shape}, {(node.Holds ? "satisfies" : "breaks")} {formula.Path}.",
        };
    }

    private static string OfAbility(Coalition formula, Explanation node)
    {
        string how = formula.IsUniform ? "by local states alone" : "with the whole state in view";
        string claim = $"{Names(formula.Agents)} {(node.Holds ? "can" : "cannot")} enforce {formula.Path}, choosing {how}";
        return node.Strategy switch
        {
            null => $"{claim}.",
            { Count: 0 } => $"{claim}: any picks will do.",
            var table when table.Count > table.Rules.Count => $"{claim}. The strategy has {table.Count} rules; here are the first {table.Rules.Count}.",
            _ => $"{claim}. The formula holds on every run that follows this strategy.",
        };
    }

    private static string OfKnowledge(Knowledge formula) => formula switch
    {
        { Agents.Count: 0 } => $"{formula} is true.",
        { Agents: [var agent] } => $"{agent} knows {formula.Operand}: it is true in every reachable state that looks the same.",
        { Kind: KnowledgeKind.Everybody } => $"{Names(formula.Agents)} each know {formula.Operand}.",
        { Kind: KnowledgeKind.Distributed } => $"{Names(formula.Agents)} together know {formula.Operand}.",
        _ => $"{formula.Operand} is common knowledge among {Names(formula.Agents)}.",
    };

    private static string OfIgnorance(Knowledge formula, IReadOnlyList<LookAlikeState> chain)
    {
        if (formula.Agents.Count == 0)
        {
            return $"{formula.Operand} is false in a reachable state.";
        }

        ValueList<Agent> agents = chain.Count == 1 ? chain[0].Agents : formula.Agents;
        string claim = formula.Kind == KnowledgeKind.Common ? $"{formula.Operand} is not common knowledge among {Names(formula.Agents)}"
            : agents.Count == 1 ? $"{agents[0]} does not know {formula.Operand}"
            : $"{Names(agents)} do not know {formula.Operand}{(formula.Kind == KnowledgeKind.Distributed ? ", even together" : "")}";
        return chain.Count switch
        {
            0 => $"{claim}: it is false.",
            1 => $"{claim}: it is false in a state that looks the same to {(agents.Count == 1 ? agents[0].Name : "them")}.",
            _ => $"{claim}: a chain of {chain.Count} look-alike states leads to one in which it is false.",
        };
    }

    private static string Names(ValueList<Agent> agents) =>
        agents.Count == 1 ? agents[0].Name : $"{string.Join(", ", agents.Take(agents.Count - 1))} and {agents[^1]}";

    private static string Steps(int count) => count == 1 ? "1 step" : $"{count} steps";
}
