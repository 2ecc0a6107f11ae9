namespace ExplicitCheck.Formats.Smv;

/// <summary>A model for NuSMV and nuXmv. An input picks the event, so the states are the model's own; step 0 repeats a deadlock.</summary>
internal sealed class SmvWriter(Model model, Budget budget) : Dialect(model, budget)
{
    private readonly List<string> intermediates = [];

    public static Translation Of(Model model, Budget budget) => new SmvWriter(model, budget).Write();

    protected override string Symbol(string ours) => ours switch
    {
        "true" => "TRUE",
        "false" => "FALSE",
        "&&" => "&",
        "||" => "|",
        "==" => "=",
        "%" => "mod",
        _ => ours,
    };

    protected override string Choose(string condition, string then, string otherwise) => $"({condition} ? {then} : {otherwise})";

    /// <summary>NuSMV evaluates every case in every state, and aborts on a zero that a guard elsewhere rules out.</summary>
    protected override string Divisor(Expression divisor)
    {
        string text = Term(divisor, null);
        if (divisor is Constant { Value: not 0 })
        {
            return text;
        }

        string name = divisor is Read or Constant ? text : $"divisor_{intermediates.Count + 1}";
        intermediates.AddRange(name == text ? [] : [$"  {name} := {text};"]);
        return $"case {name} != 0 : {name}; TRUE : 1; esac";
    }

    protected override string Place(Expression place)
    {
        if (place is not Element element)
        {
            return NameOf(((Read)place).Variable);
        }

        Expression[] indices = [.. element.Indices];
        IEnumerable<string> cases = element.Array.Cells.SkipLast(1)
            .Select((cell, offset) => $"{Condition(Terms.Picks(element.Array, indices, offset))} : {NameOf(cell)}; ");
        return $"case {string.Concat(cases)}TRUE : {NameOf(element.Array.Cells[^1])}; esac";
    }

    private string NameOf(Variable variable) => Identifier(variable, "v", variable.Name);

    private Translation Write()
    {
        List<ParallelAssignment> steps = [.. Events.Select(@event => new ParallelAssignment(@event, Define, FaultOf, Budget))];
        Expression fault = Expressions.Any(Events.Zip(steps, (@event, step) =>
            Expressions.Any(FaultOf(Expressions.All(@event.Guard)), Expressions.All([.. @event.Guard, step.Fault])))
            .Concat(Model.WatchedForFaults().Select(FaultOf)));
        ILookup<Variable, (int Number, Expression Value)> writes = steps.Index()
            .SelectMany(step => step.Item.Values, (step, write) => (step.Index, write.Key, write.Value))
            .ToLookup(write => write.Key, write => (write.Index + 1, write.Value));
        string[] body =
        [
            .. Events.Select((@event, i) => $"  enabled_{i + 1} := {Condition(Expressions.All(@event.Guard))}; -- {Remark(@event.Label)}"),
            $"  deadlock := !{AnyOf(Events.Select((_, i) => $"enabled_{i + 1}"))};",
            "",
            .. Model.Variables.Where(variable => variable.Initial is not null).Select(variable => Expressions.Is(variable, variable.Initial!.Value))
                .Concat(Model.InitialConditions).Select(condition => $"INIT {Condition(condition)}"),
            "",
            $"TRANS case step = 0 : deadlock; {string.Concat(Events.Select((_, i) => $"step = {i + 1} : enabled_{i + 1}; "))}esac",
            .. Model.Variables.Select(variable => Update(variable, writes[variable])),
            .. Fairness(),
            .. fault == Expressions.False ? (string[])[] : ["", "-- No step meets a model fault.", $"INVARSPEC NAME in_range := !{Condition(fault)}"],
            .. Specs(text => $"-- {text}", Claim),
        ];
        string[] lines =
        [
            "-- Written by ExplicitCheck. To check its specs and count its states: NuSMV -r FILE",
            "MODULE main",
            $"IVAR step : 0..{Events.Count};",
            .. Model.Variables.Select(Declaration),
            "",
            "DEFINE",
            .. Literals.Select(literal => $"  {literal.Key} := {literal.Value};"),
            .. intermediates,
            .. body,
        ];
        return new Translation(string.Join('\n', lines) + '\n', LeftOut);
    }

