using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// One state, with the truth of guards and other conditions in it. A change costs only what depends on it, and nothing is compiled
/// or packed, so a large model starts at once and a guessed bound is no limit.
/// </summary>
internal sealed class TrackedState
{
    /// <summary>Effort is counted in updates of a flag, of which so many are a unit of work.</summary>
    private const int EffortPerWork = 12, EffortPerPoll = 1 << 17, EffortOfBuilding = 400;

    private const long Farthest = 1L << 40;

    private static readonly Interval Safe = new(-(1L << 61), 1L << 61);

    private readonly Budget budget;
    private readonly Dictionary<(Expression, bool), Flag> flags = [];
    private readonly List<(Threshold Flag, long Factor)>?[] compared;
    private readonly List<Interpreted>?[] interpreted;
    private readonly List<int> enabled = [];
    private readonly int[] places;
    private long effort;
    private long time;

    public TrackedState(Model model, long[] start, Budget budget)
    {
        (this.budget, Values, places) = (budget, [.. start], new int[model.Events.Count]);
        (compared, interpreted) = (new List<(Threshold, long)>?[start.Length], new List<Interpreted>?[start.Length]);
        Hash = start.Index().Aggregate(0UL, (hash, value) => hash ^ Mix(value.Index, value.Item));
        Guards = [.. model.Events.Select(GuardOf)];
    }

    /// <summary>The values that variables may have here.</summary>
    public Bounds Bounds { get; } =
        new(variable => new(variable.Domain.Low, variable.Bound == BoundKind.Guessed ? Bounding.MaximumTokens : variable.Domain.High));

    public long[] Values { get; }

    public ulong Hash { get; private set; }

    /// <summary>For each event, the part of its guard that reads no choice.</summary>
    public Junction[] Guards { get; }

    /// <summary>The events whose <see cref="Guards"/> hold. The latest tend to come last.</summary>
    public ReadOnlySpan<int> Enabled => CollectionsMarshal.AsSpan(enabled);

    public Flag Deadlock { get; } = new();

    /// <summary>The opposite of <see cref="Deadlock"/>.</summary>
    public Flag Alive { get; } = new();

    public static ulong Mix(long first, long second)
    {
        ulong hash = (((ulong)first + 1) * 0x9E3779B97F4A7C15) + (ulong)second;
        hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        return hash ^ (hash >> 32);
    }

    /// <summary>True where the condition has the value.</summary>
    public Flag Of(Expression condition, bool value = true) => flags.Remember((condition, value), () =>
    {
        Spend(EffortOfBuilding);

        // Only the interpreter keeps the order in which one operand shields another from a fault.
        bool isOrdered = condition is All or Any ? condition.Children.Any(Bounds.MayFault) : Bounds.MayFault(condition);
        return isOrdered ? Interpret(value ? condition : Expressions.Not(condition)) : condition switch
        {
            Not not => Of(not.Operand, !value),
            All or Any => Join(value == condition is All, [.. condition.Children.Select(operand => Of(operand, value))]),
            Binary { IsComparison: true } binary => Compare(value ? binary.Operator : Arithmetic.Negated(binary.Operator), binary.Left, binary.Right),
            _ => Compare(value ? BinaryOperator.NotEqual : BinaryOperator.Equal, condition, Expressions.False),
        };
    });

    public Junction Join(bool isAll, Flag[] inputs, int @event = -1)
    {
        Spend(EffortOfBuilding + (20 * inputs.Length));
        var junction = new Junction(isAll, inputs) { Event = @event, Missing = (isAll ? inputs.Length : 1) - inputs.Count(input => input.Holds) };
        Array.ForEach(inputs, input => input.Outputs.Add(junction));
        return junction;
    }

    /// <summary>Gives variables new values, and leaves the old ones in their place.</summary>
    public void Exchange(Span<Change> changes)
    {
        foreach (ref Change change in changes)
        {
            Hash ^= Mix(change.Variable, Values[change.Variable]) ^ Mix(change.Variable, change.Value);
            (Values[change.Variable], change) = (change.Value, change with { Value = Values[change.Variable] });
        }

        foreach ((int variable, long before) in changes)
        {
            long difference = Values[variable] - before;
            foreach ((Threshold comparison, long factor) in CollectionsMarshal.AsSpan(compared[variable]))
            {
                Set(comparison, comparison.Accepts(comparison.Value += factor * difference));
            }

            foreach (Interpreted other in CollectionsMarshal.AsSpan(interpreted[variable]))
            {
                effort += 2 * other.Size;
                Set(other, Interpreter.Holds(other.Condition, Values));
            }

            effort += 6 + (compared[variable]?.Count ?? 0);
        }
    }

