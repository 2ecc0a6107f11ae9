namespace ExplicitCheck.Formats.Puma;

/// <summary>Makes an event of each rule for each combination of the picks that it uses.</summary>
internal sealed class RuleExpansion(Translator translator, ValueList<Variable> variables, List<Diagnostic> warnings)
{
    private readonly List<Event> events = [];

    public ValueList<Event> Expand(PuzzleSyntax puzzle, Storage storage)
    {
        InputLimits.Require(puzzle.Picks.Count, InputLimits.Nesting, "references", puzzle.Picks.LastOrDefault()?.Name.Position ?? default);
        foreach (PickSyntax pick in puzzle.Picks)
        {
            // This checks each pick once, whether or not a rule uses it.
            long sample = Ranges(pick)[0].Low;
            if (storage.Places.ContainsKey(pick.Name.Text) || !translator.References.TryAdd(pick.Name.Text, sample))
            {
                throw pick.Name.Refusal($"the name {pick.Name} is already taken");
            }
        }

        foreach ((int index, RuleSyntax rule) in puzzle.Rules.Index())
        {
            int before = events.Count;
            translator.References.Clear();
            translator.Spend(rule.PicksBefore, rule.Head);
            Choose($"rule{index + 1}", rule, PicksOf(rule, puzzle.Picks), 0);
            if (events.Count == before)
            {
                warnings.Add(rule.Head.Position.Warning("this rule has no instance: it always reads outside an array, or has nothing to pick"));
            }
        }

        return [.. events];
    }

    /// <summary>A pick that depends on another may be empty, so it bears on a rule that never names it.</summary>
    private static List<PickSyntax> PicksOf(RuleSyntax rule, List<PickSyntax> all)
    {
        HashSet<string> needed = [.. rule.Mentions, .. all.Take(rule.PicksBefore).SelectMany(pick => pick.Mentions)];
        return [.. all.Take(rule.PicksBefore).Where(pick => pick.Mentions.Count > 0 || needed.Contains(pick.Name.Text))];
    }

    private List<Interval> Ranges(PickSyntax pick) => pick.Items.ConvertAll(item =>
    {
        var range = new Interval(translator.Constant(item.Low, "what is picked"), translator.Constant(item.High ?? item.Low, "what is picked"));
        return range.IsEmpty && pick.Mentions.Count == 0 ? throw item.Low.Head.Refusal($"the range {range} is empty") : range;
    });

    private void Choose(string name, RuleSyntax rule, List<PickSyntax> picks, int made)
    {
        if (made == picks.Count)
        {
            translator.Spend(made, rule.Head);
            Instantiate(made == 0 ? name : $"{name}[{string.Join(",", picks.Select(pick => translator.References[pick.Name.Text]))}]", rule);
            return;
        }

        Lexeme reference = picks[made].Name;
        HashSet<long> seen = [];
        foreach (Interval range in Ranges(picks[made]).Where(range => !range.IsEmpty))
        {
            long size = long.CreateSaturating((Int128)range.High - range.Low + 1);
            InputLimits.Require(size, InputLimits.Events, "values in a range", reference.Position);
            translator.Spend(size, reference);
            foreach (long value in Enumerable.Range(0, (int)size).Select(offset => range.Low + offset).Where(seen.Add))
            {
                translator.References[reference.Text] = value;
                Choose(name, rule, picks, made + 1);
            }
        }
    }

    private void Instantiate(string label, RuleSyntax rule)
    {
        translator.OutsideRead = null;
        Expression guard = TreeLimits.Checked(translator.Condition(rule.Guard), rule.Head.Position);
        OrderedDictionary<int, Statement> body = [];
        foreach (AssignmentSyntax assignment in rule.Body)
        {
            foreach ((int cell, Expression value) in translator.Assignment(assignment))
            {
                body[cell] = new Assign(new Read(variables[cell]), value, assignment.Target.Head.Position);
            }
        }

        if (translator.OutsideRead is null)
        {
            events.Add(new Event(events.Count, label,
                [new Clause(null, [.. guard.Conjuncts()], [.. body.Values]) { IsSimultaneous = true, Position = rule.Head.Position }]));
            InputLimits.Require(events.Count, InputLimits.Events, "instances of rules", rule.Head.Position);
        }
    }
}
