namespace ExplicitCheck.Symbolic;

/// <summary>Slots whose values depend on each other, and so should lie close together.</summary>
/// <param name="Members">In ascending order.</param>
internal sealed record Tie(int[] Members, double Weight);

/// <summary>Reads from a model's text which slots work together.</summary>
internal sealed class Interactions
{
    /// <summary>From this size on, a tie may be one of a family that read nearly the same.</summary>
    private const int LargeTie = 6;

    private const int FamilySample = 24;

    /// <summary>Two numbers of more bits than this, one above the other, cost too much to compare or add.</summary>
    private const int NarrowBits = 5;

    private readonly Slots slots;
    private readonly Dictionary<Expression, int[]> scanned = [];
    private readonly Dictionary<ValueList<int>, double> weights = [];

    public Interactions(Model model, Slots slots, Budget budget)
    {
        this.slots = slots;
        foreach (Event @event in model.Events)
        {
            budget.Poll();
            Read(@event);
        }

        Dynamic = Distinguish(weights);
        weights.Clear();
        foreach (Expression condition in model.InitialConditions.SelectMany(Expressions.Conjuncts))
        {
            Add(Scan(condition), 0.25);
        }

        foreach (HashSet<int> read in model.Watched.Distinct().Select(Scan))
        {
            NoteWide(read);
            Add(read, 0.25);
        }

        foreach (IGrouping<int?, int> owned in Enumerable.Range(0, slots.Count).GroupBy(slots.OwnerOf).Where(group => group.Key is not null))
        {
            Add(owned, 0.5);
        }

        Static = Distinguish(weights);
    }

    /// <summary>From the events.</summary>
    public List<Tie> Dynamic { get; }

    /// <summary>From the initial conditions, from what is observed, and from who owns what.</summary>
    public List<Tie> Static { get; }

    /// <summary>Wide numbers that meet in one comparison or assignment.</summary>
    public List<int[]> Wide { get; } = [];

    /// <summary>For each array that is read at a computed index, the slots that the index reads.</summary>
    public Dictionary<VariableArray, HashSet<int>> Selectors { get; } = [];

    private void Read(Event @event)
    {
        HashSet<int> whole = [];
        foreach (Clause clause in @event.Clauses)
        {
            HashSet<int> touched = [];
            foreach (Expression conjunct in clause.Guard.SelectMany(Expressions.Conjuncts))
            {
                // A test of most of the state would hide which few slots the event is about.
                int[] read = scanned.Remember(conjunct, () => Add(Scan(conjunct), 1));
                touched.UnionWith(read.Length >= Math.Max(2 * LargeTie, slots.CodedCount / 2) ? [] : read);
            }

            Read(clause.Body, [], touched);
            whole.UnionWith(@event.Choices.Count == 0 && @event.Clauses.Count > 1 ? Add(touched, 1) : touched);
        }

        if (@event.Choices.Count == 0)
        {
            Add(whole, 1);
        }
    }

    private void Read(IEnumerable<Statement> body, HashSet<int> control, HashSet<int> touched)
    {
        foreach (Statement statement in body)
        {
            switch (statement)
            {
                case Branch branch:
                    HashSet<int> inner = [.. control, .. Scan(branch.Condition)];
                    Read(branch.Then.Concat(branch.Else), inner, touched);
                    break;
                case ChannelStatement step:
                    Read(step.Expansion, control, touched);
                    break;
                case Assign assign:
                    HashSet<int> flow = [.. Scan(assign.Target), .. Scan(assign.Value)];
                    NoteWide(flow);
                    touched.UnionWith(Add(flow.Union(control), 1));
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }
    }

    /// <summary>The slots that an expression reads. Each comparison in it ties its own.</summary>
    private HashSet<int> Scan(Expression expression)
    {
        HashSet<int> read = expression switch
        {
            Read plain => [plain.Variable.Index],
            Chosen chosen => [slots.Of(chosen.Choice)],
            _ => [],
        };
        foreach (Expression operand in expression.Children)
        {
            read.UnionWith(Scan(operand));
        }

        if (expression is Element element)
        {
            Selectors.Remember(element.Array, () => []).UnionWith(read);
            read.UnionWith(element.Array.Cells.Select(cell => cell.Index));
        }
        else if (expression is Binary { IsComparison: true } && read.Count > 1)
        {
            NoteWide(read);
            Add(read, 1);
        }

        return read;
    }

    private void NoteWide(HashSet<int> together)
    {
        if (together.Count > 1 && together.Where(slot => slots.DomainOf(slot).Bits > NarrowBits).ToArray() is { Length: > 1 } wide)
        {
            Wide.Add(wide);
        }
    }

    private int[] Add(IEnumerable<int> members, double weight)
    {
        int[] sorted = [.. members.Where(slot => slots.DomainOf(slot).Bits > 0)];
        if (sorted.Length > 1)
        {
            Array.Sort(sorted);

            // Saying a thing twice makes no diagram wider, so repeats do not add up.
            var key = new ValueList<int>(sorted);
            weights[key] = Math.Max(weight, weights.GetValueOrDefault(key));
        }

        return sorted;
    }

    /// <summary>
    /// Where many large ties share most of their members, as when each agent reads all the others, the shared part says nothing
    /// about who belongs where. What does is how each differs from it: by what it adds, and by what it leaves out.
    /// </summary>
    private static List<Tie> Distinguish(Dictionary<ValueList<int>, double> weights)
    {
        List<Tie> ties = [.. weights.Select(pair => new Tie([.. pair.Key], pair.Value))];
        ILookup<int, Tie> largeWith = ties.Where(tie => tie.Members.Length >= LargeTie)
            .SelectMany(tie => tie.Members, (tie, slot) => (Tie: tie, Slot: slot)).ToLookup(member => member.Slot, member => member.Tie);
        return [.. ties.SelectMany(tie => tie.Members.Length < LargeTie ? [tie] : Split(tie))];

        Tie[] Split(Tie tie)
        {
            HashSet<int> own = [.. tie.Members];
            IEnumerable<Tie> candidates = tie.Members.Select(slot => largeWith[slot]).OrderBy(Enumerable.Count).ElementAt(own.Count / 2);
            Tie[] family =
                [.. candidates.Take(FamilySample).Where(other => 4 * other.Members.Count(own.Contains) >= 3 * Math.Max(own.Count, other.Members.Length))];
            if (family.Length < 4)
            {
                return [tie];
            }

            int[] shared = [.. family.SelectMany(other => other.Members).CountBy(slot => slot).Where(pair => 2 * pair.Value > family.Length)
                .Select(pair => pair.Key).Order()];
            own.SymmetricExceptWith(shared);
            return [new Tie([.. own.Order()], tie.Weight), new Tie(shared, tie.Weight / candidates.Count())];
        }
    }
}
