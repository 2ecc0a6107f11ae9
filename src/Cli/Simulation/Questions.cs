namespace ExplicitCheck.Cli;

/// <summary>What the simulator can say about a state without leaving it.</summary>
internal sealed class Questions(Job job, LoadedModel loaded, Screen screen)
{
    private const int MostValuesListed = 8;
    private const string NoPast = "the simulator evaluates a formula in a state, and not on the run so far; 'check' takes 'fired' and the past operators";

    private Model Model => job.Model;

    /// <summary>An action goes by its label, its caption, or its name without the indices.</summary>
    public static bool IsCalled(Model model, Event @event, string text) =>
        Squeezed(@event.Label) == Squeezed(text) || Squeezed(model.CaptionOf(@event.Label)) == Squeezed(text)
        || @event.Label.StartsWith(text + "[", StringComparison.Ordinal);

    public void Why(string action, long[] state)
    {
        List<Event> events = [.. Model.Events.Where(@event => action.Length == 0 ? !Interpreter.IsEnabled(@event, state) : IsCalled(Model, @event, action))];
        if (events.Count == 0)
        {
            screen.WriteLine(action.Length == 0
                ? "No action is blocked."
                : throw new UsageException($"there is no action '{action}'{NearNames.Hint(action, Model.Events.Select(@event => @event.Label))}"));
        }

        foreach ((string label, string answer) in events
            .Select(@event => (@event.Label + @event.Remark,
                Interpreter.IsEnabled(@event, state) ? "enabled" : string.Join("; ", Blockage.Of(@event, state)))).Distinct())
        {
            screen.WriteWrapped(new Line($"  {Model.CaptionOf(label)}: ", Palette.Strong), new Line().AddWords(answer));
        }
    }

    public void Knows(string name, long[] state)
    {
        Agent agent = Model.Agents.FirstOrDefault(agent => Squeezed(agent.Name) == Squeezed(name))
            ?? throw new UsageException($"'knows' takes an agent: {string.Join(", ", Model.Agents)}");
        AgentView view = AgentView.Of(job, agent, state);
        var traces = new TraceText(screen, showsAll: false);
        void Row(string label, IReadOnlyList<VariableValue> values) =>
            screen.WriteList(new Line($"  {label,-10}", Palette.Faint), values.Count > 0 ? traces.Values(values) : new Line("nothing"));

        screen.WriteLine(view.States == 1
            ? $"No other reachable state looks like this one to {agent}." : $"{Figures.Count(view.States)} reachable states look the same to {agent}.");
        Row("sees", Traces.Sight(Model, state, [agent]));

        // Of a set or an unordered channel that is not known in full, the members are sorted into sure and possible ones.
        bool IsSure(Variable variable) => !view.Values.TryGetValue(variable, out SortedSet<long>? values) || values.Count == 1;
        Collection[] partial = [.. Model.Collections.Where(whole => !whole.Cells.All(IsSure))];
        long Least(Variable cell) => view.Values.GetValueOrDefault(cell)?.Min ?? state[cell.Index];
        IEnumerable<VariableValue> Members(string words, Func<Variable, long> count) =>
            from whole in partial
            let members = whole.Cells.SelectMany(cell => Enumerable.Repeat(whole.MemberOf(cell), (int)count(cell))).ToArray()
            where members.Length > 0
            select new VariableValue(whole.Name, $"{words} {{{string.Join(", ", members)}}}");

        Variable[] others = [.. view.Values.Keys.Where(variable => !partial.Contains(variable.Collection))];
        Row("deduces", Traces.State(Model, state, ValueText.Completed(others.Where(IsSure), mostCells: 0)).With(Members("at least", Least)));
        Row("unsure of",
        [
            .. others.Where(variable => !IsSure(variable)).Select(variable => new VariableValue(variable.Name, Either(variable.Domain, view.Values[variable]))),
            .. Members("perhaps with", cell => IsSure(cell) ? 0 : view.Values[cell].Max - Least(cell)),
        ]);
    }

    /// <summary>Shows the variables that the names stand for: each a variable, an array, a channel, an agent or a family of agents.</summary>
    public void Show(string names, long[] state)
    {
        string whole = Squeezed(names);
        string[] parts = Named(whole).Any() ? [whole] : names.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (Array.Find(parts, part => !Named(part).Any()) is string unknown)
        {
            IEnumerable<string> known = Model.Variables.Select(NameOf).Concat(Model.Agents.Select(agent => agent.Name));
            throw new UsageException($"there is no variable or agent '{unknown}'{NearNames.Hint(unknown, known)}");
        }

        new TraceText(screen, showsAll: true).WriteState(new Line("  "), Traces.State(Model, state, [.. parts.SelectMany(Named).Distinct()]), []);

        IEnumerable<Variable> Named(string name) => Model.Variables.Where(variable => Squeezed(Model.CaptionOf(variable.Name)) == name
            || (Squeezed(NameOf(variable)) is var own && own.StartsWith(name, StringComparison.Ordinal) && (own == name || own[name.Length] is '.' or '[')));
    }

    public void Evaluate(string text, long[] state)
    {
        if (Model.Channels.FirstOrDefault(channel => Squeezed(channel.Name) == Squeezed(text)) is Channel queue)
        {
            screen.WriteLine(Valuation.Readable(Traces.State(Model, state, ChannelContents.VariablesOf(queue)))[0].Value);
            return;
        }

        if (Model.Collections.FirstOrDefault(whole => whole.Capacity is not null && Squeezed(whole.Name) == Squeezed(text)) is Collection unordered)
        {
            screen.WriteLine(Traces.Values(unordered.Cells, state)[0].Value);
            return;
        }

        if (loaded.File.ReadValue(text) is { } value)
        {
            screen.WriteLine(value.Parts.Any(Expressions.HasPast)
                ? throw new UsageException(NoPast)
                : value.Format(part => Interpreter.Evaluate(part, state)));
            return;
        }

        Spec spec = loaded.File.ReadFormula("formula", text);
        spec = Model.Variables.Any(variable => variable.Bound == BoundKind.Guessed) ? new Rebinding(Model.Variables).Of(spec) : spec;
        if (SpecProfile.Of(spec).HasPast)
        {
            throw new UsageException(NoPast);
        }

        if (spec.Formula is Atom atom)
        {
            screen.WriteLine(Domain.Boolean.Format(Interpreter.Evaluate(atom.Condition, state)));
            return;
        }

        // The knowledge of no agents ranges over all reachable states, whatever the fairness.
        var here = new Atom(Expressions.All(Model.Variables.Select(variable => Expressions.Is(variable, state[variable.Index]))));
        var claim = new Knowledge(KnowledgeKind.Distributed, [], Formulas.Implies(here, spec.Formula));
        RunResult run = Checks.Aside(job, [claim])[0];
        screen.WriteLine(run.Verdict switch { Verdict.Holds => "true", Verdict.Fails => "false", _ => $"unknown: {run.Reason}" });
    }

    private static string NameOf(Variable variable) => variable.Collection?.Name ?? variable.Name;

    private static string Squeezed(string text) => text.Replace(" ", "");

    private static string Either(Domain domain, SortedSet<long> values) => values.Count <= MostValuesListed
        ? string.Join(" or ", values.Select(domain.Format))
        : $"one of {Figures.Count(values.Count)} from {domain.Format(values.Min)} to {domain.Format(values.Max)}";
}
