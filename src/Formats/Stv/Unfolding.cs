namespace ExplicitCheck.Formats.Stv;

/// <summary>
/// One agent run alone, as if its partners were always ready. That reaches every local state which the whole system can,
/// so it gives the ranges that the format does not declare.
/// </summary>
internal sealed class Unfolding
{
    private const long Absent = long.MinValue;

    private readonly AgentSyntax agent;
    private readonly List<Diagnostic> warnings;
    private readonly Dictionary<string, Variable> slots = [];
    private readonly Dictionary<string, int> locations = [];
    private readonly HashSet<string> warned = [];
    private readonly bool[] isPersistent;
    private readonly Usage[] usages;
    private readonly Rule[] rules;
    private readonly long[] start;

    public Unfolding(AgentSyntax agent, UnfoldingLimit limit, List<Diagnostic> warnings)
    {
        (this.agent, this.warnings) = (agent, warnings);
        Names = [.. agent.Persistent.Concat(agent.Initial.Concat(agent.Rules.SelectMany(rule => rule.Updates)).Select(update => update.Name))
            .DistinctBy(name => name.Text)];
        InputLimits.Require(Names.Count, InputLimits.Variables, "variables", agent.Name.Position);
        foreach (Lexeme name in Names)
        {
            slots.Add(name.Text, new Variable(slots.Count, name.Text, Domain.Range(int.MinValue, int.MaxValue) with { Absent = Absent }));
        }

        isPersistent = new bool[Names.Count];
        foreach (Lexeme name in agent.Persistent)
        {
            isPersistent[slots[name.Text].Index] = true;
        }

        usages = new Usage[Names.Count];
        int first = LocationOf(agent.Start);
        rules = [.. agent.Rules.Select(Prepare)];
        try
        {
            start = Start(first);
            Explore(limit);
        }
        catch (FaultException fault)
        {
            throw new InputException(fault.Position.Error($"{fault.Message}, when agent {agent.Name.Text} is unfolded alone"));
        }
    }

    /// <summary>The variables, each where it is first named.</summary>
    public IReadOnlyList<Lexeme> Names { get; }

    /// <summary>The first is where the agent starts.</summary>
    public ValueList<string> Locations => [.. locations.Keys];

    /// <summary>The rules that can fire, each with the variables that it may make vanish.</summary>
    public IEnumerable<(RuleSyntax Rule, IEnumerable<int> Vanishing)> LiveRules =>
        rules.Where(rule => rule.IsLive).Select(rule => (rule.Syntax, rule.Vanishing.Except(rule.Updates.Select(update => update.Slot))));

    public int LocationOf(Lexeme name) => locations.TryAdd(name.Text, locations.Count) ? locations.Count - 1 : locations[name.Text];

    /// <summary>Absence is -1, which is what it reads as, unless the variable can really hold -1.</summary>
    public Domain DomainOf(int slot)
    {
        Usage usage = usages[slot];
        if (!usage.CanBeAbsent)
        {
            return Domain.Range(usage.Values!.Value.Low, usage.Values.Value.High);
        }

        long absent = usage.CanBeMinusOne ? usage.Values!.Value.Low - 1 : StvTerms.Missing;
        Interval values = new Interval(absent, absent).Hull(usage.Values ?? new(absent, absent));
        return Domain.Range(values.Low, values.High) with { Absent = absent };
    }

    public long InitialValueOf(int slot) => start[slot] == Absent ? DomainOf(slot).Absent!.Value : start[slot];

    private Rule Prepare(RuleSyntax rule)
    {
        List<(int, Lexeme)> guardReads = [], updateReads = [];
        Expression guard = rule.Guard is null ? Expressions.True : Terms(guardReads).Condition(rule.Guard);
        return new(rule, LocationOf(rule.Source), guard, guardReads, LocationOf(rule.Target), Prepare(rule.Updates, updateReads), updateReads);
    }

    private SlotUpdate[] Prepare(IEnumerable<Update> updates, List<(int, Lexeme)> reads) =>
        [.. updates.Select(update => new SlotUpdate(slots[update.Name.Text].Index, Terms(reads).Number(update.Value), update.Name))];

    private StvTerms Terms(List<(int, Lexeme)> reads) => new(name => Read(name, reads))
    {
        OnEpistemic = term => warnings.Add(term.Head.Position.Warning("in a guard, &K and &H are always true, as in STV")),
    };

    private Expression Read(Lexeme name, List<(int, Lexeme)> reads)
    {
        if (slots.TryGetValue(name.Text, out Variable? slot))
        {
            reads.Add((slot.Index, name));
            return StvTerms.ValueOf(slot);
        }

        if (warned.Add(name.Text))
        {
            warnings.Add(name.Position.Warning(
                $"agent {agent.Name.Text} has no variable '{name.Text}', so this reads -1: an STV agent sees only its own variables"));
        }

        return new Constant(StvTerms.Missing);
    }

