using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>What repeats a walk: its initial state and its steps.</summary>
internal sealed record Trail(long[] Start, IReadOnlyList<Step> Steps)
{
    /// <summary>Places may hold more than their guessed bounds in it.</summary>
    public Run ToRun(Effects effects, Budget budget)
    {
        var states = new StateSequence(Start);
        long[] state = [.. Start];
        List<Change> changes = [];
        foreach (Step step in Steps)
        {
            budget.Poll(8);
            changes.Clear();
            effects.Find(step, state, changes);
            changes.Sort();
            states.Add(CollectionsMarshal.AsSpan(changes));
            StateSequence.Apply(CollectionsMarshal.AsSpan(changes), state);
        }

        return new Run(states, Steps);
    }
}
