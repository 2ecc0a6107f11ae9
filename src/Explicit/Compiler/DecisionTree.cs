namespace ExplicitCheck.Explicit;

/// <summary>A piece of the code that finds a state's successors.</summary>
internal abstract record DecisionNode(int Size);

/// <summary>Tests what is left of an event's guard, and fires the event.</summary>
/// <param name="IsBranchFree">Whether it is cheaper to always compute the successor, and count it only if the guard holds.</param>
internal sealed record Candidate(Event Event, Conjuncts Guard, bool IsBranchFree, int Size) : DecisionNode(Size);

/// <summary>Goes by a variable's value to the few events that it allows.</summary>
internal sealed record Dispatch(Variable Variable, List<DispatchCase> Cases, int Size) : DecisionNode(Size);

internal sealed record DispatchCase(long Value, List<DecisionNode> Nodes);

/// <summary>Tests once a large conjunct that many events have, such as that a game is not over.</summary>
internal sealed record Gate(Expression Condition, List<DecisionNode> Nodes, int Size) : DecisionNode(Size);

/// <summary>Nodes in a method of their own, which is compiled when it is first called.</summary>
internal sealed record Outlined(List<DecisionNode> Nodes) : DecisionNode(Size: 4);

/// <summary>Arranges events by their control variables, in methods small enough to be optimised.</summary>
internal static class DecisionTree
{
    private const int MaximumDepth = 8;
    private const int MaximumCases = 256;

    // How many tests a jump must save to be worth its risk of being mispredicted.
    private const int LeastSaving = 2;
    private const int LeastSavingWhenBranchFree = 10;

    // A conjunct of this size that one event in so many has is tested before anything else.
    private const int LeastGateSize = 12, GateShare = 4;

    private static readonly Bounds Domains = new();

    public static List<DecisionNode> Of(Model model, CodeUnit unit) =>
        Arrange([.. model.Events.Select(@event => AttemptOf(@event, Conjuncts.Of(@event.Guard), unit))], unit, depth: 0);

    private static Candidate AttemptOf(Event @event, Conjuncts guard, CodeUnit unit)
    {
        int body = @event.Clauses.Sum(clause => CodeSize.Of(clause.Body));
        bool isBranchFree = unit.Layout.Words == 1 && @event.Choices.Count == 0 && ExpressionEmitter.IsBranchFree(guard.Rest)
            && @event.Clauses.All(StatementEmitter.IsPlain) && !EventEmitter.IsContested(@event);
        int size = 4 + guard.Equalities.Count + CodeSize.Of(guard.Rest) + body;
        unit.Spend(size);
        return new Candidate(@event, guard, isBranchFree, size);
    }

    private static List<DecisionNode> Arrange(List<Candidate> attempts, CodeUnit unit, int depth)
    {
        List<DecisionNode> nodes = [];
        while (depth < MaximumDepth && SharedConjunct(attempts, unit) is Expression shared)
        {
            ILookup<bool, Candidate> sides = attempts.ToLookup(attempt =>
            {
                unit.Spend(attempt.Size);
                return Hoistable(attempt).Contains(shared);
            });
            Conjuncts Left(Conjuncts guard) => guard with { Rest = [.. guard.Rest.Where(conjunct => conjunct != shared)] };
            List<DecisionNode> inner = Arrange([.. sides[true].Select(attempt => AttemptOf(attempt.Event, Left(attempt.Guard), unit))], unit, depth + 1);
            nodes.Add(new Gate(shared, inner, Math.Min(CodeSize.Of(shared), CodeSize.PerMethod) + SizeOf(inner)));
            attempts = [.. sides[false]];
        }

        HashSet<Event> placed = [];
        foreach (Testers testers in depth < MaximumDepth ? ByPopularity(attempts) : [])
        {
            unit.Spend(testers.Attempts.Count);
            List<Candidate> group = testers.Attempts.FindAll(attempt => !placed.Contains(attempt.Event));
            List<List<Candidate>> cases = ByValue(group, testers.Variable);
            int saving = group.Count * Math.Max(cases.Count - 1, 1) / Math.Max(cases.Count, 2);
            if (saving >= (group.TrueForAll(attempt => attempt.IsBranchFree) ? LeastSavingWhenBranchFree : LeastSaving))
            {
                group.ForEach(attempt => placed.Add(attempt.Event));
                nodes.Add(DispatchOf(testers.Variable, cases, unit, depth));
            }
        }

        nodes.AddRange(attempts.Where(attempt => !placed.Contains(attempt.Event)));
        while (nodes.Count > 1 && SizeOf(nodes) > CodeSize.PerMethod)
        {
            nodes = [.. CodeSize.Runs(nodes, node => node.Size).Select(run => new Outlined(run))];
        }

        return nodes;
    }

