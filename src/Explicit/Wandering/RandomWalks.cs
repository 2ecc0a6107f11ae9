namespace ExplicitCheck.Explicit;

/// <summary>Walks that each draw their own way to schedule, since no one way finds every kind of run.</summary>
internal sealed class RandomWalks
{
    /// <summary>Each length is four times the one before, and all get about as many steps.</summary>
    private const int ShortestWalk = 128, Lengths = 7;

    private const int ByAction = 1;

    private static readonly Style[] Styles =
        [Style.Uniform, Style.Persistent, Style.Few, Style.Few, Style.Priorities, Style.Rare, Style.Newest, Style.Steered, Style.Steered, Style.Steered];

    private readonly Walker walker;
    private readonly Aims aims;
    private readonly Random random;
    private readonly long[] stepsByLength = new long[Lengths];
    private readonly int[] fired;

    /// <summary>Ways to put events into classes that are scheduled alike: by agent, by action whatever its indices, and each alone.</summary>
    private readonly (int[] ClassOf, int Count)[] groupings;
    private Regression? regression;

    public RandomWalks(Walker walker, Aims aims, Random random)
    {
        (this.walker, this.aims, this.random, fired) = (walker, aims, random, new int[walker.Model.Events.Count]);
        groupings =
        [
            Group(@event => @event.Agents is [Agent first, ..] ? first : @event),
            Group(@event => string.Concat(@event.Label.Where(letter => !char.IsAsciiDigit(letter)))),
            Group(@event => @event),
        ];
    }

    private enum Style
    {
        Uniform,

        /// <summary>One class for a while.</summary>
        Persistent,

        /// <summary>Some classes, and the others only when those are stuck.</summary>
        Few,

        Priorities,

        /// <summary>What has fired least in all walks so far.</summary>
        Rare,

        /// <summary>What was enabled last.</summary>
        Newest,

        /// <summary>Towards one goal.</summary>
        Steered,
    }

    /// <summary>One walk. It ends early in a deadlock, or where an aim is met.</summary>
    public void Walk(long[] start)
    {
        int scale = Enumerable.Range(0, Lengths).MinBy(index => stepsByLength[index] + (2L * ShortestWalk << (2 * index)));
        Style style = Styles[random.Next(Styles.Length)];
        (int[] classOf, int classes) = groupings[random.Next(groupings.Length)];
        Flag goal = aims.Open[random.Next(aims.Open.Length)];
        walker.Restart(start);
        if (style == Style.Steered && (regression ??= new Regression(walker)).IsBlindTo(goal))
        {
            // A deadlock, say, tends to come when all agents shun the same action.
            (style, (classOf, classes)) = (Style.Priorities, groupings[ByAction]);
        }

        // How seldom it draws new preferences, and how seldom it takes any step regardless.
        int patience = style is Style.Persistent or Style.Steered ? 1 << random.Next(10) : random.Next(2) == 0 ? int.MaxValue : 8 << random.Next(10);
        int discipline = random.Next(3) > 0 ? int.MaxValue : 4 << random.Next(7), window = random.Next(4) == 0 ? 512 : 32;
        double part = random.Next(2) == 0 ? Math.Min(0.5, (2.0 + random.Next(3)) / classes) : 0.5 + (0.45 * random.NextDouble());
        long salt = random.NextInt64(), favoured = (long)(part * (1L << 32));
        (int current, ulong landmark) = (-1, walker.State.Hash);
        for (aims.Note(); walker.Depth < ShortestWalk << (2 * scale) && !aims.IsMet && walker.State.Enabled.Length > 0; aims.Note())
        {
            (salt, current) = patience < int.MaxValue && random.Next(patience) == 0 ? (random.NextInt64(), -1) : (salt, current);
            int preferred = discipline < int.MaxValue && random.Next(discipline) == 0 ? -1 : Prefer();
            if (((preferred < 0 ? null : walker.StepOf(preferred, random)) ?? walker.AnyStep(random)) is not Step step || !walker.Take(step))
            {
                break;
            }

            walker.Forget();
            current = classOf[step.Event.Index];

            // Strict preferences easily go round in circles. A landmark at each power of two notices that.
            salt = walker.State.Hash == landmark ? random.NextInt64() : salt;
            landmark = int.IsPow2(walker.Depth) ? walker.State.Hash : landmark;
            fired[step.Event.Index] = Math.Min(fired[step.Event.Index], int.MaxValue - 1) + 1;
        }

        aims.EndWalk();
        walker.State.Spend(200);
        stepsByLength[scale] += walker.Depth + 1;

        int Prefer()
        {
            ReadOnlySpan<int> enabled = walker.State.Enabled;
            switch (style)
            {
                case Style.Uniform:
                    return -1;
                case Style.Newest:
                    return enabled[^(1 + random.Next(Math.Min(enabled.Length, 2)))];
                case Style.Steered:
                    int helpful = regression!.EventTowards(goal, salt);
                    salt = helpful < 0 ? random.NextInt64() : salt;
                    return helpful;
                default:
                    return Highest(enabled);
            }
        }

        int Highest(ReadOnlySpan<int> enabled)
        {
            (int best, long highest, ulong noise) = (-1, long.MinValue, (ulong)random.Next());
            int count = Math.Min(enabled.Length, window);
            for (int i = 0, place = random.Next(enabled.Length); i < count; i++, place = place + 1 < enabled.Length ? place + 1 : 0)
            {
                int @event = enabled[place];
                long rank = style switch
                {
                    Style.Persistent => classOf[@event] == current ? 1 : 0,
                    Style.Few => (long)(TrackedState.Mix(salt, classOf[@event]) >> 32) < favoured ? 1 : 0,
                    Style.Priorities => (long)(TrackedState.Mix(salt, classOf[@event]) >> 32),
                    Style.Rare => -fired[@event],
                    _ => throw InternalErrorException.Unhandled(style),
                };
                noise = (noise * 6364136223846793005) + 1442695040888963407;
                rank = (rank << 16) + (long)(noise >> 48);
                (best, highest) = rank > highest ? (@event, rank) : (best, highest);
            }

            walker.State.Spend(8 + (2 * count));
            return best;
        }
    }

    private (int[], int) Group(Func<Event, object> keyOf)
    {
        Dictionary<object, int> numbers = [];
        return ([.. walker.Model.Events.Select(Number)], Math.Max(1, numbers.Count));

        int Number(Event @event)
        {
            walker.State.Spend(60);
            return numbers.Remember(keyOf(@event), () => numbers.Count);
        }
    }
}
