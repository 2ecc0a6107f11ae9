namespace ExplicitCheck.Explicit;

/// <summary>How the values of a state are packed into 64-bit words.</summary>
internal sealed class StateLayout
{
    /// <summary>The visited set needs one value of a word for an empty slot.</summary>
    private const int SingleWordBits = 63;

    private const int BitsPerPart = 320;

    private readonly Field[] fields;

    public StateLayout(Model model, Budget? budget = null)
    {
        fields = new Field[model.Variables.Count];
        long total = 0;
        foreach (Variable variable in model.Variables)
        {
            total += BitsOf(variable);
        }

        long parts = total <= SingleWordBits ? 1 : Math.Max(2, (total + BitsPerPart - 1) / BitsPerPart);
        List<int> starts = [0];
        int word = 0, shift = 0;
        long placed = 0;
        foreach (Variable variable in parts == 1 ? model.Variables : Neighbourhoods.Order(model, budget))
        {
            int bits = BitsOf(variable);
            bool startsPart = placed > 0 && starts.Count < parts && (2 * placed) + bits >= 2 * total * starts.Count / parts;
            if (startsPart || shift + bits > 64)
            {
                (word, shift) = (word + 1, 0);
            }

            if (startsPart)
            {
                starts.Add(word);
            }

            fields[variable.Index] = new Field(word, shift, bits, variable.Domain.Low);
            shift += bits;
            placed += bits;
        }

        Words = word + 1;
        PartStarts = [.. starts, Words];
    }

    public int Words { get; }

    /// <summary>The first word of each part, then <see cref="Words"/>. A part holds variables that change together, and is stored once.</summary>
    public IReadOnlyList<int> PartStarts { get; }

    public Field this[Variable variable] => fields[variable.Index];

    public long Get(ReadOnlySpan<ulong> state, Variable variable)
    {
        Field field = fields[variable.Index];
        return field.Decode(state[field.Word]);
    }

    public void Pack(ReadOnlySpan<long> values, Span<ulong> state)
    {
        state[..Words].Clear();
        for (int i = 0; i < fields.Length; i++)
        {
            state[fields[i].Word] |= fields[i].Encode(values[i]);
        }
    }

    public ulong[] Pack(ReadOnlySpan<long> values)
    {
        ulong[] state = new ulong[Words];
        Pack(values, state);
        return state;
    }

    public long[] Unpack(ReadOnlySpan<ulong> state)
    {
        long[] values = new long[fields.Length];
        for (int i = 0; i < fields.Length; i++)
        {
            values[i] = fields[i].Decode(state[fields[i].Word]);
        }

        return values;
    }

    public ulong[] MaskOf(IEnumerable<Variable> variables)
    {
        ulong[] mask = new ulong[Words];
        foreach (Variable variable in variables)
        {
            mask[this[variable].Word] |= this[variable].Mask;
        }

        return mask;
    }

    // A variable with one value still gets a bit, so that a mask can record a write to it.
    private static int BitsOf(Variable variable) => Math.Max(1, variable.Domain.Bits);
}
