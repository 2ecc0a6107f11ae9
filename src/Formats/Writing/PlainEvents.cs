namespace ExplicitCheck.Formats;

/// <summary>Spells out the choices of synchronous events, which neither Promela nor SMV can test for enabledness.</summary>
internal static class PlainEvents
{
    private const int MostEvents = 20_000;
    private const int MostTries = 50 * MostEvents;

    /// <summary>Events without choices that take the same steps. Each keeps the index of the event that it comes from.</summary>
    public static List<Event> Of(Model model, Budget budget)
    {
        List<Event> plain = [];
        int tries = 0;
        foreach (Event @event in model.Events)
        {
            Expand(@event, @event.Clauses, []);
        }

        return plain;

        void Expand(Event @event, ValueList<Clause> clauses, ValueList<long> made)
        {
            budget.Poll();
            if (plain.Count > MostEvents || ++tries > MostTries)
            {
                throw new InputException(model.Position.Error($"the model has more than {MostEvents} events or joint actions, too many to export"));
            }

            if (made.Count == @event.Choices.Count)
            {
                plain.Add(new Event(@event.Index, new Step(@event, made).Label, clauses));
                return;
            }

            Choice choice = @event.Choices[made.Count];
            for (long value = choice.Domain.Low; value <= choice.Domain.High; value++)
            {
                budget.Poll();
                var binding = new Binding(choice, new Constant(value));
                ValueList<Clause> bound = [.. clauses.Select(binding.Apply)];
                if (!bound.Any(clause => clause.Guard.Contains(Expressions.False)))
                {
                    Expand(@event, bound, [.. made, value]);
                }
            }
        }
    }

    private sealed record Binding(Choice Choice, Constant Value)
    {
        public Clause Apply(Clause clause) =>
            clause with { Guard = [.. Expressions.All(clause.Guard.Select(Apply)).Conjuncts()], Body = Apply(clause.Body) };

        private Expression Apply(Expression expression) => expression is Chosen chosen && chosen.Choice == Choice ? Value : expression.MapChildren(Apply);

        private ValueList<Statement> Apply(IEnumerable<Statement> body) => [.. body.SelectMany(IEnumerable<Statement> (statement) => statement switch
        {
            Assign assign => [assign with { Target = Apply(assign.Target), Value = Apply(assign.Value) }],
            Branch branch => Apply(branch.Condition) switch
            {
                Constant decided => Apply(decided.Value != 0 ? branch.Then : branch.Else),
                var condition => [new Branch(condition, Apply(branch.Then), Apply(branch.Else))],
            },
            _ => Apply(((ChannelStatement)statement).Expansion),
        })];
    }
}
