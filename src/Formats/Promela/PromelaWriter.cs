namespace ExplicitCheck.Formats.Promela;

/// <summary>A model for SPIN: one process that loops over the events, each a single step, so that it has the same states.</summary>
internal sealed class PromelaWriter : Dialect
{
    private const int MostInitialStates = 4096;

    /// <summary>SPIN's formulas have a fixed length, so a longer proposition gets a bit that every step brings up to date.</summary>
    private const int LongestProposition = 160;

    /// <summary>SPIN adds brackets to a formula, and then has room for 2,048 characters.</summary>
    private const int LongestClaim = 1_000;

    /// <summary>SPIN parses a list of initial values on a stack of fixed size.</summary>
    private const int LongestList = 2_000;

    private readonly StepText text = new();
    private readonly Dictionary<Variable, (VariableArray Array, int Offset)> cells = [];
    private readonly Dictionary<Expression, string> bits = [];
    private readonly SortedSet<string> copyDeclarations = new(StringComparer.Ordinal);
    private readonly List<long[]> starts = [];
    private readonly HashSet<Variable> constrained = [];
    private readonly List<Variable> unconstrained;

    /// <summary>The arrays whose initial values no declaration can list, so that a first step sets them.</summary>
    private readonly HashSet<VariableArray> unlisted;

    private bool namesEveryProposition;

    /// <summary>The variables and arrays that the current clause reads from a copy, since the step may have written them by then.</summary>
    private Dictionary<object, string> copies = [];

    private PromelaWriter(Model model, Budget budget)
        : base(model, budget)
    {
        foreach (VariableArray array in model.Arrays.Concat(model.Channels.Select(channel => channel.Slots)))
        {
            for (int offset = 0; offset < array.Cells.Count; offset++)
            {
                cells[array.Cells[offset]] = (array, offset);
            }
        }

        IEnumerable<Variable> read = model.InitialConditions.SelectMany(Expressions.Reads);
        unconstrained = [.. model.Variables.Where(variable => variable is { Initial: null, Domain.Size: > 1 }).Except(read)];
        IEnumerable<Expression> pins = unconstrained.Select(variable => Expressions.Is(variable, variable.Domain.Low));
        foreach (long[] start in InitialStates.Of(model with { InitialConditions = [.. model.InitialConditions, .. pins] }, budget))
        {
            budget.Poll();
            starts.Add([.. start]);
            constrained.UnionWith(model.Variables.Where(variable => start[variable.Index] != starts[0][variable.Index]));
            if (starts.Count > MostInitialStates)
            {
                break;
            }
        }

        if (starts.Count is 0 or > MostInitialStates)
        {
            throw new InputException(model.Position.Error($"the initial conditions must leave from 1 to {MostInitialStates} cases for Promela to list"));
        }

        unlisted = [.. cells.Values.Select(cell => cell.Array).Distinct().Where(array => !CanList([.. array.Cells.Select(cell => starts[0][cell.Index])]))];
    }

    private bool PicksStart => starts.Count > 1 || unconstrained.Count > 0 || unlisted.Count > 0;

    public static Translation Of(Model model, Budget budget) => new PromelaWriter(model, budget).Write();

    protected override string Symbol(string ours) => ours switch
    {
        "G" => "[]",
        "F" => "<>",
        "X" => throw new InexpressibleException("SPIN has no X"),
        _ => ours,
    };

    protected override string Choose(string condition, string then, string otherwise) => $"({condition} -> {then} : {otherwise})";

    protected override string Place(Expression place) => Place(place, copies.GetValueOrDefault(HolderOf(place)) ?? NameOf(HolderOf(place)));

    /// <summary>A bit is computed in every state, even where a formula would not look at it, so it must not fault.</summary>
    protected override string Proposition(Expression condition)
    {
        condition = Expressions.All(Expressions.Not(FaultOf(condition)), condition);
        string inline = Condition(condition);

        // In a formula the arrow of a conditional is an implication, and a truth value that is counted is written with one too.
        bool confusesSpin = inline.Contains("->", StringComparison.Ordinal)
            || condition.Descendants().Any(part => part is Conditional or Constant { Value: < 0 });
        if (namesEveryProposition || confusesSpin || inline.Length > LongestProposition)
        {
            bits.TryAdd(condition, $"p{bits.Count}");
            return bits[condition];
        }

        return inline;
    }

    /// <summary>One value serves all cells; a list has no minus signs.</summary>
    private static bool CanList(long[] values) => values.Distinct().Count() == 1 || (values.Length <= LongestList && values.Min() >= 0);

    private static string TypeName(Domain domain) => domain switch
    {
        { Kind: DomainKind.Boolean } => "bool",
        { Low: >= 0, High: <= byte.MaxValue } => "byte",
        { Low: >= short.MinValue, High: <= short.MaxValue } => "short",
        _ => "int",
    };

