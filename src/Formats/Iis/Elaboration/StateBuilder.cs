namespace ExplicitCheck.Formats.Iis;

/// <summary>Makes the variables, channels and agents of a file, in the order of their declarations.</summary>
internal sealed class StateBuilder(FileElaborator elaborator)
{
    private readonly Problems problems = elaborator.Problems;
    private long bits;

    public List<Variable> Variables { get; } = [];

    public List<VariableArray> Arrays { get; } = [];

    public List<Channel> Channels { get; } = [];

    public List<Collection> Collections { get; } = [];

    public List<AgentInstance> Agents { get; } = [];

    public void Build()
    {
        if (elaborator.Symbols.Worlds is { } worlds)
        {
            worlds.Current = Add("world", WorldType(worlds), null, null, worlds.Keyword);
        }

        foreach (Symbol symbol in elaborator.Symbols.InOrder)
        {
            switch (symbol)
            {
                case LazySymbol lazy:
                    elaborator.Settle(lazy);
                    break;
                case VariableSymbol variable:
                    AddVariable(variable, null);
                    break;
                case ChannelSymbol channel:
                    AddChannels(channel);
                    break;
                case AgentSymbol agent:
                    AddAgents(agent);
                    break;
            }
        }

        elaborator.Symbols.HasVariables = true;
        foreach (AgentInstance agent in Agents)
        {
            agent.Agent = new ObservationBuilder(elaborator, agent).Build();
        }
    }

    /// <summary>The worlds are named before any is made, since the variables of one may depend on which it is.</summary>
    private Domain WorldType(WorldSystem worlds)
    {
        List<string> names = [];
        foreach (AgentSyntax world in worlds.Declarations)
        {
            elaborator.Unroll(world.Binders, Scope.Top, (_, values) =>
            {
                problems.Require(names.Count + 1, InputLimits.Agents, "worlds", world.Name.Span.Position);
                if (Elaborator.IsReal(values))
                {
                    names.Add(Naming.Of(world.Name, values));
                }
            });
        }

        if (names.Count == 0)
        {
            problems.Error(worlds.Keyword.Span.Position, "there is no world: every range of indices is empty");
            problems.ThrowIfAny();
        }

        return Domain.Enumeration([.. names]);
    }

    private void AddAgents(AgentSymbol symbol)
    {
        AgentSyntax syntax = symbol.Syntax;
        elaborator.Unroll(syntax.Binders, Scope.Top, AddAgent, (size, span) => problems.Require(size, InputLimits.Agents, "agents", span.Position));

        void AddAgent(Scope scope, Term[] values)
        {
            if (!Elaborator.IsReal(values))
            {
                symbol.Instances.IsBroken |= problems.HasErrors;
                return;
            }

            Domain[] types = symbol.Instances.Types ??= [.. syntax.Binders.Select((binder, i) =>
                ((ValueBinding)scope.Find(((BinderSyntax)binder).Name.Text)!).Type ?? IndexType((BinderSyntax)binder, scope))];
            if (syntax.IsWorld && Array.FindIndex(types, type => type.Kind != DomainKind.Integer) is int wrong and >= 0)
            {
                elaborator.Error(syntax.Binders[wrong].Span, "the indices of a world are integers");
                symbol.Instances.IsBroken = true;
                return;
            }

            long[] indices = [.. values.Select((value, i) => (elaborator.Coerce(value, types[i], syntax.Binders[i].Span) as Constant)?.Value ?? 0)];
            problems.Require(Agents.Count + 1, InputLimits.Agents, "agents", syntax.Name.Span.Position);
            elaborator.Spend(syntax.Members.Count, syntax.Name.Span);
            var agent = new AgentInstance(Agents.Count, Naming.Of(syntax.Name) + Naming.Indices(indices, types), syntax, scope);
            Agents.Add(agent);
            symbol.Instances.Add(indices, agent);
            foreach (DeclarationSyntax member in syntax.Members.Where(member => member is VariableSyntax or MacroSyntax))
            {
                SymbolTable.Declare(
                    agent.Members, member is MacroSyntax macro ? MacroSymbol.Of(macro, agent) : new VariableSymbol((VariableSyntax)member), problems);
            }

            elaborator.World = syntax.IsWorld ? agent : null;
            foreach (VariableSymbol variable in agent.Members.Values.OfType<VariableSymbol>())
            {
                AddVariable(variable, agent);
            }

            elaborator.World = null;
            if (syntax.IsWorld)
            {
                elaborator.Symbols.Worlds!.All.Add(new World(agent, Add(agent.Name + ".exists", Domain.Boolean, 1, null, syntax.Name)));
            }
        }
    }

