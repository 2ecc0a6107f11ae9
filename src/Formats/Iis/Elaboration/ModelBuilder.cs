namespace ExplicitCheck.Formats.Iis;

/// <summary>Takes a parsed file to its model: first constants and the state, then events, then what is said about them.</summary>
internal sealed class ModelBuilder(SymbolTable symbols, Problems problems)
{
    /// <summary>Roughly how many operators may be evaluated in the search for an initial state.</summary>
    private const long InitialSearchWork = 10_000_000;

    private readonly FileElaborator elaborator = new(symbols, problems);
    private readonly List<Expression> initial = [];
    private readonly List<Expression> final = [];
    private readonly List<Formula> justice = [];
    private readonly List<Spec> specs = [];
    private readonly List<DeclaredSymmetry> symmetries = [];
    private readonly List<string> symmetricTypes = [];
    private readonly List<Variable> order = [];
    private SourcePosition firstInit;
    private SourcePosition firstJustice;

    public Model Build(IReadOnlyDictionary<string, string> constants)
    {
        Override(constants);
        var state = new StateBuilder(elaborator);
        state.Build();
        var events = new EventBuilder(elaborator);
        List<AgentInstance> agents = state.Agents.FindAll(instance => instance.Syntax.IsAgent);
        events.Build(agents);
        symbols.Labels = events.Labels;
        var product = new ProductBuilder(elaborator);
        product.Build(state);
        FairGroupBuilder? fair = null;
        foreach (DeclarationSyntax declaration in symbols.File.Declarations)
        {
            if (declaration is FairGroupsSyntax fairness)
            {
                fair ??= new FairGroupBuilder(elaborator, events.Labels, state.Agents.Count);
                foreach (ExpressionSyntax subject in fairness.Subjects)
                {
                    fair.Add(subject, fairness.IsStrong);
                }
            }

            if (declaration is SymmetrySyntax symmetry)
            {
                symmetries.Add(SymmetryBuilder.Build(elaborator, symmetry, state.Variables));
            }

            order.AddRange(declaration is OrderSyntax hint ? OrderBuilder.Build(elaborator, hint) : []);
            Add(declaration);
        }

        // The agents of a family share their definitions and blocks, and one use is enough.
        foreach (var alike in symbols.InOrder.Concat(agents.SelectMany(agent => agent.Members.Values)).OfType<MacroSymbol>().GroupBy(macro => macro.Name))
        {
            CheckParameters(alike.First().Syntax);
            if (!alike.Any(macro => macro.IsExpanded))
            {
                elaborator.Probe(alike.First());
            }
        }

        problems.ThrowIfAny();
        var model = new Model
        {
            Position = symbols.File.Source.At(0),
            Variables = [.. state.Variables],
            Arrays = [.. state.Arrays],
            Channels = [.. state.Channels],
            Collections = [.. state.Collections],
            Agents = [.. agents.ConvertAll(instance => instance.Agent), .. product.Observers],
            Events = [.. events.Events, .. product.Events],
            World = symbols.Worlds?.Current,
            InitialConditions = [.. initial],
            NoStart = initial.Count == 0 ? null : firstInit.Error("no state satisfies the 'init' conditions and the initial values"),
            Final = final.Count == 0 ? null : Expressions.Any(final),
            Fairness = new Fairness([.. justice], [.. fair?.Groups ?? []]) { Position = firstJustice },
            Symmetries = [.. symmetries],
            SymmetricTypes = [.. symmetricTypes.Distinct()],
            OrderHint = [.. order.Distinct()],
            Specs = [.. specs],
            Warnings = [.. problems.Warnings],
        };
        LookForStart(model);
        return model;
    }

    /// <summary>Throws if there is surely no initial state. A hard condition, or one with a fault, is left to the engines.</summary>
    private static void LookForStart(Model model)
    {
        try
        {
            var budget = new Budget();
            budget.TryWithin(InitialSearchWork, () => _ = model.NoStart is null || InitialStates.Of(model, budget).Any());
        }
        catch (FaultException)
        {
            // An engine reports it, with the state.
        }
    }

    private void Override(IReadOnlyDictionary<string, string> constants)
    {
        foreach (string name in constants.Keys)
        {
            if (symbols.Names.GetValueOrDefault(name) is ConstantSymbol constant)
            {
                constant.Override = constants[name];
            }
            else if (!symbols.File.SkippedNames.Contains(name))
            {
                string[] known = [.. symbols.InOrder.OfType<ConstantSymbol>().Select(symbol => symbol.Name.Text)];
                string hint = NearNames.Hint(name, known) is { Length: > 0 } near ? near
                    : known.Length == 0 ? "; the file has no constants" : $"; the file has {string.Join(", ", known.Take(10))}";
                problems.Error(symbols.File.Source.At(0), $"there is no constant '{name}' to set{hint}");
            }
        }
    }

    private void CheckParameters(MacroSyntax macro)
    {
        HashSet<string> parameters = [];
        foreach (Token parameter in macro.Parameters.Where(parameter => !parameters.Add(parameter.Text)))
        {
            problems.Error(parameter.Span.Position, $"'{parameter.Text}' is bound twice in this list");
        }
    }

    private void Add(DeclarationSyntax declaration)
    {
        switch (declaration)
        {
            case ConditionSyntax { Keyword.Text: "init" } init:
                firstInit = firstInit.Source is null ? init.Span.Position : firstInit;
                initial.AddRange(elaborator.Condition(init.Condition, Scope.Top).Conjuncts());
                break;
            case ConditionSyntax { Keyword.Text: "final" } end:
                final.Add(elaborator.Condition(end.Condition, Scope.Top));
                break;
            case ConditionSyntax fairness:
                firstJustice = justice.Count == 0 ? fairness.Span.Position : firstJustice;
                justice.Add(elaborator.Atom(fairness.Condition));
                break;
            case SpecSyntax spec:
                Formula formula = elaborator.Spec(spec.Formula);
                specs.Add(new Spec(spec.Name.Text, Quotation.Of(spec.Formula.Span)!, formula, spec.Name.Span.Position) { Premises = elaborator.Premises });
                break;
            case SymmetricTypesSyntax symmetry:
                symmetricTypes.AddRange(symmetry.Types.Where(name => elaborator.TypeOf(new NameSyntax(name), Scope.Top) is not null).Select(name => name.Text));
                break;
            case ConstantSyntax or TypeSyntax or VariableSyntax or ChannelSyntax or AgentSyntax or WorldsSyntax or LabelSyntax or MacroSyntax:
            case SeesSyntax or ActualSyntax or ActionSyntax or ObservesSyntax or FairGroupsSyntax or SymmetrySyntax or OrderSyntax:
                // These have builders of their own.
                break;
            default:
                throw InternalErrorException.Unhandled(declaration);
        }
    }
}
