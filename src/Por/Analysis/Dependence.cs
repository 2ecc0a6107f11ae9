namespace ExplicitCheck.Por;

/// <summary>
/// Two events are independent if, wherever both are enabled, neither disables the other, both orders end in one state, and neither
/// hides a fault of the other. Events that are never enabled together are independent too. For one thread at a time.
/// </summary>
internal sealed class Dependence(ModelAnalysis analysis)
{
    /// <summary>Past so many for one event, its remaining rivals count as dependent. That keeps the effort linear in the events.</summary>
    private const int MostPairsByValue = 128;

    private readonly Condition[]?[] consumed = new Condition[]?[analysis.EventCount];
    private readonly Dictionary<Condition, Expression>?[] falsified = new Dictionary<Condition, Expression>?[analysis.EventCount];

    /// <summary>For each event, the later events and traps that it has been compared with by value: 1 for a conflict, else 0.</summary>
    private readonly Dictionary<int, int>?[] compared = new Dictionary<int, int>?[analysis.EventCount];

    public List<int> Of(int @event)
    {
        Guard guard = analysis.Guards[@event];
        Effect effect = analysis.Effects[@event];
        HashSet<int> rivals = [.. analysis.Writers(effect.Writes.Concat(effect.Reads).Concat(guard.Reads))];
        foreach (Variable variable in effect.Writes)
        {
            rivals.UnionWith(analysis.Readers(variable));
        }

        List<int> dependents = [];
        int allowance = MostPairsByValue;
        foreach (int rival in rivals)
        {
            Guard other = analysis.Guards[rival];
            if (rival == @event || guard.Excludes(other) || (allowance >= 0 && OnlyAdd(@event, rival)))
            {
                continue;
            }

            bool areRanges = guard.Rest.Length + other.Rest.Length == 0;
            if ((areRanges && Compete(@event, rival)) || --allowance < 0 || Compare(Math.Min(@event, rival), Math.Max(@event, rival), areRanges))
            {
                dependents.Add(rival);
            }
        }

        return dependents;
    }

    /// <summary>
    /// The commonest independence where the state holds sets, and a quick one to see: all that one event does to the other is to add members,
    /// none of which the other's guard wants absent. It is not counted against the allowance, since a network has any number of such pairs.
    /// </summary>
    private bool OnlyAdd(int @event, int rival)
    {
        if (rival >= analysis.EventCount)
        {
            return false;
        }

        Effect a = analysis.Effects[@event], b = analysis.Effects[rival];
        return a.AddsBeside(b) && b.AddsBeside(a) && Keeps(@event, rival) && Keeps(rival, @event);

        bool Keeps(int writer, int reader) => Array.TrueForAll(analysis.Guards[reader].Conjuncts, conjunct =>
            !Array.Exists(conjunct.Reads, analysis.Effects[writer].Writes.Contains) || Falsified(writer, conjunct) == Expressions.False);
    }

    /// <summary>The commonest conflict, and a quick one to see: the event may use up a conjunct that both need.</summary>
    private bool Compete(int @event, int rival)
    {
        consumed[@event] ??= Array.FindAll(analysis.Guards[@event].Conjuncts, conjunct => analysis.Effects[@event].MayMove(conjunct.Expression, up: false));
        foreach (Condition conjunct in consumed[@event]!)
        {
            if (Array.IndexOf(analysis.Guards[rival].Conjuncts, conjunct) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A pair is judged once, and in one order, whichever of the two is asked about first.</summary>
    private bool Compare(int first, int second, bool areRanges)
    {
        Dictionary<int, int> known = compared[first] ??= [];
        if (!known.TryGetValue(second, out int conflicts))
        {
            known[second] = conflicts = Conflict(first, second) && (areRanges || analysis.Guards[first].AllowsWith(analysis.Guards[second])) ? 1 : 0;
        }

        return conflicts != 0;
    }

    private bool Conflict(int first, int second)
    {
        if (second >= analysis.EventCount)
        {
            return MayDisable(first, second);
        }

        Effect a = analysis.Effects[first], b = analysis.Effects[second];
        return !a.IsExact || !b.IsExact || MayDisable(first, second) || MayDisable(second, first)
            || (!analysis.Waived.HasFlag(Rules.Commutation) && MayEndApart(first, second))
            || (!analysis.Waived.HasFlag(Rules.StatementFaults) && MayHideFault(first, second));
    }

    private bool MayDisable(int @event, int victim)
    {
        Effect effect = analysis.Effects[@event];
        return Array.Exists(analysis.Guards[victim].Conjuncts, conjunct =>
            Array.Exists(conjunct.Reads, effect.Writes.Contains)
            && Falsified(@event, conjunct) is var where && where != Expressions.False
            && (!effect.IsExact || Together(@event, victim, where)));
    }

    /// <summary>Holds in each state from which the event makes the conjunct false. Many guards share a conjunct, so it is kept.</summary>
    private Expression Falsified(int @event, Condition conjunct)
    {
        Dictionary<Condition, Expression> known = falsified[@event] ??= [];
        if (!known.TryGetValue(conjunct, out Expression? where))
        {
            Effect effect = analysis.Effects[@event];
            known[conjunct] = where = !effect.MayMove(conjunct.Expression, up: false) ? Expressions.False
                : effect.IsExact ? Expressions.Not(effect.After(conjunct.Expression))
                : Expressions.True;
        }

        return where;
    }

    private bool MayEndApart(int first, int second)
    {
        Effect a = analysis.Effects[first], b = analysis.Effects[second];
        HashSet<Variable> written = [.. a.Writes, .. b.Writes];
        foreach ((Channel channel, Expression? message) in a.Messages)
        {
            // A send and a receive work on opposite ends of a queue that is neither empty nor full.
            if (b.Messages.TryGetValue(channel, out Expression? other) && message is null != other is null)
            {
                Expression sent = (message ?? other)!;
                if (Together(first, second, Terms.Differ((message is null ? a : b).After(sent), sent)))
                {
                    return true;
                }

                written.ExceptWith([channel.Length, .. channel.Slots.Cells]);
            }
        }

        return written.Select(variable => new Read(variable)).Any(read =>
            (a.Offset(read) is null || b.Offset(read) is null) && Together(first, second, Terms.Differ(a.After(b.After(read)), b.After(a.After(read)))));
    }

    /// <summary>Either one cures a fault of the other, or one order faults and the other does not.</summary>
    private bool MayHideFault(int first, int second)
    {
        Effect a = analysis.Effects[first], b = analysis.Effects[second];
        if (!a.MayFault && !b.MayFault)
        {
            return false;
        }

        Expression aLater = b.After(a.Fault), bLater = a.After(b.Fault);
        Expression aIsFine = Expressions.Not(a.Fault), bIsFine = Expressions.Not(b.Fault);
        return (aLater != a.Fault || bLater != b.Fault)
            && (Together(first, second, Expressions.Not(aLater), a.Fault, bIsFine)
                || Together(first, second, Expressions.Not(bLater), b.Fault, aIsFine)
                || Together(first, second, Terms.Differ(aLater, bLater), aIsFine, bIsFine));
    }

    private bool Together(int first, int second, params ReadOnlySpan<Expression> claims) =>
        claims[0] != Expressions.False && analysis.Guards[first].AllowsWith(analysis.Guards[second], claims);
}