    private Translation Write()
    {
        List<string> specs = Specs(remark => $"/* {remark} */", Claim);
        LeftOut.AddRange(Model.WatchedForFaults().Select(observed => $"a fault in the observed expression {observed} is not looked for"));
        List<string> declarations = [.. Model.Variables.Select(HolderOf).Distinct().Select(Declaration)];
        List<Piece> updates = [.. bits.Select(bit => new Piece($"{bit.Value} = {Condition(bit.Key)}"))];
        string[] process =
        [
            .. PicksStart ? Start(updates) : [],
            "end:",
            "  do :: atomic { if",
            .. Events.Select(Option).DefaultIfEmpty("  :: false"),
            $"  fi{(updates.Count > 0 ? $"; {text.Steps(updates)}" : "")} }} od",
        ];
        string[] lines =
        [
            .. Header(),
            .. Literals.Select(literal => $"#define {literal.Key} {literal.Value}"),
            "",
            .. declarations,
            .. PicksStart ? ["bool started;"] : (string[])[],
            .. bits.Select(bit => $"bool {bit.Value} = {Value(PicksStart ? 0 : Interpreter.Evaluate(bit.Key, starts[0]), Domain.Boolean)};"),
            .. copyDeclarations,
            "",
            "active proctype system() {",
            .. process,
            "}",
            .. specs,
        ];
        return new Translation(string.Join('\n', lines) + '\n', LeftOut);
    }

    /// <summary>Left to itself, SPIN has 1,024 bytes for a state, and reports no error when it cuts a search at depth 10,000.</summary>
    private string[] Header()
    {
        int stateBytes = 1024 + (sizeof(int) * (Model.Variables.Count + bits.Count));
        string compile = $"spin -o1 -o2 -o3 -a FILE && gcc -O2 -DSC -DVECTORSZ={stateBytes} -DNOREDUCE";
        return
        [
            "/* Written by ExplicitCheck. To count its states:",
            $" *   {compile} -DNOCLAIM pan.c -o pan && ./pan -m1000000",
            .. PicksStart ? [" * SPIN counts one state more, in which it has not yet picked an initial state."] : (string[])[],
            " * To check a spec, by the name after its 'ltl':",
            $" *   {compile} pan.c -o pan && ./pan -m1000000 -a -N NAME",
            " * -DSC moves a deeper stack to disk, so no depth cuts the search. If pan runs out of memory, it has no verdict. */",
        ];
    }

    private string Claim(Spec spec)
    {
        namesEveryProposition = false;
        string claim = ClaimOf(spec.Formula);
        namesEveryProposition = claim.Length > LongestClaim;
        claim = namesEveryProposition ? ClaimOf(spec.Formula) : claim;
        return claim.Length > LongestClaim
            ? throw new InexpressibleException("it is too long for SPIN")
            : $"ltl {Identifier(spec, "spec", spec.Name)} {{ {claim} }}";
    }

    private string ClaimOf(Formula formula)
    {
        Formula path = formula is Quantified { IsUniversal: true } all ? all.Path : formula;
        string claim = PicksStart ? OnceStarted(path) : Path(path);
        bool isInvariant = path is Release { IsAlways: true } always && always.Right.IsStateFormula();
        return path.IsStateFormula() || (isInvariant && Model.Fairness.IsAlwaysFeasible) || Model.Fairness.IsEmpty ? claim
            : Model.Fairness.Groups.Count == 0 ? $"({Join("&&", Model.Fairness.Justice.Select(condition => $"([] <> {Path(condition)})"))} -> {claim})"
            : throw new InexpressibleException("a single process cannot express fairness to agents");
    }

    /// <summary>Skips the state before the start. One more U around the whole would do, but SPIN's translation is exponential in that.</summary>
    private string OnceStarted(Formula path)
    {
        string And(Formula operand) => $"(started && {Path(operand)})";
        string If(Formula operand) => $"((!started) || {Path(operand)})";
        return path switch
        {
            Until { IsEventually: true } until => $"(<> {And(until.Right)})",
            Release { IsAlways: true } release => $"([] {If(release.Right)})",
            Until until => $"({If(until.Left)} U {And(until.Right)})",
            Release release => $"({And(release.Left)} V {If(release.Right)})",
            _ when path.IsStateFormula() => $"((!started) U {And(path)})",
            _ => Connective(path, OnceStarted) ?? Path(path),
        };
    }

    private string Declaration(object holder)
    {
        ValueList<Variable> variables = CellsOf(holder);
        Domain domain = variables[0].Domain;
        RequireSmall(new Interval(domain.Low, domain.High), variables[0].Position, variables[0]);
        long[] values = holder is VariableArray array && unlisted.Contains(array) ? [0] : [.. variables.Select(variable => starts[0][variable.Index])];
        string start = values.Distinct().Count() > 1 ? $"{{ {string.Join(", ", values)} }}" : $"{values[0]}";
        return $"{TypeName(domain)} {NameOf(holder)}{Length(holder)} = {start}; /* {Remark(domain.ToString())} */";
    }

