namespace ExplicitCheck.Formats.Iis;

// What paths mean in a file: variables, agents and channels.
internal sealed partial class FileElaborator
{
    /// <summary>The channels that the guard of the clause at hand has shown to hold a message.</summary>
    public HashSet<Channel> NonEmpty { get; } = [];

    /// <summary>How often the head of a channel was read that may be empty.</summary>
    public int UnguardedHeads { get; private set; }

    /// <summary>What a name without a dot stands for: a variable of the agent, else a name of the top level. Null after an error.</summary>
    public Symbol? Lookup(Segment segment)
    {
        Scope scope = segment.Scope;
        if (scope.Find(segment.Text) is not null)
        {
            Error(segment.Span, $"'{segment.Text}' is a bound name here, not a variable");
            return null;
        }

        Symbol? symbol = scope.Agent?.Members.GetValueOrDefault(segment.Text) ?? Symbols.Names.GetValueOrDefault(segment.Text);
        if (symbol is null && Problems.IsFirstAt(segment.Span.Position))
        {
            AgentSyntax? owner = Symbols.InOrder.OfType<AgentSymbol>().Select(agent => agent.Syntax)
                .FirstOrDefault(agent => agent.Members.OfType<VariableSyntax>().Any(variable => variable.Name.Text == segment.Text));
            string? advice = Symbols.Agents.ContainsKey(segment.Text) ? "; that is an agent, so add the variable after a dot"
                : owner is { IsAgent: false } ? "; the variables of a world or an attitude are its own, and formulas see labels"
                : owner is not null ? $"; did you mean '{owner.Name.Text}{(owner.Binders.Count > 0 ? "[...]" : "")}.{segment.Text}'?"
                : null;
            ReportUnknown(segment.Name, "name", scope.Names.Concat(scope.Agent?.Members.Keys.ToArray() ?? []).Concat(Symbols.Names.Keys)
                .Concat(["true", "false", "deadlock"]), advice);
        }

        return symbol;
    }

    /// <summary>The agents that a segment picks, perhaps by a pattern; null after an error.</summary>
    public List<AgentInstance>? Instances(Segment segment) =>
        AgentNamed(segment) is { } agent ? Pick(agent.Instances, segment, "agent") : null;

    /// <summary>The members of a family that a segment picks, perhaps by a pattern; null after an error.</summary>
    public List<T>? Pick<T>(Family<T> family, Segment segment, string kind)
        where T : class
    {
        if (Pattern(segment, $"the index of this {kind}", family.Types) is not { } pattern || family.IsBroken)
        {
            return null;
        }

        Spend(segment.IsPattern ? family.Members.Count : 1, segment.Span);
        if (segment.IsPattern)
        {
            int[] picked = [.. Enumerable.Range(0, family.Members.Count).Where(i => Matches(pattern, family.Indices[i]))];
            return LiesInside(segment, pattern, [.. picked.Select(i => family.Indices[i])], kind) ? [.. picked.Select(i => family.Members[i])] : null;
        }

        long[] indices = Array.ConvertAll(pattern, index => index.Low);
        if (family.Find(indices) is T member)
        {
            return [member];
        }

        ErrorIfLive(segment.Span, $"there is no {kind} {segment.Text}{Naming.Indices(indices, family.Types)}");
        return null;
    }

    /// <summary>A variable or a definition of an agent; null after an error.</summary>
    public Symbol? Member(AgentInstance agent, List<Segment> path)
    {
        if (path.Count > 2)
        {
            Error(path[2].Span, $"'{path[1].Text}' has no members");
            return null;
        }

        if (!agent.Members.TryGetValue(path[1].Text, out Symbol? member))
        {
            ReportUnknown(path[1].Name, "variable", [], $" of {path[0].Text}{NearNames.Hint(path[1].Text, agent.Members.Keys)}");
        }
        else if (member is BlockSymbol)
        {
            Error(path[1].Span, $"'{path[1].Text}' is a block, and has no value");
        }

        return member;
    }

    /// <summary>The channel that a path names. Where there is none, <paramref name="fault"/> stands for it.</summary>
    public ChannelInstance? ChannelAt(ExpressionSyntax syntax, Scope scope, out Expression fault)
    {
        fault = Term.Unknown.Expression;
        if (PathOf(syntax, scope) is not { } path || (path.Count == 1 && Lookup(path[0]) is null))
        {
            return null;
        }

        if (path.Count > 1 || Lookup(path[0]) is not ChannelSymbol symbol)
        {
            bool isSet = path.Count == 1 && Lookup(path[0]) is VariableSymbol { Type.Kind: DomainKind.Set };
            Error(syntax.Span, $"expected a channel here{(isSet ? "; a set has size(...), 'in', += and -=" : "")}");
            return null;
        }

        return ExistsYet(path[0]) && HasIndices(path[0], symbol.Syntax.Dimensions.Count) ? One(symbol.Channels, path[0], "channel", out fault) : null;
    }

