namespace ExplicitCheck.Explicit;

/// <summary>
/// Finds a step towards a goal by reasoning backwards: from a false part of it to an event that helps, and from that event's guard
/// onwards, until one is enabled. It follows one branch of what a stubborn set for the goal would hold.
/// </summary>
internal sealed class Regression
{
    private const int MostLinks = 48, MostLookedAt = 24;

    private readonly Walker walker;
    private readonly List<Event>?[] writers;
    private readonly Dictionary<(Flag, int Direction), int[]> helpers = [];
    private readonly Dictionary<Flag, bool> blind = [];

    public Regression(Walker walker)
    {
        (this.walker, writers) = (walker, new List<Event>?[walker.Model.Variables.Count]);
        foreach (Event @event in walker.Model.Events)
        {
            foreach (Variable variable in @event.Clauses.SelectMany(clause => clause.Body.Writes()).Distinct())
            {
                walker.State.Spend(60);
                (writers[variable.Index] ??= []).Add(@event);
            }
        }
    }

    /// <summary>An enabled event, or -1. With the same salt it keeps to the same branch, as far as that is still false.</summary>
    public int EventTowards(Flag goal, long salt)
    {
        Flag? wanted = goal;
        for (int link = 0; link < MostLinks && wanted is { Holds: false }; link++)
        {
            int first = (int)(TrackedState.Mix(salt, link) >> 34);
            if (wanted is Junction junction)
            {
                wanted = FalseInput(junction, first);
                continue;
            }

            int[] events = HelpersOf(wanted);
            Junction? nearest = null;
            for (int i = 0; i < Math.Min(events.Length, (salt & 1) == 0 ? MostLookedAt : 2); i++)
            {
                Junction guard = walker.State.Guards[events[(first + i) % events.Length]];
                nearest = nearest is null || guard.Missing < nearest.Missing ? guard : nearest;
            }

            walker.State.Spend(12 + Math.Min(events.Length, MostLookedAt));
            if (nearest is { Holds: true })
            {
                return nearest.Event;
            }

            wanted = nearest;
        }

        return -1;
    }

    /// <summary>Whether the goal has no condition on variables to reason from, as a deadlock has none.</summary>
    public bool IsBlindTo(Flag goal) =>
        blind.Remember(goal, () => goal is Junction junction ? junction.Inputs.All(IsBlindTo) : goal is not (Threshold or Interpreted));

    private Flag? FalseInput(Junction junction, int first)
    {
        for (int i = 0; i < junction.Inputs.Length; i++)
        {
            walker.State.Spend(3);
            if (junction.Inputs[(first + i) % junction.Inputs.Length] is { Holds: false } input)
            {
                return input;
            }
        }

        return null;
    }

    private int[] HelpersOf(Flag flag)
    {
        int direction = flag is Threshold { IsMetEitherWay: false } compared ? Math.Sign(compared.Gap) : 0;
        return helpers.TryGetValue((flag, direction), out int[]? known) ? known : helpers[(flag, direction)] = FindHelpers(flag, direction);
    }

    private int[] FindHelpers(Flag flag, int direction)
    {
        var comparison = flag as Threshold;
        Dictionary<Variable, long> factors = comparison?.Form.Terms.ToDictionary() ?? [];
        IEnumerable<Variable> read = flag is Interpreted other ? other.Condition.Reads().Distinct() : factors.Keys;
        return [.. read.SelectMany(variable => writers[variable.Index] ?? []).Distinct().Where(Helps).Select(@event => @event.Index)];

        bool Helps(Event @event)
        {
            walker.State.Spend(80);
            return comparison is null || walker.Effects.Of(@event) is not { } writes || writes.Sum(write => Gain(write.Target, write.Value)) > 0;
        }

        double Gain(Variable target, LinearForm value) => !factors.TryGetValue(target, out long factor) ? 0 : value.Terms switch
        {
            [] when factors.Count == 1 => comparison.Accepts(comparison.Form.Offset + (factor * value.Offset)) ? 1 : 0,
            _ when direction == 0 => 1,
            [] => direction * (double)factor * ((2.0 * value.Offset) - target.Domain.Low - target.Domain.High),
            [(Variable same, 1)] when same == target => direction * (double)factor * value.Offset,
            _ => 1,
        };
    }
}