    private Variable Define(Expression value, Domain type)
    {
        var named = new Variable(Model.Variables.Count + intermediates.Count, $"value {intermediates.Count + 1}", type);
        intermediates.Add($"  {NameOf(named)} := {Term(value, type)};");
        return named;
    }

    private string Declaration(Variable variable)
    {
        Domain domain = variable.Domain;
        RequireSmall(new Interval(domain.Low, domain.High), variable.Position, variable);
        string type = domain.Kind == DomainKind.Boolean ? "boolean" : $"{domain.Low}..{domain.High}";
        return $"VAR {NameOf(variable)} : {type}; -- {Remark($"{variable} : {domain}")}";
    }

    private string Update(Variable variable, IEnumerable<(int Number, Expression Value)> writes)
    {
        IEnumerable<string> cases = writes.Select(write => $"step = {write.Number} : {Term(write.Value, variable.Domain)}; ");
        return $"TRANS next({NameOf(variable)}) = case {string.Concat(cases)}TRUE : {NameOf(variable)}; esac";
    }

    private IEnumerable<string> Fairness()
    {
        foreach (Formula condition in Model.Fairness.Justice.Where(IsProposition))
        {
            yield return $"JUSTICE {Path(condition)}";
        }

        foreach (FairGroup group in Model.Fairness.Groups)
        {
            Budget.Poll();
            HashSet<int> members = [.. group.Events.Select(@event => @event.Index)];
            int[] numbers = [.. Enumerable.Range(1, Events.Count).Where(number => members.Contains(Events[number - 1].Index))];
            string enabled = AnyOf(numbers.Select(number => $"enabled_{number}")), fires = AnyOf(numbers.Select(number => $"(step = {number})"));
            yield return $"{(group.IsStrong ? $"COMPASSION ({enabled}, {fires})" : $"JUSTICE (!{enabled} | {fires})")} -- {Remark(group.Name)}";
        }
    }

    private static bool IsProposition(Formula formula) => formula.Descendants().All(part => part is Atom or Deadlock || part.IsConnective());

    private string AnyOf(IEnumerable<string> conditions) => Join("||", conditions.DefaultIfEmpty("FALSE"));

    private string Claim(Spec spec)
    {
        string name = $"NAME {Identifier(spec, "spec", spec.Name)} :=";
        if (!Model.Fairness.Justice.All(IsProposition))
        {
            throw new InexpressibleException("a fairness condition is not a plain condition on a state");
        }

        if (spec.Formula is Quantified { IsUniversal: true } all && !all.Path.Descendants().OfType<Quantified>().Any())
        {
            return $"LTLSPEC {name} {Path(all.Path)}";
        }

        string claim = Branching(spec.Formula);
        return Model.Fairness.IsAlwaysFeasible && !Model.Fairness.Groups.Any(group => group.IsStrong)
            ? $"CTLSPEC {name} {claim}"
            : throw new InexpressibleException("SMV gives CTL another meaning under this kind of fairness");
    }

    private string Branching(Formula formula)
    {
        if (formula is not Quantified quantified)
        {
            return Connective(formula, Branching)
                ?? throw (formula.IsStateFormula() ? Beyond(formula) : new InexpressibleException("it is neither LTL nor CTL"));
        }

        (string quantifier, string dual) = quantified.IsUniversal ? ("A", "E") : ("E", "A");
        return quantified.Path switch
        {
            Next next => $"({quantifier}X {Branching(next.Operand)})",
            Until { IsEventually: true } until => $"({quantifier}F {Branching(until.Right)})",
            Release { IsAlways: true } release => $"({quantifier}G {Branching(release.Right)})",
            Until until => $"({quantifier} [{Branching(until.Left)} U {Branching(until.Right)}])",
            Release release => $"(!{dual} [!{Branching(release.Left)} U !{Branching(release.Right)}])",
            var path => Branching(path),
        };
    }
}
