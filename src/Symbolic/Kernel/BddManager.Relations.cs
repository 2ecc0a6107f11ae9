using System.Runtime.CompilerServices;

namespace ExplicitCheck.Symbolic;

// Images and closures. A relation is applied at the nodes of its own top level, so the diagram above is walked once for all.
internal sealed partial class BddManager
{
    public RelationUnion NewUnion(IEnumerable<Relation> parts)
    {
        List<Relation> possible = [.. parts.Where(part => !part.Pairs.IsFalse)];
        return new RelationUnion(NewTags(2 * possible.Count), possible);
    }

    /// <summary>The states one step after or before a set, as far as they are <paramref name="within"/>.</summary>
    public Bdd Step(Bdd set, RelationUnion union, Direction direction, Bdd within) => Deep(() =>
    {
        Tidy();
        return Hold(Step(Own(set), Own(within), new Schedule(this, union, direction), 0));
    });

    /// <summary>The set, and all that steps in one direction add to it without leaving <paramref name="within"/>, by saturation (Ciardo and others).</summary>
    public Bdd Saturate(Bdd set, RelationUnion union, Direction direction, Bdd within) => Deep(() =>
    {
        while (true)
        {
            Tidy();
            var schedule = new Schedule(this, union, direction);
            try
            {
                set = Hold(Saturate(Own(set), Own(within), schedule, 0));
            }
            finally
            {
                pinned.Clear();
                GC.KeepAlive(union);
            }

            if (!schedule.IsPaused)
            {
                return set;
            }

            Reorder();
        }
    });

    /// <summary>The level of the current variable of the first bit that matters, given the first level that is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Align(int level, ref int written)
    {
        written = From(written, level - 1);
        return Math.Min(level, Level(written));
    }

    /// <typeparam name="TWay">A type and not a flag, so that each direction is compiled by itself.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Image<TWay>(int set, int pairs, int written)
        where TWay : struct
    {
        if (set == 0 || pairs <= 1)
        {
            return set == 0 || pairs == 0 ? 0 : Exists(set, written);
        }

        int level = Align(Math.Min(Level(set), Level(pairs)), ref written);
        if (written == 1)
        {
            return And(set, pairs);
        }

        ulong key = Key(typeof(TWay) == typeof(Forwards) ? Operation.Image : Operation.Preimage, set, pairs);
        if (Recall(key, written, out int result))
        {
            return result;
        }

        Split(set, level, out int set0, out int set1);
        Split(pairs, level, out int from0, out int from1);
        if (Level(written) != level)
        {
            return Remember(key, written, MakeNode(level, Image<TWay>(set0, from0, written), Image<TWay>(set1, from1, written)));
        }

        int rest = High(written);
        Split(from0, level + 1, out int from0To0, out int from0To1);
        Split(from1, level + 1, out int from1To0, out int from1To1);
        if (typeof(TWay) == typeof(Backwards))
        {
            (from0To1, from1To0) = (from1To0, from0To1);
        }

        int low = Or(Image<TWay>(set0, from0To0, rest), Image<TWay>(set1, from1To0, rest));
        int high = Or(Image<TWay>(set0, from0To1, rest), Image<TWay>(set1, from1To1, rest));
        return Remember(key, written, MakeNode(level, low, high));
    }

    private int Fire(int set, Schedule schedule, int part) => schedule.Direction == Direction.Forward
        ? Image<Forwards>(set, schedule.Pairs[part], schedule.Written[part])
        : Image<Backwards>(set, schedule.Pairs[part], schedule.Written[part]);

    /// <summary>One step by any of the relations from <paramref name="first"/> on.</summary>
    private int Step(int set, int within, Schedule schedule, int first)
    {
        if (set == 0 || within == 0 || first == schedule.Tops.Length)
        {
            return 0;
        }

        ulong key = Key(Operation.Step, set, within);
        if (Recall(key, schedule.FirstTag + first, out int result))
        {
            return result;
        }

        int level = Math.Min(Level(set), Level(within));
        if (level < schedule.Tops[first])
        {
            Split(set, level, out int set0, out int set1);
            Split(within, level, out int within0, out int within1);
            result = MakeNode(level, Step(set0, within0, schedule, first), Step(set1, within1, schedule, first));
        }
        else
        {
            int end = schedule.EndOfGroup(first);
            result = Step(set, within, schedule, end);
            for (int part = first; part < end; part++)
            {
                result = Or(result, And(Fire(set, schedule, part), within));
            }
        }

        return Remember(key, schedule.FirstTag + first, result);
    }