    /// <summary>The target of an assignment. It is a stored set, a <see cref="Read"/>, an <see cref="Element"/> or a <see cref="Faulty"/>.</summary>
    public Term Place(ExpressionSyntax syntax, Scope scope)
    {
        if (PathOf(syntax, scope) is not { } path)
        {
            return Term.Unknown;
        }

        if (path is [var name] && Lookup(name) is var symbol and not VariableSymbol)
        {
            return symbol is null ? Term.Unknown : Error(name.Span, $"'{name.Text}' is {symbol.Description}; only a variable can be assigned");
        }

        return path is [var owner, var member] && Symbols.Agents.GetValueOrDefault(owner.Text) is AgentSymbol agent
            && agent.Syntax.Members.Any(own => own is DefinitionSyntax definition && definition.Name.Text == member.Text)
            ? Error(member.Span, $"'{member.Text}' is a definition; only a variable can be assigned")
            : Resolve(path, syntax);
    }

    /// <summary>The scalars of a place: itself, or the cells of a set.</summary>
    public Expression[] Cells(ExpressionSyntax syntax, Scope scope) => Place(syntax, scope) is var place && place is SetTerm set
        ? [.. set.Known.Values]
        : [((ValueTerm)place).Expression];

    protected override IEnumerable<Agent>? AgentsNamed(List<Segment> path)
    {
        if (path.Count > 1)
        {
            Error(path[1].Span, "expected an agent here, not one of its variables");
            return null;
        }

        return IsInSpec ? Instances(path[0])?.Select(instance => instance.Agent) : null;
    }

    protected override Term Resolve(List<Segment> path, ExpressionSyntax syntax)
    {
        Segment first = path[0];
        if (path.Count > 1)
        {
            return MemberValue(path, syntax, null, path[1].Scope);
        }

        Symbol? symbol = Lookup(first);
        switch (symbol)
        {
            case VariableSymbol variable:
                return ExistsYet(first) ? ValueOf(variable, first) : Term.Unknown;
            case WorldSymbol named:
                return WorldValue(named, first);
            case ConstantSymbol { Syntax.Dimensions.Count: > 0 and var count } constant:
                Settle(constant);
                return HasIndices(first, count) && constant.Table is { } table ? Entry(table, first) : Term.Unknown;
            case TypeSymbol or ChannelSymbol or BlockSymbol:
                return Error(first.Span,
                    $"'{first.Text}' is {symbol.Description}, not a value{(symbol is ChannelSymbol ? "; read it with head(...) or length(...)" : "")}");
            case null:
            case not null when !HasIndices(first, 0):
                return Term.Unknown;
            case ConstantSymbol constant:
                Settle(constant);
                return constant.Value;
            case DefinitionSymbol definition:
                return Expand(definition, syntax, [], first.Scope);
            default:
                return new LiteralTerm(first.Text);
        }
    }

    /// <summary>Agents have names of their own, so a name before a dot may be both an agent and a value. The member tells which.</summary>
    protected override bool IsValue(ExpressionSyntax target, Token member, Scope scope)
    {
        if ((target is IndexSyntax index ? index.Target : target) is not NameSyntax { Name.Text: var name })
        {
            return true;
        }

        Binding? binding = scope.Find(name);
        if (binding is ArgumentBinding argument)
        {
            return IsValue(argument.Argument, member, argument.Scope);
        }

        return (binding is not null || (scope.Agent?.Members.GetValueOrDefault(name) ?? Symbols.Names.GetValueOrDefault(name))
                is VariableSymbol or ConstantSymbol or DefinitionSymbol or LiteralSymbol)
            && !(Symbols.Agents.GetValueOrDefault(name) is AgentSymbol agent
                && agent.Syntax.Members.Any(own => own is VariableSyntax or MacroSyntax && ((NamedSyntax)own).Name.Text == member.Text));
    }

    protected override Term MemberCall(MemberCallSyntax call, Scope scope) =>
        FieldAt(call.Callee, scope) is not null ? base.MemberCall(call, scope)
        : PathOf(call.Callee, scope) is { } path ? MemberValue(path, call, call.Arguments, scope)
        : Term.Unknown;

