namespace ExplicitCheck.Formats.Promela;

/// <summary>A model for SPIN: one process that loops over the events, each a single step, so that it has the same states.</summary>
internal sealed class PromelaWriter : Dialect
{
    private const int MostInitialStates = 4096;

    /// <summary>SPIN's formulas have a fixed length, so a longer proposition gets a bit that every step brings up to date.</summary>
    private const int LongestProposition = 160;

    private readonly Dictionary<Variable, (VariableArray Array, int Offset)> cells = [];
    private readonly Dictionary<Expression, string> bits = [];
    private readonly SortedSet<string> copyDeclarations = new(StringComparer.Ordinal);
    private readonly List<long[]> starts;
    private readonly List<Variable> unconstrained;

    /// <summary>The variables and arrays that the current clause reads from a copy, since the step may have written them by then.</summary>
    private Dictionary<object, string> copies = [];

    private PromelaWriter(Model model)
        : base(model)
    {
        foreach (VariableArray array in model.Arrays.Concat(model.Channels.Select(channel => channel.Slots)))
        {
            for (int offset = 0; offset < array.Cells.Count; offset++)
            {
                cells[array.Cells[offset]] = (array, offset);
            }
        }

        unconstrained = [.. model.Variables.Where(variable => variable is { Initial: null, Domain.Size: > 1 }).Except(model.InitialConditions.SelectMany(Expressions.Reads))];
        Model pinned = model with { InitialConditions = [.. model.InitialConditions, .. unconstrained.Select(variable => Expressions.Is(variable, variable.Domain.Low))] };
        starts = [.. InitialStates.Of(pinned).Take(MostInitialStates + 1).Select(state => (long[])[.. state])];
        if (starts.Count is 0 or > MostInitialStates)
        {
            throw new InputException(model.Position.Error($"the initial conditions must leave from 1 to {MostInitialStates} cases for Promela to list"));
        }
    }

    private bool PicksStart => starts.Count > 1 || unconstrained.Count > 0;

    public static Translation Of(Model model) => new PromelaWriter(model).Write();

    protected override string Symbol(string ours) => ours switch
    {
        "G" => "[]",
        "F" => "<>",
        "X" => throw new InexpressibleException("SPIN has no X"),
        _ => ours,
    };

    protected override string Choose(string condition, string then, string otherwise) => $"({condition} -> {then} : {otherwise})";

    protected override string Place(Expression place) => Place(place, copies.GetValueOrDefault(HolderOf(place)) ?? NameOf(HolderOf(place)));

    protected override string Proposition(Expression condition)
    {
        string text = Condition(condition);
        if (text.Length > LongestProposition || condition.Descendants().Any(part => part is Conditional or Constant { Value: < 0 }))
        {
            bits.TryAdd(condition, $"p{bits.Count}");
            return bits[condition];
        }

        return text;
    }

    private static string TypeName(Domain domain) =>
        domain.Kind == DomainKind.Boolean ? "bool" : domain is { Low: >= 0, High: <= byte.MaxValue } ? "byte" : domain is { Low: >= short.MinValue, High: <= short.MaxValue } ? "short" : "int";

    private Translation Write()
    {
        List<string> specs = Specs(text => $"/* {text} */", Claim);
        List<string> declarations = [.. Model.Variables.Select(HolderOf).Distinct().Select(Declaration)];
        List<string> process = [.. Start(), "end:", "  do", .. Events.Select(Option).DefaultIfEmpty("  :: false"), "  od"];
        string[] updates = [.. bits.Select(bit => $"  {bit.Value} = {Condition(bit.Key)};")];
        string[] lines =
        [
            "/* Written by ExplicitCheck. To count its states:",
            " *   spin -o1 -o2 -o3 -a FILE && gcc -O2 -DNOCLAIM -DNOREDUCE pan.c -o pan && ./pan -m1000000",
            .. PicksStart ? [" * SPIN counts one state more, in which it has not yet picked an initial state."] : (string[])[],
            " * To check a spec, leave out -DNOCLAIM and run ./pan -a -N NAME. */",
            .. Literals.Select(literal => $"#define {literal.Key} {literal.Value}"),
            "",
            .. declarations,
            .. PicksStart ? ["bool started;"] : (string[])[],
            .. bits.Select(bit => $"bool {bit.Value} = {Value(PicksStart ? 0 : Interpreter.Evaluate(bit.Key, starts[0]), Domain.Boolean)};"),
            .. copyDeclarations,
            .. bits.Count > 0 ? ["", "inline update() {", .. updates, "}"] : (string[])[],
            "",
            "active proctype system() {",
            .. process,
            "}",
            .. specs,
        ];
        return new Translation(string.Join('\n', lines) + '\n', LeftOut);
    }

    private string Claim(Spec spec)
    {
        Formula path = spec.Formula is Quantified { IsUniversal: true } all ? all.Path : spec.Formula;
        string claim = Path(path);
        bool isInvariant = path is Release { IsAlways: true } always && always.Right.IsStateFormula();
        if (!path.IsStateFormula() && !(isInvariant && Model.Fairness.IsAlwaysFeasible) && !Model.Fairness.IsEmpty)
        {
            claim = Model.Fairness.Groups.Count == 0
                ? $"({Join("&&", Model.Fairness.Justice.Select(condition => $"([] <> {Path(condition)})"))} -> {claim})"
                : throw new InexpressibleException("a single process cannot express fairness to agents");
        }

        return $"ltl {Identifier(spec, "spec", spec.Name)} {{ {(PicksStart ? $"(!started) U (started && {claim})" : claim)} }}";
    }

