namespace ExplicitCheck.Symbolic;

/// <summary>
/// The diagram variables of a model. A value is coded in binary as its distance from the lowest of its domain.
/// A state bit is a block of two variables, current and next; a bit of a choice is one variable.
/// </summary>
internal sealed class StateEncoding
{
    private readonly Model model;
    private readonly Slots slots;

    /// <summary>By slot, the (current) variable of each bit, lowest first.</summary>
    private readonly int[][] bits;

    public StateEncoding(Model model, VariableOrder order, BddManager manager)
    {
        (this.model, slots, Manager) = (model, order.Slots, manager);
        bits = [.. Enumerable.Range(0, slots.Count).Select(slot => new int[slots.DomainOf(slot).Bits])];
        foreach (int[] group in order.Groups)
        {
            for (int place = group.Max(slot => bits[slot].Length) - 1; place >= 0; place--)
            {
                foreach (int slot in group.Where(slot => place < bits[slot].Length))
                {
                    bits[slot][place] = manager.NewBlock(slots.IsChoice(slot) ? 1 : 2);
                }
            }
        }

        StateBits = [.. model.Variables.SelectMany(BitsOf)];
        StateCube = manager.Cube(StateBits);
    }

    public BddManager Manager { get; }

    /// <summary>The current variable of every state bit. The next one has the following number.</summary>
    public IReadOnlyList<int> StateBits { get; }

    public Bdd StateCube { get; }

    public int[] BitsOf(Variable variable) => bits[variable.Index];

    /// <summary>Adds the bits of a number that is no part of the state, just above some variables; at the top if there are none.</summary>
    public int[] NewBitsAbove(IEnumerable<Variable> variables, int count)
    {
        int level = variables.SelectMany(BitsOf).Select(Manager.LevelOf).DefaultIfEmpty().Min();
        return count == 0 ? [] : [.. Enumerable.Range(Manager.NewBlock(count, level), count)];
    }

    public int[] BitsOf(Choice choice) => bits[slots.Of(choice)];

    /// <summary>The values that have a code.</summary>
    public Domain WindowOf(Variable variable) => slots.DomainOf(variable.Index);

    public Word ValueOf(Variable variable) => Value(variable.Index);

    public Word ValueOf(Choice choice) => Value(slots.Of(choice));

    /// <summary>Excludes the codes that no value has.</summary>
    public Bdd IsValid(Variable variable) => IsValid(variable.Index);

    public Bdd IsValid(Choice choice) => IsValid(slots.Of(choice));

    public IEnumerable<(int Variable, bool Value)> Literals(Variable variable, long value) =>
        BitsOf(variable).Select((bit, place) => (bit, (((value - WindowOf(variable).Low) >> place) & 1) != 0));

    public IEnumerable<(int Variable, bool Value)> Literals(long[] state) => model.Variables.SelectMany(variable => Literals(variable, state[variable.Index]));

    /// <summary>The set of just this state.</summary>
    public Bdd SetOf(long[] state) => Manager.Assignment(Literals(state));

    /// <summary>One state of a set that is not empty.</summary>
    public long[] Pick(Bdd set) => Decode(Manager.Pick(set));

    /// <summary>The value of each diagram variable in a state.</summary>
    public bool[] Encode(long[] state)
    {
        bool[] assignment = new bool[Manager.VariableCount];
        for (int slot = 0; slot < state.Length; slot++)
        {
            for (int place = 0; place < bits[slot].Length; place++)
            {
                assignment[bits[slot][place]] = (((state[slot] - slots.DomainOf(slot).Low) >> place) & 1) != 0;
            }
        }

        return assignment;
    }

    public long[] Decode(bool[] assignment) => [.. model.Variables.Select(variable => Decode(variable.Index, assignment))];

    public Step DecodeStep(Event @event, bool[] assignment) => new(@event, [.. @event.Choices.Select(choice => Decode(slots.Of(choice), assignment))]);

    private long Decode(int slot, bool[] assignment)
    {
        long value = slots.DomainOf(slot).Low;
        for (int place = 0; place < bits[slot].Length; place++)
        {
            value += assignment[bits[slot][place]] ? 1L << place : 0;
        }

        return value;
    }

    private Bdd[] Code(int slot) => [.. bits[slot].Select(Manager.Variable)];

    private Word Value(int slot) => Word.FromCode(Manager, Code(slot), slots.DomainOf(slot).Low, slots.DomainOf(slot).High);

    private Bdd IsValid(int slot) =>
        Word.FromCode(Manager, Code(slot), 0, (1L << bits[slot].Length) - 1).IsLessThan(Word.Constant(Manager, slots.DomainOf(slot).Size));
}
