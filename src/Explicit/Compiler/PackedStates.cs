using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>Turns the packed states of a path into those of a run, decoding only the words that differ.</summary>
internal static class PackedStates
{
    /// <param name="read">Writes the state at a place of the path.</param>
    public static StateSequence Unpack(this CompiledModel compiled, int count, Action<int, ulong[]> read, Budget? budget)
    {
        StateLayout layout = compiled.Layout;
        ILookup<int, Variable> byWord = compiled.Model.Variables.ToLookup(variable => layout[variable].Word);
        Variable[][] variables = [.. Enumerable.Range(0, layout.Words).Select(word => byWord[word].ToArray())];
        ulong[] before = new ulong[layout.Words], after = new ulong[layout.Words];
        read(0, before);
        var states = new StateSequence(layout.Unpack(before));
        List<Change> changes = [];
        for (int place = 1; place < count; place++, (before, after) = (after, before))
        {
            budget?.Poll();
            read(place, after);
            changes.Clear();
            for (int word = 0; word < after.Length; word++)
            {
                foreach (Variable variable in before[word] == after[word] ? [] : variables[word])
                {
                    if (((before[word] ^ after[word]) & layout[variable].Mask) != 0)
                    {
                        changes.Add(new Change(variable.Index, layout.Get(after, variable)));
                    }
                }
            }

            changes.Sort();
            states.Add(CollectionsMarshal.AsSpan(changes));
        }

        return states;
    }

    public static StateSequence Unpack(this CompiledModel compiled, IReadOnlyList<ulong[]> path, Budget? budget) =>
        compiled.Unpack(path.Count, (place, state) => path[place].CopyTo(state, 0), budget);
}