    /// <param name="arguments">Null where no parentheses follow.</param>
    private Term MemberValue(List<Segment> path, ExpressionSyntax use, IReadOnlyList<ExpressionSyntax>? arguments, Scope scope)
    {
        if (AgentNamed(path[0]) is not { } agent || !ExistsYet(path[1]))
        {
            return Term.Unknown;
        }

        // An agent that does not exist is a fault only if this is evaluated. Any other of its family tells the type.
        AgentInstance? instance = One(agent.Instances, path[0], "agent", out Expression fault);
        Term value = ((instance ?? agent.Instances.Members.FirstOrDefault()) is { } sample ? Member(sample, path) : null) switch
        {
            DefinitionSymbol definition when HasIndices(path[1], 0) => Expand(definition, use, arguments ?? [], scope),
            VariableSymbol variable =>
                arguments is null ? ValueOf(variable, path[1]) : Error(path[1].Span, $"'{path[1].Text}' is a variable, and takes no arguments"),
            _ => Term.Unknown,
        };
        return instance is null ? new ValueTerm(fault, IsSet(value) ? null : (value as ValueTerm)?.Type) : value;
    }

    private Term ValueOf(VariableSymbol symbol, Segment segment) => symbol.Type is not null && HasIndices(segment, symbol.Dimensions.Length)
        ? symbol.At([.. segment.Indices.Select((index, i) => Value(index, segment.IndexScope, symbol.Dimensions[i]))], segment.Span.Position)
        : Term.Unknown;

    private AgentSymbol? AgentNamed(Segment segment)
    {
        if (Symbols.Agents.GetValueOrDefault(segment.Text) is AgentSymbol agent)
        {
            if (!agent.Syntax.IsAgent)
            {
                Error(segment.Span, $"'{segment.Text}' is {agent.Description}, not an agent; formulas speak of worlds through labels, BEL, DES and INT");
            }

            return agent.Syntax.IsAgent && HasIndices(segment, agent.Syntax.Binders.Count) ? agent : null;
        }

        bool isChannel = Symbols.Names.GetValueOrDefault(segment.Text) is ChannelSymbol;
        ReportUnknown(segment.Name, "agent", Symbols.Agents.Keys, isChannel ? "; that is a channel, which is read with head(...) or length(...)" : null);
        return null;
    }

    private T? One<T>(Family<T> family, Segment segment, string kind, out Expression fault)
        where T : class
    {
        fault = Term.Unknown.Expression;
        long[] indices = new long[segment.Indices.Count];
        for (int i = 0; i < indices.Length; i++)
        {
            Expression index = Value(segment.Indices[i], segment.IndexScope, family.Types?[i]);
            if (index is not Models.Constant && !IsUnknown(index) && !index.Reads().Any())
            {
                fault = new Faulty($"the index {index} of {segment.Text} has no value") { Position = segment.Indices[i].Span.Position };
                return null;
            }

            if (Fold(index, segment.Indices[i].Span, $"the index of this {kind}") is not long value)
            {
                return null;
            }

            indices[i] = value;
        }

        T? member = family.Find(indices);
        if (member is null && !family.IsBroken)
        {
            fault = new Faulty($"there is no {kind} {segment.Text}{Naming.Indices(indices, family.Types)}") { Position = segment.Span.Position };
        }

        return member;
    }

    private bool ExistsYet(Segment segment)
    {
        if (!Symbols.HasVariables)
        {
            Error(segment.Span, $"a constant is needed here, but '{segment.Text}' is part of the state");
        }

        return Symbols.HasVariables;
    }

    private ValueTerm Peek(Token function, ExpressionSyntax argument, Scope scope)
    {
        if (ChannelAt(argument, scope, out Expression fault) is not { } instance)
        {
            return new ValueTerm(fault, null);
        }

        if (function.Text == "length")
        {
            return Term.Number(Paid(instance.Length, function.Span));
        }

        if (instance.Queue is not { } channel)
        {
            return (ValueTerm)Error(function.Span, $"the channel {instance.Name} is unordered, so it has no head; name a message with 'receive from ... into'");
        }

        if (NonEmpty.Contains(channel))
        {
            return new ValueTerm(channel.Head, channel.Slots.Domain);
        }

        UnguardedHeads++;
        var empty = new Faulty($"the channel {channel.Name} is empty, so it has no head") { Position = function.Span.Position };
        return new ValueTerm(new Conditional(channel.HasMessage, channel.Head, empty), channel.Slots.Domain);
    }
}