    private string[] Start(List<Piece> updates)
    {
        string Set(Variable variable, long[] start) => $"{Term(new Read(variable), variable.Domain)} = {Value(start[variable.Index], variable.Domain)}";
        string Case(long[] start) => $"    :: {string.Join("; ", constrained.OrderBy(variable => variable.Index).Select(variable => Set(variable, start)))}";
        string Pick(string place, long high) => $"    do :: {place} < {high} -> {place} = {place} + 1 :: break od;";
        return
        [
            "  atomic {",
            $"    {text.Steps([new("skip"), .. unlisted.SelectMany(array => array.Cells).Select(cell => new Piece(Set(cell, starts[0])))])};",
            .. starts.Count > 1 ? ["    if", .. starts.Select(Case), "    fi;"] : (string[])[],
            .. unconstrained.Select(variable => Pick(Place(new Read(variable)), variable.Domain.High)),
            "    started = true;",
            .. updates.Count > 0 ? [$"    {text.Steps(updates)};"] : (string[])[],
            "  };",
        ];
    }

    private string Option(Event @event)
    {
        // A guard that faults lets the step begin, so that its assertion fails.
        Expression guard = Expressions.All(@event.Guard);
        List<Piece> entry = [new(Condition(Expressions.Any(FaultOf(guard), guard))), .. Assertions(guard)], body = [];
        HashSet<object> written = [];
        foreach ((int index, Clause clause) in @event.Clauses.Index())
        {
            HashSet<object> own = [.. clause.Body.Writes().Select(Holder)];
            copies = clause.Body.Evaluates().SelectMany(Expressions.Reads).Select(Holder).Distinct()
                .Where(holder => written.Contains(holder) || (clause.IsSimultaneous && own.Contains(holder)))
                .ToDictionary(holder => holder, holder => $"old{index}_{NameOf(holder)}");
            foreach ((object holder, string copy) in copies)
            {
                Budget.Poll();
                copyDeclarations.Add($"hidden int {copy}{Length(holder)};");
                entry.AddRange(CellsOf(holder).Select(cell => new Piece($"{Place(new Read(cell), copy)} = {Place(new Read(cell), NameOf(holder))}")));
            }

            body.AddRange(Statements(clause.Body, clause));
            written.UnionWith(own);
        }

        copies = [];
        return $"  :: {text.Steps([.. entry, .. body])} /* {Remark(@event.Label)} */";

        // Each index that is picked at run time stands for a whole array here.
        object Holder(Variable variable)
        {
            Budget.Poll();
            return HolderOf(variable);
        }
    }

    private List<Piece> Statements(IEnumerable<Statement> body, Clause clause) => [.. body.SelectMany(statement => statement switch
    {
        Branch branch =>
            [.. Assertions(branch.Condition), text.Branch(Condition(branch.Condition), Statements(branch.Then, clause), Statements(branch.Else, clause))],
        Assign assign => Assignment(assign, clause),
        _ => Statements(((ChannelStatement)statement).Expansion, clause),
    })];

    private IEnumerable<Piece> Assertions(params Expression[] evaluated) =>
        evaluated.Select(FaultOf).Where(fault => fault != Expressions.False).Select(fault => new Piece($"assert({Condition(Expressions.Not(fault))})"));

    private List<Piece> Assignment(Assign assign, Clause clause)
    {
        if (assign.Target is Faulty || assign.Value is Faulty)
        {
            return [new("assert(false)")];
        }

        Domain domain = ExpressionText.TypeOf(assign.Target)!;
        object holder = HolderOf(assign.Target);
        string value = Term(assign.Value, domain);
        bool fits = new Interval(domain.Low, domain.High).Contains(new Bounds().Estimate(assign.Value).Values);
        return
        [
            .. Assertions(assign.Target, assign.Value),
            .. fits ? (Piece[])[] : [new($"assert({Value(domain.Low, null)} <= {value} && {value} <= {Value(domain.High, null)})")],
            new($"{Place(assign.Target, NameOf(holder))} = {value}"),
            .. copies.ContainsKey(holder) && !clause.IsSimultaneous ? [new($"{Place(assign.Target)} = {value}")] : (Piece[])[],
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
            Expression rows = Expressions.Binary(BinaryOperator.Multiply, offset, new Constant(dimension.Size));
            offset = Expressions.Sum([rows, index, new Constant(-dimension.Low)]);
        }

        return $"{name}[{Term(offset, null)}]";
    }

    /// <summary>What is declared in Promela: the variable itself, or its array.</summary>
    private object HolderOf(Variable variable) => cells.TryGetValue(variable, out var cell) ? cell.Array : variable;

    private object HolderOf(Expression place) => place is Element element ? element.Array : HolderOf(((Read)place).Variable);

    private string NameOf(object holder) => Identifier(holder, "v", holder is VariableArray array ? array.Name : ((Variable)holder).Name);

    private static ValueList<Variable> CellsOf(object holder) => holder is VariableArray array ? array.Cells : [(Variable)holder];

    private static string Length(object holder) => holder is VariableArray array ? $"[{array.Cells.Count}]" : "";
}
