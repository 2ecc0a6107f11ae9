namespace ExplicitCheck.Formats.Iis;

/// <summary>What a spec can name in <c>fired</c> and <c>enabled</c>.</summary>
/// <param name="Label">The name with its indices.</param>
/// <param name="Pick">In a synchronous event, the condition that the agent chooses this action.</param>
internal sealed record NamedAction(string Label, IReadOnlyList<Agent> Agents, IReadOnlyList<Event> Events, Expression? Pick = null)
{
    public string Name { get; } = Label.Split('[')[0];

    /// <summary>The text of each index. A comma inside a value separates none.</summary>
    public List<string> Indices() => Label.Length > Name.Length + 1 ? ValueText.Split(Label[(Name.Length + 1)..^1]) : [];

    /// <summary>An event goes by its label, by its caption, and by each agent's own name for it.</summary>
    public static IEnumerable<NamedAction> Of(Model model) => model.Events.SelectMany(@event => @event.Choices.Count > 0
        ? @event.Choices.Where(choice => choice.Owner is not null).SelectMany(choice => choice.Domain.Literals.Select((action, value) => new NamedAction(
            action, [choice.Owner!], [@event], Expressions.Binary(BinaryOperator.Equal, new Chosen(choice), new Constant(value)))))
        : @event.Agents.Select(agent => new NamedAction(@event.LabelFor(agent)!, [agent], [@event]))
            .Concat(new[] { @event.Label, model.CaptionOf(@event.Label) }.Select(label => new NamedAction(label, @event.Agents, [@event]))));
}

// What a spec can say about the run so far, and about the steps that are possible.
internal abstract partial class Elaborator
{
    private ILookup<string, NamedAction>? actionsByName;

    /// <summary>Null where runs are not made of the agents' actions.</summary>
    protected abstract IEnumerable<NamedAction>? Actions { get; }

    /// <summary>Whether the model gives a call of this name a meaning of its own.</summary>
    protected abstract bool Declares(string name, Scope scope);

    /// <summary>Null for any other call.</summary>
    private Term? PastOperator(CallSyntax call, Scope scope)
    {
        string word = call.Name.Text;
        if (word is not ("fired" or "enabled" or "once" or "historically" or "since" or "previously") || Declares(word, scope))
        {
            return null;
        }

        if (!IsInSpec || (actionsByName ??= Actions?.ToLookup(action => action.Name)) is null)
        {
            return Error(call.Name.Span, IsInSpec ? $"'{word}' has no meaning in a model of worlds" : $"'{word}' may stand only in a spec");
        }

        if (call.Children.Count != (word == "since" ? 2 : 1))
        {
            string wanted = word switch { "since" => "two conditions", "fired" or "enabled" => "one action", _ => "one condition" };
            return Error(call.Name.Span, $"'{word}' takes {wanted}");
        }

        if (word is not ("fired" or "enabled"))
        {
            PastKind kind = Enum.Parse<PastKind>(word, ignoreCase: true);
            return Term.Truth(new Past(kind, [.. call.Children.Select(operand => PastOperand(word, operand, scope))], []) { Text = Quote(call, scope) });
        }

        if (ActionsNamed(call.Children[0], scope) is not { } actions)
        {
            return Term.Unknown;
        }

        Event[] events = [.. actions.SelectMany(action => action.Events).Distinct().OrderBy(@event => @event.Index)];
        Expression pick = Expressions.Any(actions.Select(action => action.Pick ?? Expressions.True));
        if (word == "fired")
        {
            return Term.Truth(new Past(PastKind.Fired, [pick], [.. events.Select(@event => @event.Index)]) { Text = Quote(call, scope) });
        }

        Spend(events.SelectMany(@event => @event.Guard).Sum(conjunct => conjunct.Descendants().LongCount()), call.Span);
        return pick is Models.Constant
            ? Term.Truth(Expressions.Any(events.Select(@event => Expressions.All(@event.Guard))))
            : Error(call.Name.Span, "'enabled' needs agents that move in turns; here all move at once, so write the protocol's condition");
    }

    private Expression PastOperand(string word, ExpressionSyntax syntax, Scope scope)
    {
        Term term = Elaborate(syntax, scope);
        return Coerce(
            term is FormulaTerm ? Error(syntax.Span, $"'{word}' takes conditions and past operators, but no future operator, knowledge or 'deadlock'") : term,
            Domain.Boolean,
            syntax.Span);
    }

    /// <summary>Null after an error.</summary>
    private List<NamedAction>? ActionsNamed(ExpressionSyntax syntax, Scope scope)
    {
        if (PathOf(syntax, scope) is not { } path)
        {
            return null;
        }

        if (path.Count > 2)
        {
            Error(syntax.Span, "expected an action, such as send, send[1] or Proc[1].send");
            return null;
        }

        Segment last = path[^1];
        List<NamedAction> named = [.. actionsByName![last.Text.Split('[')[0]].Where(action => action.Name == last.Text || action.Label == last.Text)];
        Spend(named.Count, last.Span);
        if (named.Count == 0)
        {
            ErrorIfLive(last.Span, $"unknown action '{last.Text}'{NearNames.Hint(last.Text, actionsByName.Select(known => known.Key))}");
            return null;
        }

        if (path is [var owner, _])
        {
            // A family without indices is all of its members.
            Agent[] family = [.. named.SelectMany(action => action.Agents).Where(agent => owner.Indices.Count == 0 && agent.Name.Split('[')[0] == owner.Text)];
            if ((family.Length > 0 ? family : AgentsNamed([owner])) is not { } agents)
            {
                return null;
            }

            named = named.FindAll(action => action.Agents.Intersect(agents).Any());
        }

        string?[] pattern = [.. last.Indices.Select(index =>
            index is WordSyntax { Word: "*" } ? "*" : TextOf(ConstantTerm(index, last.IndexScope, "an action's index")))];
        if (pattern.Contains(null))
        {
            return null;
        }

        named = pattern.Length == 0 ? named : named.FindAll(action =>
            action.Indices() is var indices && indices.Count == pattern.Length
            && pattern.Zip(indices).All(index => index.First == "*" || index.First == index.Second));
        if (named.Count == 0)
        {
            ErrorIfLive(syntax.Span, $"there is no action {Quote(syntax, scope)}");
        }

        return named;
    }
}
