namespace ExplicitCheck.Formats.Iis;

// What the names of worlds, labels, BEL, DES and INT mean.
internal sealed partial class FileElaborator
{
    /// <summary>The world whose text is being read. There <c>world</c> is a constant, and labels are its own.</summary>
    public AgentInstance? World { get; set; }

    public override Formula Spec(ExpressionSyntax syntax)
    {
        Formula formula = base.Spec(syntax);
        return Symbols.Worlds is { Actual: long actual } worlds
            ? Formulas.Implies(new Atom(worlds.IsCurrent(actual)), formula) with { Text = formula.Text }
            : formula;
    }

    /// <summary>Whether a world carries a label in its present state. It carries none that it does not declare.</summary>
    public Expression LabelIn(AgentInstance world, string label, TextSpan use)
    {
        Spend(1 + (world.Syntax.Members.Count / 16), use);
        AgentInstance? outer = World;
        World = world;
        Expression value = world.Syntax.Members.OfType<LabelSyntax>().FirstOrDefault(member => member.Name.Text == label) is { } declared
            ? Condition(declared.Condition, world.Scope)
            : Expressions.False;
        World = outer;
        return value;
    }

    private Term WorldValue(WorldSymbol symbol, Segment segment)
    {
        WorldSystem worlds = Symbols.Worlds!;
        if (symbol.Worlds is { } family)
        {
            return HasIndices(segment, family.Syntax.Binders.Count) ? WorldLiteral(segment, worlds) : Term.Unknown;
        }

        if (!HasIndices(segment, 0))
        {
            return Term.Unknown;
        }

        if (World is not null && !symbol.IsLabel)
        {
            return new LiteralTerm(World.Name);
        }

        return !ExistsYet(segment) ? Term.Unknown
            : !symbol.IsLabel ? new ValueTerm(new Read(worlds.Current!), worlds.Current!.Domain)
            : Term.Truth(World is not null ? LabelIn(World, segment.Text, segment.Span)
                : Expressions.Any(worlds.All.Select((world, i) => Expressions.All(worlds.IsCurrent(i), LabelIn(world.Instance, segment.Text, segment.Span)))));
    }

    private Term WorldLiteral(Segment segment, WorldSystem worlds)
    {
        long?[] indices = [.. segment.Indices.Select(index => Constant(index, segment.IndexScope, Term.Integer, "the index of a world"))];
        if (indices.Contains(null))
        {
            return Term.Unknown;
        }

        string name = Naming.Of(segment.Name) + Naming.Indices([.. indices.OfType<long>()]);
        if (worlds.Current is { } current && NumberOf(name, current.Domain) < 0)
        {
            ErrorIfLive(segment.Span, $"there is no world {name}");
            return Term.Unknown;
        }

        return new LiteralTerm(name);
    }

    /// <summary>
    /// The states that differ from this one only in the current world are the same time point in the other worlds that have it.
    /// So <c>BEL f</c> is <c>K(belief, seen -> f)</c>, once for each set of worlds that see alike.
    /// </summary>
    private Term AttitudeOperator(string name, CallSyntax call, Scope scope)
    {
        long before = Steps;
        Formula operand = FormulaOf(call.Children[0], scope).AsStateFormula();
        long size = Steps - before;
        if (!IsInSpec)
        {
            return Modal(call.Name.Span, call.Name.Text, operand);
        }

        if (Symbols.Worlds?.Attitudes.GetValueOrDefault(name) is not Attitude attitude)
        {
            return Symbols.File.SkippedNames.Contains(name)
                || (Symbols.Worlds is null && Symbols.Agents.GetValueOrDefault(name) is AgentSymbol { Syntax.IsAgent: false })
                ? Term.Unknown
                : Error(call.Name.Span, $"'{call.Name.Text}' needs worlds and a declaration '{name} {{ ... }}'");
        }

        List<Formula> parts = [];
        foreach (Outlook outlook in attitude.Outlooks)
        {
            Spend((parts.Count > 0 ? size : 0) + outlook.From.Descendants().Count() + outlook.Seen.Descendants().Count(), call.Span);
            Formula body = Formulas.Implies(new Atom(outlook.Seen) { Text = $"`seen by {name}`" }, operand);
            parts.Add(Formulas.Implies(new Atom(outlook.From), Formulas.Knows(attitude.Observer, body) with { Text = Quote(call, scope) }));
        }

        return new FormulaTerm(Formulas.And(parts));
    }
}
