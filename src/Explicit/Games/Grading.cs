using System.Numerics;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Counts the variables that have left their initial value for good, such as the filled cells of a board. If every step fills
/// one more, the states lie in layers. That is only a guess here: the search checks it in every state.
/// </summary>
internal sealed class Grading
{
    /// <summary>So that a distance fits in a byte.</summary>
    private const int MaximumLayers = 250;

    private readonly ulong[] start;
    private readonly ulong[] highBits;
    private readonly ulong[] lowBits;

    private Grading(StateLayout layout, IEnumerable<Variable> counted)
    {
        (start, highBits, lowBits) = (new ulong[layout.Words], new ulong[layout.Words], new ulong[layout.Words]);
        foreach (Variable variable in counted)
        {
            Field field = layout[variable];
            start[field.Word] |= field.Encode(variable.Initial!.Value);
            lowBits[field.Word] |= field.Mask & (field.Mask >> 1);
            highBits[field.Word] |= field.Mask & ~(field.Mask >> 1);
        }
    }

    /// <summary>Null if the model does not look layered.</summary>
    public static Grading? Of(CompiledModel compiled)
    {
        Model model = compiled.Model;
        HashSet<Variable> counted = [.. model.Variables.Where(variable => variable.Initial is not null)];
        List<Assign[]> events = [.. model.Events.Select(@event => @event.Clauses.SelectMany(clause => clause.Body.Flatten()).OfType<Assign>().ToArray())];
        foreach (Assign assign in events.SelectMany(assignments => assignments))
        {
            counted.ExceptWith(Written(assign).Where(variable => assign.Value is not Constant constant || constant.Value == variable.Initial));
        }

        counted.IntersectWith(events.SelectMany(assignments => assignments).SelectMany(Written));
        return counted.Count <= MaximumLayers && events.TrueForAll(assignments => assignments.SelectMany(Written).Any(counted.Contains))
            ? new Grading(compiled.Layout, counted)
            : null;

        static IEnumerable<Variable> Written(Assign assign) => new[] { assign }.Writes();
    }

    public int Of(ReadOnlySpan<ulong> state)
    {
        int count = 0;
        for (int word = 0; word < start.Length; word++)
        {
            // The sum carries into a field's highest bit if any lower one differs.
            ulong difference = state[word] ^ start[word];
            count += BitOperations.PopCount((((difference & lowBits[word]) + lowBits[word]) | difference) & highBits[word]);
        }

        return count;
    }
}