    private static Expression? SharedConjunct(List<Candidate> attempts, CodeUnit unit)
    {
        Dictionary<Expression, List<Candidate>> sharers = [];
        Expression? best = null;
        foreach (Candidate attempt in attempts.FindAll(attempt => attempt.Size > LeastGateSize))
        {
            unit.Spend(attempt.Size);
            foreach (Expression conjunct in Hoistable(attempt).Distinct())
            {
                List<Candidate> group = sharers.GetValueOrDefault(conjunct) ?? (sharers[conjunct] = []);
                group.Add(attempt);
                best = best is null || group.Count > sharers[best].Count ? conjunct : best;
            }
        }

        return best is not null && sharers[best].Count >= Math.Max(2, attempts.Count / GateShare) ? best : null;
    }

    /// <summary>To test a conjunct early must neither meet a fault that the guard would not, nor pass over one.</summary>
    private static IEnumerable<Expression> Hoistable(Candidate attempt) => attempt.Event.Choices.Count > 0 || CodeSize.Of(attempt.Guard.Rest) < LeastGateSize
        ? []
        : attempt.Guard.Rest.TakeWhile(conjunct => !Domains.MayFault(conjunct)).Where(conjunct => CodeSize.Of(conjunct) >= LeastGateSize);

    private static Dispatch DispatchOf(Variable variable, List<List<Candidate>> groups, CodeUnit unit, int depth)
    {
        List<DispatchCase> cases = groups.ConvertAll(group => new DispatchCase(ValueOf(group[0], variable), Arrange(group.ConvertAll(Left), unit, depth + 1)));
        if (cases.Sum(@case => SizeOf(@case.Nodes)) > CodeSize.PerMethod)
        {
            cases = cases.ConvertAll(@case => @case with { Nodes = [new Outlined(@case.Nodes)] });
        }

        return new Dispatch(variable, cases, 2 + cases.Sum(@case => SizeOf(@case.Nodes)));

        Candidate Left(Candidate attempt)
        {
            unit.Spend(attempt.Size);
            return attempt with { Guard = attempt.Guard with { Equalities = [.. attempt.Guard.Equalities.Where(test => test.Variable != variable)] } };
        }
    }

    private static List<Testers> ByPopularity(List<Candidate> attempts)
    {
        Dictionary<Variable, Testers> testers = [];
        foreach (Candidate attempt in attempts)
        {
            foreach (Equality equality in attempt.Guard.Equalities.Where(test => test.Variable.Domain.Size <= MaximumCases))
            {
                (testers.GetValueOrDefault(equality.Variable) ?? (testers[equality.Variable] = new(equality.Variable, []))).Attempts.Add(attempt);
            }
        }

        List<Testers> sorted = [.. testers.Values.Where(entry => entry.Attempts.Count > LeastSaving)];
        sorted.Sort((a, b) => a.Attempts.Count != b.Attempts.Count ? b.Attempts.Count - a.Attempts.Count : a.Variable.Index - b.Variable.Index);
        return sorted;
    }

    private static List<List<Candidate>> ByValue(List<Candidate> group, Variable variable)
    {
        var cases = new List<Candidate>?[variable.Domain.Size];
        group.ForEach(attempt => (cases[ValueOf(attempt, variable) - variable.Domain.Low] ??= []).Add(attempt));
        return [.. cases.OfType<List<Candidate>>()];
    }

    private static long ValueOf(Candidate attempt, Variable variable) => attempt.Guard.Equalities.First(test => test.Variable == variable).Value;

    private static int SizeOf(List<DecisionNode> nodes) => nodes.Sum(node => node.Size);

    private sealed record Testers(Variable Variable, List<Candidate> Attempts);
}
