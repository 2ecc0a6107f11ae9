namespace ExplicitCheck.Formats.Iis;

/// <summary>Makes the variables, channels and agents of a file, in the order of their declarations.</summary>
internal sealed class StateBuilder(FileElaborator elaborator)
{
    private readonly Problems problems = elaborator.Problems;
    private long bits;

    public List<Variable> Variables { get; } = [];

    public List<VariableArray> Arrays { get; } = [];

    public List<Channel> Channels { get; } = [];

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
            foreach (DeclarationSyntax member in agent.Syntax.Members)
            {
                foreach (ExpressionSyntax place in (member as ObservesSyntax)?.Places ?? [])
                {
                    Observe(agent, place);
                }
            }

            agent.Agent = new Agent(agent.Index, agent.Name, [.. agent.LocalState.Distinct()]);
        }
    }

    /// <summary>The indices of the cell at an offset, in row-major order.</summary>
    private static long[] IndicesAt(long offset, Interval[] dimensions)
    {
        long[] indices = new long[dimensions.Length];
        for (int i = indices.Length - 1; i >= 0; i--)
        {
            indices[i] = dimensions[i].Low + (offset % dimensions[i].Size);
            offset /= dimensions[i].Size;
        }

        return indices;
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
            long[] indices = new long[values.Length];
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] is not ValueTerm { Expression: Constant index, Type.Kind: DomainKind.Integer })
                {
                    if (values[i] != Term.Unknown)
                    {
                        elaborator.Error(syntax.Binders[i].Span, "the indices of an agent are integers");
                    }

                    symbol.Instances.IsBroken |= problems.HasErrors;
                    return;
                }

                indices[i] = index.Value;
            }

            problems.Require(Agents.Count + 1, InputLimits.Agents, "agents", syntax.Name.Span.Position);
            elaborator.Spend(syntax.Members.Count, syntax.Name.Span);
            var agent = new AgentInstance(Agents.Count, Naming.Of(syntax.Name) + Naming.Indices(indices), syntax, scope);
            Agents.Add(agent);
            symbol.Instances.Add(indices, agent);
            foreach (VariableSyntax variable in syntax.Members.OfType<VariableSyntax>())
            {
                SymbolTable.Declare(agent.Members, new VariableSymbol(variable), problems);
            }

            elaborator.World = syntax.IsWorld ? agent : null;
            foreach (Symbol member in agent.Members.Values)
            {
                AddVariable((VariableSymbol)member, agent);
            }

            elaborator.World = null;
            if (syntax.IsWorld)
            {
                elaborator.Symbols.Worlds!.All.Add(new World(agent, Add(agent.Name + ".exists", Domain.Boolean, 1, null, syntax.Name)));
            }
        }
    }

    private void AddVariable(VariableSymbol symbol, AgentInstance? owner)
    {
        VariableSyntax syntax = symbol.Syntax;
        Scope scope = owner?.Scope ?? Scope.Top;
        Interval[]? dimensions = Dimensions(syntax.Dimensions, scope, out long count);
        if (StoredType(syntax.Type, scope) is not Domain type || dimensions is null)
        {
            return;
        }

        bool varies = syntax.Dimensions.Any(dimension => dimension is BinderSyntax);
        long? initial = null;
        string name = (owner is null ? "" : owner.Name + ".") + Naming.Of(syntax.Name);
        var cells = new Variable[count];
        for (int i = 0; i < count; i++)
        {
            long[] indices = IndicesAt(i, dimensions);
            initial = i == 0 || varies ? Initial(syntax, type, scope, indices) : initial;
            cells[i] = Add(name + Naming.Indices(indices), type, initial, owner, syntax.Name);
        }

        if (dimensions.Length == 0)
        {
            symbol.Variable = cells[0];
        }
        else
        {
            Arrays.Add(symbol.Array = new VariableArray(name, new ValueList<Interval>(dimensions), new ValueList<Variable>(cells)));
        }
    }

    private long? Initial(VariableSyntax syntax, Domain type, Scope scope, long[] indices)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            scope = syntax.Dimensions[i] is BinderSyntax binder ? scope.With(new ValueBinding(binder.Name.Text, Term.Number(new Constant(indices[i])))) : scope;
        }

        long? initial = syntax.Initial is null ? null : elaborator.Constant(syntax.Initial, scope, type, "an initial value");
        if (initial is long value && !type.Contains(value))
        {
            elaborator.Error(syntax.Initial!.Span, $"the initial value {value} is outside the type {type}");
        }

        return initial;
    }

    private void AddChannels(ChannelSymbol symbol)
    {
        ChannelSyntax syntax = symbol.Syntax;
        Interval[]? dimensions = Dimensions(syntax.Dimensions, Scope.Top, out long count);
        Domain? type = StoredType(syntax.Type, Scope.Top);
        long? capacity = elaborator.Constant(syntax.Capacity, Scope.Top, Term.Integer, "a capacity");
        if (capacity < 1)
        {
            elaborator.Error(syntax.Capacity.Span, "a channel holds at least one message; agents meet without a buffer through 'sync'");
        }

        if (dimensions is null || type is null || capacity is not (>= 1 and long slots))
        {
            symbol.Channels.IsBroken = true;
            return;
        }

        problems.Require(slots, InputLimits.Variables, "variables", syntax.Capacity.Span.Position);
        for (int i = 0; i < count; i++)
        {
            long[] indices = IndicesAt(i, dimensions);
            string name = Naming.Of(syntax.Name) + Naming.Indices(indices);
            if (elaborator.Symbols.Agents.ContainsKey(syntax.Name.Text))
            {
                elaborator.Error(syntax.Name.Span, $"'{syntax.Name.Text}' is the name of an agent too");
            }

            Variable length = Add(name + ".length", Domain.Range(0, slots), 0, null, syntax.Name);
            var cells = new Variable[slots];
            for (int slot = 0; slot < slots; slot++)
            {
                cells[slot] = Add(name + ".slot" + Naming.Indices([slot]), type, type.Low, null, syntax.Name);
            }

            Arrays.Add(new VariableArray(name + ".slot", [new Interval(0, slots - 1)], new ValueList<Variable>(cells)));
            Channels.Add(new Channel(name, length, Arrays[^1]));
            symbol.Channels.Add(indices, Channels[^1]);
        }
    }

    private Variable Add(string name, Domain type, long? initial, AgentInstance? owner, Token declared)
    {
        SourcePosition position = declared.Span.Position;
        problems.Require(Variables.Count + 1, InputLimits.Variables, "variables", position);
        problems.Require(bits += type.Bits, InputLimits.StateBits, "bits in a state", position);
        var variable = new Variable(Variables.Count, name, type)
        {
            Initial = initial,
            Owner = owner is { Syntax.IsAgent: true } ? owner.Index : null,
            Position = position,
        };
        Variables.Add(variable);
        owner?.LocalState.Add(variable);
        return variable;
    }

    private Interval[]? Dimensions(IReadOnlyList<ExpressionSyntax> written, Scope scope, out long count)
    {
        count = 1;
        var dimensions = new Interval[written.Count];
        for (int i = 0; i < dimensions.Length; i++)
        {
            Domain? range = StoredType(written[i] is BinderSyntax binder ? binder.Type : written[i], scope);
            if (range is not { Kind: DomainKind.Integer })
            {
                if (range is not null)
                {
                    elaborator.Error(written[i].Span, "the indices of an array are a range of integers");
                }

                return null;
            }

            count *= Math.Min(range.Size, int.MaxValue);
            problems.Require(count, InputLimits.Variables, "variables", written[i].Span.Position);
            dimensions[i] = new Interval(range.Low, range.High);
        }

        return dimensions;
    }

    private Domain? StoredType(ExpressionSyntax syntax, Scope scope)
    {
        Domain? type = elaborator.TypeOf(syntax, scope);
        if (type is null || Elaborator.SizeOf(type) is > 0 and <= Domain.MaximumSize)
        {
            return type;
        }

        elaborator.Error(syntax.Span, type.High < type.Low ? $"the range {type} is empty" : $"the range {type} has more than 2^62 values");
        return null;
    }

    private void Observe(AgentInstance observer, ExpressionSyntax place)
    {
        int before = observer.LocalState.Count;
        List<Segment>? path = elaborator.PathOf(place, observer.Scope);
        if (path is [var name])
        {
            Observe(observer, elaborator.Lookup(name), name);
        }
        else if (path is not null)
        {
            foreach (AgentInstance owner in elaborator.Instances(path[0]) ?? [])
            {
                Observe(observer, elaborator.Member(owner, path), path[1]);
            }
        }

        elaborator.Spend(observer.LocalState.Count - before, place.Span);
    }

    private void Observe(AgentInstance observer, Symbol? symbol, Segment segment)
    {
        bool isWhole = segment.Indices.Count == 0;
        switch (symbol)
        {
            case VariableSymbol { Variable: { } variable } when elaborator.HasIndices(segment, 0):
                observer.LocalState.Add(variable);
                break;
            case VariableSymbol { Array: { } array } when isWhole || elaborator.HasIndices(segment, array.Dimensions.Count):
                observer.LocalState.AddRange(isWhole ? array.Cells : Cells(array, segment));
                break;
            case ChannelSymbol { Channels: var family } channels when isWhole || elaborator.HasIndices(segment, channels.Syntax.Dimensions.Count):
                foreach (Channel channel in isWhole ? family.Members : elaborator.Pick(family, segment, "channel") ?? [])
                {
                    observer.LocalState.AddRange([channel.Length, .. channel.Slots.Cells]);
                }

                break;
            case not (null or VariableSymbol or ChannelSymbol):
                elaborator.Error(segment.Span, $"'{segment.Text}' is {symbol.Description}; only variables and channels can be observed");
                break;
        }
    }

    private List<Variable> Cells(VariableArray array, Segment segment)
    {
        if (elaborator.Pattern(segment, "the index of an observed cell") is not { } pattern)
        {
            return [];
        }

        long count = 1;
        for (int i = 0; i < pattern.Length; i++)
        {
            pattern[i] = segment.Indices[i] is WordSyntax ? array.Dimensions[i] : pattern[i];
            if (!pattern[i].IsEmpty && !array.Dimensions[i].Contains(pattern[i]))
            {
                elaborator.Error(segment.Indices[i].Span, $"this index is outside the range {array.Dimensions[i]} of {array.Name}");
                return [];
            }

            count *= pattern[i].IsEmpty ? 0 : pattern[i].Size;
        }

        List<Variable> cells = [];
        for (int i = 0; i < count; i++)
        {
            Expression[] indices = [.. IndicesAt(i, pattern).Select(index => new Constant(index))];
            cells.Add(((Read)Expressions.Element(array, indices)).Variable);
        }

        return cells;
    }
}
