using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A piece of the code that finds a state's successors.</summary>
internal abstract record DecisionNode(int Size);

/// <summary>Tests what is left of an event's guard, and fires the event.</summary>
/// <param name="IsBranchFree">Whether it is cheaper to always compute the successor, and count it only if the guard holds.</param>
internal sealed record Attempt(Event Event, Conjuncts Guard, bool IsBranchFree, int Size) : DecisionNode(Size);

/// <summary>Goes by a variable's value to the few events that it allows.</summary>
internal sealed record Dispatch(Variable Variable, List<DispatchCase> Cases, int Size) : DecisionNode(Size);

internal sealed record DispatchCase(long Value, List<DecisionNode> Nodes);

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

    public static List<DecisionNode> Of(Model model, StateLayout layout) =>
        Arrange([.. model.Events.Select(@event => AttemptOf(@event, layout))], depth: 0);

    private static Attempt AttemptOf(Event @event, StateLayout layout)
    {
        Conjuncts guard = Conjuncts.Of(@event.Guard);
        int body = @event.Clauses.Sum(clause => CodeSize.Of(clause.Body));
        bool isBranchFree = layout.Words == 1 && @event.Choices.Count == 0 && ExpressionEmitter.IsBranchFree(guard.Rest)
            && @event.Clauses.All(StatementEmitter.IsPlain) && !EventEmitter.IsContested(@event);
        return new Attempt(@event, guard, isBranchFree, 4 + guard.Equalities.Count + CodeSize.Of(guard.Rest) + body);
    }

    private static List<DecisionNode> Arrange(List<Attempt> attempts, int depth)
    {
        List<DecisionNode> nodes = [];
        HashSet<Event> placed = [];
        foreach (Testers testers in depth < MaximumDepth ? ByPopularity(attempts) : [])
        {
            List<Attempt> group = testers.Attempts.FindAll(attempt => !placed.Contains(attempt.Event));
            List<List<Attempt>> cases = ByValue(group, testers.Variable);
            int saving = group.Count * Math.Max(cases.Count - 1, 1) / Math.Max(cases.Count, 2);
            if (saving >= (group.TrueForAll(attempt => attempt.IsBranchFree) ? LeastSavingWhenBranchFree : LeastSaving))
            {
                group.ForEach(attempt => placed.Add(attempt.Event));
                nodes.Add(DispatchOf(testers.Variable, cases, depth));
            }
        }

        nodes.AddRange(attempts.Where(attempt => !placed.Contains(attempt.Event)));
        while (nodes.Count > 1 && SizeOf(nodes) > CodeSize.PerMethod)
        {
            nodes = [.. CodeSize.Runs(nodes, node => node.Size).Select(run => new Outlined(run))];
        }

        return nodes;
    }

    private static Dispatch DispatchOf(Variable variable, List<List<Attempt>> groups, int depth)
    {
        List<DispatchCase> cases = groups.ConvertAll(group => new DispatchCase(
            ValueOf(group[0], variable),
            Arrange(group.ConvertAll(attempt => attempt with { Guard = attempt.Guard with { Equalities = [.. attempt.Guard.Equalities.Where(test => test.Variable != variable)] } }), depth + 1)));
        if (cases.Sum(@case => SizeOf(@case.Nodes)) > CodeSize.PerMethod)
        {
            cases = cases.ConvertAll(@case => @case with { Nodes = [new Outlined(@case.Nodes)] });
        }

        return new Dispatch(variable, cases, 2 + cases.Sum(@case => SizeOf(@case.Nodes)));
    }

    private static List<Testers> ByPopularity(List<Attempt> attempts)
    {
        Dictionary<Variable, Testers> testers = [];
        foreach (Attempt attempt in attempts)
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

    private static List<List<Attempt>> ByValue(List<Attempt> group, Variable variable)
    {
        var cases = new List<Attempt>?[variable.Domain.Size];
        group.ForEach(attempt => (cases[ValueOf(attempt, variable) - variable.Domain.Low] ??= []).Add(attempt));
        return [.. cases.OfType<List<Attempt>>()];
    }

    private static long ValueOf(Attempt attempt, Variable variable) => attempt.Guard.Equalities.First(test => test.Variable == variable).Value;

    private static int SizeOf(List<DecisionNode> nodes) => nodes.Sum(node => node.Size);

    private sealed record Testers(Variable Variable, List<Attempt> Attempts);
}