    /// <summary>Closes a set under the relations from <paramref name="first"/> on. Once paused, it returns what it has found so far.</summary>
    private int Saturate(int set, int within, Schedule schedule, int first)
    {
        if (set <= 1 || within == 0 || set == within || first == schedule.Tops.Length || schedule.IsPaused)
        {
            return set;
        }

        ulong key = Key(Operation.Saturate, set, within);
        if (Recall(key, schedule.FirstTag + first, out int result))
        {
            return result;
        }

        int frame = pinned.Count, level = Math.Min(Level(set), Level(within));
        pinned.Add(set);
        pinned.Add(within);
        if (level < schedule.Tops[first])
        {
            Split(set, level, out int set0, out int set1);
            Split(within, level, out int within0, out int within1);
            int low = Saturate(set0, within0, schedule, first);
            pinned.Add(low);
            result = MakeNode(level, low, Saturate(set1, within1, schedule, first));
        }
        else
        {
            result = SaturateGroup(set, within, schedule, first);
        }

        pinned.RemoveRange(frame, pinned.Count - frame);
        if (schedule.IsPaused)
        {
            return result;
        }

        Remember(Key(Operation.Saturate, result, within), schedule.FirstTag + first, result);
        return Remember(key, schedule.FirstTag + first, result);
    }

    private int SaturateGroup(int set, int within, Schedule schedule, int first)
    {
        int end = schedule.EndOfGroup(first), slot = pinned.Count;
        pinned.Add(set);
        bool hasGrown = true;
        while (hasGrown && !schedule.IsPaused)
        {
            set = Saturate(set, within, schedule, end);
            hasGrown = false;
            for (int part = first; part < end && !schedule.IsPaused;)
            {
                // A relation is fired for as long as it adds states: it often stands for several steps of one agent.
                int larger = Or(set, And(Fire(set, schedule, part), within));
                hasGrown |= larger != set;
                part += larger == set || end == first + 1 ? 1 : 0;
                pinned[slot] = set = larger;
                if (NodeCount >= collectAt)
                {
                    Collect();
                    schedule.IsPaused = IsReorderingDue;
                }
            }
        }

        return set;
    }

    private struct Forwards;

    private struct Backwards;

    /// <summary>The relations of a union by their top levels, in the present order of the variables.</summary>
    private sealed class Schedule
    {
        public Schedule(BddManager manager, RelationUnion union, Direction direction)
        {
            int count = union.Parts.Count;
            (Direction, FirstTag) = (direction, union.FirstTag + (direction == Direction.Forward ? 0 : count));
            (Tops, Pairs, Written) = (new int[count], new int[count], new int[count]);
            long[] sorted = new long[count];
            for (int i = 0; i < count; i++)
            {
                Relation part = union.Parts[i];
                sorted[i] = ((long)Math.Min(manager.Level(manager.Own(part.Pairs)), manager.Level(manager.Own(part.Written))) << 32) + i;
            }

            Array.Sort(sorted);
            for (int i = 0; i < count; i++)
            {
                Relation part = union.Parts[(int)sorted[i]];
                (Tops[i], Pairs[i], Written[i]) = ((int)(sorted[i] >> 32), part.Pairs.Edge, part.Written.Edge);
            }
        }

        public Direction Direction { get; }

        public int FirstTag { get; }

        public int[] Tops { get; }

        public int[] Pairs { get; }

        public int[] Written { get; }

        /// <summary>Set to unwind a saturation, so that the variables can be reordered.</summary>
        public bool IsPaused { get; set; }

        public int EndOfGroup(int first)
        {
            int end = first + 1;
            while (end < Tops.Length && Tops[end] == Tops[first])
            {
                end++;
            }

            return end;
        }
    }
}