    public void Set(Flag flag, bool value)
    {
        if (flag.Holds != value)
        {
            flag.Missing = value ? 0 : 1;
            Spread(flag, value);
        }
    }

    /// <summary>How far it is from holding: the gaps of comparisons, summed over conjunctions and least over disjunctions.</summary>
    public long Distance(Flag flag)
    {
        time++;
        return Measure(flag);
    }

    /// <summary>Stops updating what neither a guard nor one of these depends on. No flag can be made afterwards.</summary>
    public void KeepOnly(IEnumerable<Flag> wanted)
    {
        HashSet<Flag> kept = [];
        Stack<Flag> pending = new(wanted.Concat(Guards));
        while (pending.TryPop(out Flag? flag))
        {
            Spend(16);
            Array.ForEach(kept.Add(flag) && flag is Junction junction ? junction.Inputs : [], pending.Push);
        }

        foreach (Flag flag in kept.Append(Deadlock).Append(Alive))
        {
            flag.Outputs.RemoveAll(output => !kept.Contains(output));
        }

        Array.ForEach(compared, readers => readers?.RemoveAll(reader => !kept.Contains(reader.Flag)));
        Array.ForEach(interpreted, readers => readers?.RemoveAll(reader => !kept.Contains(reader)));
    }

    /// <summary>Counts effort, and polls when enough has come together.</summary>
    public void Spend(long more)
    {
        if ((effort += more) >= EffortPerPoll)
        {
            (long work, effort) = (effort / EffortPerWork, 0);
            budget.Poll(work);
        }
    }

    private Junction GuardOf(Event @event)
    {
        Expression[] conjuncts = [.. @event.Choices.Count == 0 ? @event.Guard : Interpreter.GuardByChoice(@event)[0]];
        Flag[] inputs = conjuncts.Any(Bounds.MayFault) ? [Interpret(new All([.. conjuncts]))] : Array.ConvertAll(conjuncts, conjunct => Of(conjunct));
        Junction guard = Join(isAll: true, inputs, @event.Index);
        if (guard.Holds)
        {
            Enable(@event.Index, true);
        }

        return guard;
    }

    private Flag Compare(BinaryOperator @operator, Expression left, Expression right)
    {
        if (!Safe.Contains(Bounds.Estimate(left).Values) || !Safe.Contains(Bounds.Estimate(right).Values) || LinearForm.Of(left, right) is not { } form)
        {
            return Interpret(Expressions.Binary(@operator, left, right));
        }

        var comparison = new Threshold(form, @operator) { Value = form.In(Values) };
        Array.ForEach(form.Terms, term => (compared[term.Variable.Index] ??= []).Add((comparison, term.Factor)));
        Set(comparison, comparison.Accepts(comparison.Value));
        return comparison;
    }

    private Interpreted Interpret(Expression condition)
    {
        var flag = new Interpreted(condition);
        foreach (Variable variable in condition.Reads().Distinct())
        {
            Spend(10);
            (interpreted[variable.Index] ??= []).Add(flag);
        }

        Set(flag, Interpreter.Holds(condition, Values));
        return flag;
    }

    private void Spread(Flag flag, bool value)
    {
        effort += 2 + flag.Outputs.Count;
        foreach (Junction output in CollectionsMarshal.AsSpan(flag.Outputs))
        {
            if (value ? --output.Missing == 0 : ++output.Missing == 1)
            {
                if (output.Event >= 0)
                {
                    Enable(output.Event, value);
                }
                else
                {
                    Spread(output, value);
                }
            }
        }
    }

    private void Enable(int @event, bool value)
    {
        effort += 2;
        if (value)
        {
            places[@event] = enabled.Count;
            enabled.Add(@event);
        }
        else
        {
            places[enabled[places[@event]] = enabled[^1]] = places[@event];
            enabled.RemoveAt(enabled.Count - 1);
        }
    }

    private long Measure(Flag flag)
    {
        if (flag.Holds || flag is not Junction junction)
        {
            return flag.Holds ? 0 : flag is Threshold comparison ? Math.Min(Farthest, Math.Abs(comparison.Gap)) : flag == Deadlock ? enabled.Count : 1;
        }

        if (junction.Measured.Time != time)
        {
            long distance = junction.IsAll ? 0 : Farthest;
            foreach (Flag input in junction.Inputs)
            {
                distance = junction.IsAll ? Math.Min(Farthest, distance + Measure(input)) : Math.Min(distance, Measure(input));
            }

            (junction.Measured, effort) = ((time, distance), effort + (2 * junction.Inputs.Length));
        }

        return junction.Measured.Distance;
    }
}