    private string Declaration(object holder)
    {
        ValueList<Variable> variables = holder is VariableArray array ? array.Cells : [(Variable)holder];
        Domain domain = variables[0].Domain;
        RequireSmall(new Interval(domain.Low, domain.High), variables[0].Position, variables[0]);
        string[] values = [.. variables.Select(variable => $"{starts[0][variable.Index]}")];
        string start = values.Distinct().Count() > 1 ? $"{{ {string.Join(", ", values)} }}" : values[0];
        return $"{TypeName(domain)} {NameOf(holder)}{Length(holder)} = {start}; /* {Remark(domain.ToString())} */";
    }

    private List<string> Start()
    {
        Variable[] constrained = [.. Model.Variables.Where(variable => starts.Any(start => start[variable.Index] != starts[0][variable.Index]))];
        string Set(Variable variable, long value) => $"{Place(new Read(variable))} = {Value(value, variable.Domain)}";
        string Pick(Variable variable, string place) =>
            $"    do :: {place} < {variable.Domain.High} -> {place} = {place} + 1 :: break od;";
        return !PicksStart ? [] :
        [
            "  atomic {",
            "    skip;",
            .. starts.Count > 1 ? ["    if", .. starts.Select(start => $"    :: {string.Join("; ", constrained.Select(variable => Set(variable, start[variable.Index])))}"), "    fi;"] : (string[])[],
            .. unconstrained.Select(variable => Pick(variable, Place(new Read(variable)))),
            $"    d_step {{ started = true{(bits.Count > 0 ? "; update()" : "")} }}",
            "  };",
        ];
    }

    private string Option(Event @event)
    {
        string guard = Condition(Expressions.All(@event.Guard));
        List<string> saves = [], body = [];
        HashSet<object> written = [];
        foreach ((int index, Clause clause) in @event.Clauses.Index())
        {
            object[] own = [.. clause.Body.Writes().Select(HolderOf)];
            copies = clause.Body.Evaluates().SelectMany(Expressions.Reads).Select(HolderOf).Distinct()
                .Where(holder => written.Contains(holder) || (clause.IsSimultaneous && own.Contains(holder)))
                .ToDictionary(holder => holder, holder => $"old{index}_{NameOf(holder)}");
            foreach ((object holder, string copy) in copies)
            {
                copyDeclarations.Add($"hidden int {copy}{Length(holder)};");
                saves.AddRange((holder is VariableArray array ? array.Cells : [(Variable)holder]).Select(cell => $"{Place(new Read(cell), copy)} = {Place(new Read(cell), NameOf(holder))}"));
            }

            body.AddRange(Statements(clause.Body, clause));
            written.UnionWith(own);
        }

        copies = [];
        return $"  :: d_step {{ {guard} -> {Sequence([.. saves, .. body, .. bits.Count > 0 ? ["update()"] : (string[])[]])} }} /* {Remark(@event.Label)} */";
    }

    private static string Sequence(IEnumerable<string> statements) => string.Join("; ", statements.DefaultIfEmpty("skip"));

    private List<string> Statements(IEnumerable<Statement> body, Clause clause) => [.. body.SelectMany(statement => statement switch
    {
        Branch branch => [$"if :: {Condition(branch.Condition)} -> {Sequence(Statements(branch.Then, clause))} :: else -> {Sequence(Statements(branch.Else, clause))} fi"],
        Assign assign => Assignment(assign, clause),
        _ => Statements(((ChannelStatement)statement).Expansion, clause),
    })];

    private List<string> Assignment(Assign assign, Clause clause)
    {
        if (assign.Target is Faulty || assign.Value is Faulty)
        {
            return ["assert(false)"];
        }

        Domain domain = TypeOf(assign.Target)!;
        object holder = HolderOf(assign.Target);
        string value = Term(assign.Value, domain);
        bool fits = new Interval(domain.Low, domain.High).Contains(new Bounds().Estimate(assign.Value).Values);
        return
        [
            .. fits ? (string[])[] : [$"assert({Value(domain.Low, null)} <= {value} && {value} <= {Value(domain.High, null)})"],
            $"{Place(assign.Target, NameOf(holder))} = {value}",
            .. copies.ContainsKey(holder) && !clause.IsSimultaneous ? [$"{Place(assign.Target)} = {value}"] : (string[])[],
        ];
    }

    private string Place(Expression place, string name)
    {
        if (place is Read read)
        {
            return cells.TryGetValue(read.Variable, out var cell) ? $"{name}[{cell.Offset}]" : name;
        }

        var element = (Element)place;
        Expression offset = new Constant(0);
        foreach ((Expression index, Interval dimension) in element.Indices.Zip(element.Array.Dimensions))
        {
            offset = Expressions.Sum([Expressions.Binary(BinaryOperator.Multiply, offset, new Constant(dimension.Size)), index, new Constant(-dimension.Low)]);
        }

        return $"{name}[{Term(offset, null)}]";
    }

    /// <summary>What is declared in Promela: the variable itself, or its array.</summary>
    private object HolderOf(Variable variable) => cells.TryGetValue(variable, out var cell) ? cell.Array : variable;

    private object HolderOf(Expression place) => place is Element element ? element.Array : HolderOf(((Read)place).Variable);

    private string NameOf(object holder) => Identifier(holder, "v", holder is VariableArray array ? array.Name : ((Variable)holder).Name);

    private static string Length(object holder) => holder is VariableArray array ? $"[{array.Cells.Count}]" : "";
}
