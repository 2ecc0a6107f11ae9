namespace ExplicitCheck.Symbolic;

/// <summary>A <see cref="FairGroup"/> with its steps, and the states that enable one of them.</summary>
internal sealed record EncodedGroup(FairGroup Group, Moves Moves, Bdd Enabling);

/// <summary>The fair infinite runs of a graph that stay within a set, by the nested fixpoint of Emerson and Lei.</summary>
/// <param name="justice">Sets that a fair run visits infinitely often.</param>
internal sealed class FairCycles(Product graph, Bdd within, IReadOnlyList<Bdd> justice, IReadOnlyList<EncodedGroup> groups)
{
    /// <summary>The nodes that start such a run.</summary>
    public Bdd Starts =>
        field ??= graph.OnlyLoops is not null || groups.Any(group => group.Group.IsStrong) ? graph.Closure(Core, Direction.Backward, within) : Core;

    /// <summary>Holds every fair cycle, and each of its bottom components is fair.</summary>
    private Bdd Core => field ??= graph.OnlyLoops is Bdd loops ? justice.Aggregate(loops & within, (fair, condition) => fair & condition) : Prune(within);

    /// <summary>Completes a run with a fair lasso.</summary>
    /// <param name="sources">Nodes of <see cref="Starts"/>, all in the run's last state.</param>
    public void AddLasso(RunBuilder run, Bdd sources)
    {
        Bdd component = FairComponent(graph.Path(sources, Core, Starts)[^1]);
        List<Bdd> stem = graph.Path(sources, component, Starts);
        run.Follow(stem);
        run.StartLoop();
        Bdd here = stem[^1], visited = here;
        foreach (Bdd condition in justice.Where(condition => !visited.Intersects(condition)))
        {
            GoTo(condition);
        }

        foreach ((FairGroup group, Moves moves, Bdd enabling) in groups)
        {
            if (run.HasLoopFired(group.Events) || (group.IsStrong ? !component.Intersects(enabling) : !visited.IsSubsetOf(enabling)))
            {
                continue;
            }

            Bdd firing = graph.Step(component, Direction.Backward, moves);
            GoTo(group.IsStrong ? firing : firing | !enabling);
            if (here.Intersects(enabling))
            {
                here = graph.Pick(graph.Step(here, Direction.Forward, moves) & component);
                visited |= here;
                run.Add(here, group.Events);
            }
        }

        if (run.IsLoopEmpty)
        {
            GoTo(graph.Step(stem[^1], Direction.Backward));
            run.Add(stem[^1]);
        }
        else
        {
            GoTo(stem[^1]);
        }

        void GoTo(Bdd targets)
        {
            List<Bdd> path = graph.Path(here, targets & component, component);
            run.Follow(path);
            (here, visited) = (path[^1], path.Aggregate(visited, (all, point) => all | point));
        }
    }

    private Bdd Prune(Bdd set)
    {
        for (Bdd? before = null; set != before && !set.IsFalse;)
        {
            before = set;
            foreach (Bdd condition in justice)
            {
                set = graph.Closure(set & condition, Direction.Backward, set);
            }

            foreach ((FairGroup group, Moves moves, Bdd enabling) in groups)
            {
                Bdd firing = set & graph.Step(set, Direction.Backward, moves), idle = set - enabling;
                set = group.IsStrong ? idle | graph.Closure(firing, Direction.Backward, set) : graph.Closure(idle | firing, Direction.Backward, set);
            }

            // Dead ends go all at once: a step is much cheaper than a round of closures.
            for (Bdd? longer = null; set != longer;)
            {
                longer = set;
                set &= graph.Step(set, Direction.Backward);
            }
        }

        return set;
    }

    /// <summary>A strongly connected set with a fair cycle through all of it, at or after a point of the core.</summary>
    private Bdd FairComponent(Bdd point)
    {
        Bdd ahead = Core;
        for (int stride = 1; ; stride *= 2)
        {
            ahead = graph.Closure(point, Direction.Forward, ahead);
            Bdd component = graph.Closure(point, Direction.Backward, ahead);
            if (IsFair(component))
            {
                return component;
            }

            // Ever longer strides: near loops are found first, yet a long way down takes few closures.
            ahead -= component;
            point = graph.Pick(graph.Step(component, Direction.Forward) & ahead);
            for (int i = 1; i < stride; i++)
            {
                point = graph.Pick(graph.Step(point, Direction.Forward) & ahead);
            }
        }
    }

    private bool IsFair(Bdd component) =>
        component.Intersects(graph.Step(component, Direction.Forward))
        && justice.All(component.Intersects)
        && groups.All(group => (group.Group.IsStrong ? !component.Intersects(group.Enabling) : !component.IsSubsetOf(group.Enabling))
            || component.Intersects(graph.Step(component, Direction.Forward, group.Moves)));
}