    /// <summary>The type of an index that ranges over values in braces.</summary>
    private Domain IndexType(BinderSyntax binder, Scope scope) =>
        elaborator.TypeAmong([elaborator.Elaborate(binder.Type, scope)], binder.Span)?.Element ?? Term.Integer;

    private void AddVariable(VariableSymbol symbol, AgentInstance? owner)
    {
        VariableSyntax syntax = symbol.Syntax;
        Scope scope = owner?.Scope ?? Scope.Top;
        Domain[]? dimensions = elaborator.Dimensions(syntax.Dimensions, scope, out long count);
        Domain? type = elaborator.TypeOf(syntax.Type, scope);
        type = type is { Element.Size: > 0 } or null ? type : elaborator.ScalarType(type.Element is null ? syntax.Type : ElementOf(syntax.Type), scope);
        if (type is null || dimensions is null)
        {
            return;
        }

        (symbol.Type, symbol.Dimensions, symbol.FullName) = (type, dimensions, (owner is null ? "" : owner.Name + ".") + Naming.Of(syntax.Name));
        bool varies = syntax.Dimensions.Any(dimension => dimension is BinderSyntax);
        Interval[] ranges = Array.ConvertAll(dimensions, Scalars.RangeOf);
        Func<long, long?> initial = _ => null;
        List<Variable> cells = [];
        for (int i = 0; i < count; i++)
        {
            long[] indices = Naming.IndicesAt(i, ranges);
            string name = symbol.FullName + Naming.Indices(indices, dimensions);
            if (syntax.Initial is not null && (i == 0 || varies))
            {
                initial = Initial(syntax.Initial, type, FileElaborator.AtCell(scope, syntax.Dimensions, dimensions, indices));
            }

            cells.AddRange(type.Element is { } element
                ? AddCollection(name, element, null, initial, owner, syntax.Name)
                : [Add(name, type, initial(0), owner, syntax.Name)]);
        }

        Domain[] all = type.Element is null ? dimensions : [.. dimensions, type.Element];
        (symbol.Variable, symbol.Array) = all.Length == 0 ? (cells[0], (VariableArray?)null) : (null, AddArray(symbol.FullName, all, cells));

        // The sets of an empty range have no cells, so the range is what is refused.
        ExpressionSyntax ElementOf(ExpressionSyntax set) => set is NameSyntax named
            ? ElementOf(((TypeSymbol)elaborator.Symbols.Names[named.Name.Text]).Syntax.Type)
            : set.Children[0];
    }

    /// <summary>The initial value, or for a set that of each element's cell.</summary>
    private Func<long, long?> Initial(ExpressionSyntax syntax, Domain type, Scope scope)
    {
        const string Role = "an initial value";
        if (type.Element is { } element)
        {
            SetTerm set = elaborator.AsSet(elaborator.ConstantTerm(syntax, scope, Role), element, syntax.Span);
            bool isKnown = elaborator.Fold(set.Check, syntax.Span, Role) is not null;
            return member => isKnown ? elaborator.Fold(set.Has(new Constant(member)), syntax.Span, Role) : null;
        }

        long? initial = elaborator.Constant(syntax, scope, type, Role);
        if (initial is long value && !type.Contains(value))
        {
            elaborator.Error(syntax.Span, $"the initial value {value} is outside the type {type}");
        }

        return _ => initial;
    }

    private VariableArray AddArray(string name, Domain[] dimensions, IEnumerable<Variable> cells)
    {
        Arrays.Add(new VariableArray(name, [.. dimensions.Select(Scalars.RangeOf)], [.. cells]) { IndexTypes = [.. dimensions] });
        return Arrays[^1];
    }

