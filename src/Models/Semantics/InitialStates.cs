namespace ExplicitCheck.Models;

/// <summary>Lists a model's initial states by halving the free variables' ranges, and dropping a half that a condition rules out.</summary>
internal static class InitialStates
{
    /// <summary>A step looks at one node of a condition, or one variable of a state.</summary>
    private const int StepsPerPoll = 1 << 15, StepsPerWork = 2;

    private enum Outlook
    {
        None,
        Open,
        Every,
    }

    /// <summary>Yields the same array each time, with new values. A fault in a condition is thrown with its state as the run.</summary>
    /// <exception cref="InputException">There is none, and the format makes that an error.</exception>
    /// <param name="random">Picks the half that comes first. Without it, the lower does.</param>
    public static IEnumerable<long[]> Of(Model model, Budget? budget = null, Random? random = null)
    {
        Interval[] ranges = Array.ConvertAll([.. model.Variables], Start);
        long[] state = [.. ranges.Select(range => range.Low)];
        var bounds = new Bounds(variable => ranges[variable.Index]);
        Congruences? congruences = model.InitialConditions.Count == 0 ? null : Congruences.For(model.InitialConditions, bounds);
        long size = 0, steps = 0;
        foreach (Expression condition in model.InitialConditions)
        {
            size += condition.Descendants().Count();
        }

        // Constrained variables come first, so that the rest is listed without any further test.
        Variable[] free =
            [.. model.InitialConditions.SelectMany(Expressions.Reads).Concat(model.Variables).Distinct().Where(variable => !Start(variable).IsSingle)];
        var pending = new Stack<(int Depth, Interval Range, Outlook Outlook)>();
        int depth = 0;
        bool hasOne = false;
        Outlook outlook = Outlook.Open;
        while (true)
        {
            for (steps += outlook == Outlook.Open ? 8 + size : 8; steps >= StepsPerPoll; steps -= StepsPerPoll)
            {
                budget?.Poll(StepsPerPoll / StepsPerWork);
            }

            while (depth < free.Length && ranges[free[depth].Index].IsSingle)
            {
                state[free[depth].Index] = ranges[free[depth].Index].Low;
                depth++;
            }

            outlook = outlook == Outlook.Open ? Judge(model, bounds, congruences) : outlook;
            if (outlook != Outlook.None && depth < free.Length)
            {
                Interval range = ranges[free[depth].Index];
                long middle = range.Low + ((range.High - range.Low) / 2);
                (Interval lower, Interval upper) = (range with { High = middle }, range with { Low = middle + 1 });
                (ranges[free[depth].Index], Interval later) = random?.Next(2) == 1 ? (upper, lower) : (lower, upper);
                pending.Push((depth, later, outlook));
                continue;
            }

            if (outlook == Outlook.Every || (outlook == Outlook.Open && Satisfies(model, state)))
            {
                (steps, hasOne) = (steps + state.Length, true);
                yield return state;
            }

            if (!pending.TryPop(out var next))
            {
                model.RequireStart(hasOne);
                yield break;
            }

            for (int undone = Math.Min(depth, free.Length - 1); undone > next.Depth; undone--)
            {
                ranges[free[undone].Index] = Start(free[undone]);
            }

            (depth, ranges[free[next.Depth].Index], outlook) = next;
        }
    }

    private static Interval Start(Variable variable) => new(variable.Initial ?? variable.Domain.Low, variable.Initial ?? variable.Domain.High);

    private static Outlook Judge(Model model, Bounds bounds, Congruences? congruences)
    {
        Outlook outlook = Outlook.Every;
        foreach (Expression condition in model.InitialConditions)
        {
            Estimate estimate = bounds.Estimate(condition);
            if (estimate.MayFault || estimate.IsFalse || (!estimate.IsTrue && congruences?.Refutes(condition) == true))
            {
                return estimate.MayFault ? Outlook.Open : Outlook.None;
            }

            outlook = estimate.IsTrue ? outlook : Outlook.Open;
        }

        return outlook;
    }

    private static bool Satisfies(Model model, long[] state)
    {
        try
        {
            return Interpreter.IsInitial(model, state);
        }
        catch (FaultException fault)
        {
            fault.Run = new Run([[.. state]], []);
            throw;
        }
    }
}