    /// <summary>A local state is the value of each variable, and then the location.</summary>
    private long[] Start(int location)
    {
        long[] empty = [.. Names.Select(_ => Absent), location], state = [.. isPersistent.Select(stays => stays ? 0 : Absent), location];
        List<(int, Lexeme)> reads = [];
        Apply(Prepare(agent.Initial, reads), empty, state);
        WarnOfAbsent(reads, empty);
        return state;
    }

    private void Explore(UnfoldingLimit limit)
    {
        ILookup<long, Rule> rulesAt = rules.ToLookup(rule => (long)rule.Source);
        HashSet<ValueList<long>> seen = [new(start)];
        var pending = new Queue<long[]>([start]);
        while (pending.TryDequeue(out long[]? state))
        {
            Record(state);
            foreach (Rule rule in rulesAt[state[^1]])
            {
                limit.Spend(rule.Cost + state.Length, agent.Name);
                WarnOfAbsent(rule.GuardReads, state);
                if (Interpreter.Holds(rule.Guard, state) && Fire(rule, state) is var next && seen.Add(new(next)))
                {
                    UnfoldingLimit.RequireRoom(seen.Count, next.Length, agent.Name);
                    pending.Enqueue(next);
                }
            }
        }
    }

    private long[] Fire(Rule rule, long[] state)
    {
        rule.IsLive = true;
        WarnOfAbsent(rule.UpdateReads, state);
        long[] next = [.. state];
        next[^1] = rule.Target;
        for (int slot = 0; slot < isPersistent.Length; slot++)
        {
            if (!isPersistent[slot] && state[slot] != Absent)
            {
                next[slot] = Absent;
                rule.Vanishing.Add(slot);
            }
        }

        Apply(rule.Updates, state, next);
        return next;
    }

    private static void Apply(SlotUpdate[] updates, long[] state, long[] next)
    {
        foreach (var (slot, expression, name) in updates)
        {
            long value = Interpreter.Evaluate(expression, state);
            next[slot] = value == (int)value ? value : throw new FaultException(name.Position, $"the value {value} of {name.Text} does not fit in 32 bits");
        }
    }

    private void Record(long[] state)
    {
        for (int slot = 0; slot < usages.Length; slot++)
        {
            ref Usage usage = ref usages[slot];
            var value = new Interval(state[slot], state[slot]);
            usage = state[slot] == Absent
                ? usage with { CanBeAbsent = true }
                : usage with { Values = value.Hull(usage.Values ?? value), CanBeMinusOne = usage.CanBeMinusOne || state[slot] == StvTerms.Missing };
        }
    }

    private void WarnOfAbsent(List<(int Slot, Lexeme Name)> reads, long[] state)
    {
        foreach (var (slot, name) in reads)
        {
            if (state[slot] == Absent && warned.Add(name.Text))
            {
                warnings.Add(name.Position.Warning(
                    $"'{name.Text}' may have no value here, and then reads -1: only PERSISTENT variables outlive a step of {agent.Name.Text}"));
            }
        }
    }

    private readonly record struct Usage(Interval? Values, bool CanBeAbsent, bool CanBeMinusOne);

    private sealed record SlotUpdate(int Slot, Expression Value, Lexeme Name);

    private sealed record Rule(
        RuleSyntax Syntax, int Source, Expression Guard, List<(int, Lexeme)> GuardReads, int Target, SlotUpdate[] Updates, List<(int, Lexeme)> UpdateReads)
    {
        public int Cost { get; } = Guard.Descendants().Count() + Updates.Sum(update => update.Value.Descendants().Count());

        public bool IsLive { get; set; }

        public HashSet<int> Vanishing { get; } = [];
    }
}

/// <summary>The work that the unfoldings of one file may take together, so that an agent without bounds is refused quickly.</summary>
internal sealed class UnfoldingLimit
{
    public const int LocalStates = 1_000_000;

    private const long StoredValues = 16_000_000;
    private const long Operations = 200_000_000;

    private long spent;

    public static void RequireRoom(int states, int width, Lexeme agent) => Require(states <= LocalStates && (long)states * width <= StoredValues, agent);

    public void Spend(int operations, Lexeme agent) => Require((spent += operations) <= Operations, agent);

    private static void Require(bool isWithin, Lexeme agent)
    {
        if (!isWithin)
        {
            throw agent.Refusal($"agent {agent.Text} has too many local states when it is unfolded alone; its own guards must bound each of its variables");
        }
    }
}