    /// <param name="capacity">That of an unordered channel; null for a set.</param>
    private ValueList<Variable> AddCollection(string name, Domain element, long? capacity, Func<long, long?> initial, AgentInstance? owner, Token declared)
    {
        Domain content = capacity is long most ? Domain.Range(0, most) : Domain.Boolean;
        IEnumerable<long> values = Scalars.Values(Scalars.RangeOf(element), InputLimits.Variables)!;
        var whole = new Collection(name, element) { Capacity = capacity };
        Collections.Add(whole);
        return whole.Cells = [.. values.Select(value => Add(NameOf(element.Format(value)), content, initial(value), owner, declared, whole))];

        string NameOf(string member) => capacity is null ? $"{member} in {name}" : $"count({member} in {name})";
    }

    private void AddChannels(ChannelSymbol symbol)
    {
        ChannelSyntax syntax = symbol.Syntax;
        Domain[]? dimensions = symbol.Channels.Types = elaborator.Dimensions(syntax.Dimensions, Scope.Top, out long count);
        Domain? type = elaborator.ScalarType(syntax.Type, Scope.Top);
        long? capacity = elaborator.Constant(syntax.Capacity, Scope.Top, Term.Integer, "a capacity");
        if (capacity < 1)
        {
            elaborator.Error(syntax.Capacity.Span, "a channel holds at least one message; agents meet without a buffer through 'sync'");
        }

        if (dimensions is null || type is null || capacity is not (>= 1 and long slots) || (syntax.IsUnordered
            && !elaborator.IsSmall(
                type, InputLimits.Variables, "count in an unordered channel", syntax.Type.Span, Quotation.Of(syntax.Type.Span, longest: 80))))
        {
            symbol.Channels.IsBroken = true;
            return;
        }

        problems.Require(slots, InputLimits.Variables, "variables", syntax.Capacity.Span.Position);
        if (elaborator.Symbols.Agents.ContainsKey(syntax.Name.Text))
        {
            elaborator.Error(syntax.Name.Span, $"'{syntax.Name.Text}' is the name of an agent too");
        }

        for (int i = 0; i < count; i++)
        {
            long[] indices = Naming.IndicesAt(i, Array.ConvertAll(dimensions, Scalars.RangeOf));
            string name = Naming.Of(syntax.Name) + Naming.Indices(indices, dimensions);
            symbol.Channels.Add(indices, new ChannelInstance(name, type, slots)
            {
                IsLossy = syntax.IsLossy,
                Queue = syntax.IsUnordered ? null : AddQueue(name, type, slots, syntax.Name),
                Counts = syntax.IsUnordered
                    ? new StoredSet(AddArray(name, [type], AddCollection(name, type, slots, _ => 0, null, syntax.Name)), [], syntax.Name.Span.Position)
                    : null,
            });
        }
    }

    private Channel AddQueue(string name, Domain type, long slots, Token declared)
    {
        Variable length = Add(name + ".length", Domain.Range(0, slots), 0, null, declared);
        IEnumerable<Variable> cells =
            Enumerable.Range(0, (int)slots).Select(slot => Add(name + ".slot" + Naming.Indices([slot]), type, type.Low, null, declared));
        Channels.Add(new Channel(name, length, AddArray(name + ".slot", [Domain.Range(0, slots - 1)], cells)));
        return Channels[^1];
    }

    private Variable Add(string name, Domain type, long? initial, AgentInstance? owner, Token declared, Collection? collection = null)
    {
        SourcePosition position = declared.Span.Position;
        problems.Require(Variables.Count + 1, InputLimits.Variables, "variables", position);
        problems.Require(bits += type.Bits, InputLimits.StateBits, "bits in a state", position);
        var variable = new Variable(Variables.Count, name, type)
        {
            Collection = collection,
            Initial = initial,
            Owner = owner is { Syntax.IsAgent: true } ? owner.Index : null,
            Position = position,
        };
        Variables.Add(variable);
        owner?.LocalState.Add(variable);
        return variable;
    }
}
