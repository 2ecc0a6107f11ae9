using ExplicitCheck.Formats.Ispl;
using States = System.Collections.Generic.HashSet<int>;

namespace ExplicitCheck.Tests.Ispl;

/// <summary>MCMAS's branching-time operators as fixpoints on sets, where a deadlock has no successor and fairness removes states.</summary>
internal sealed class PlainLogic
{
    private readonly IsplSyntax syntax;
    private readonly PlainSteps steps;
    private readonly States[] constraints = [];
    private readonly States all;

    public PlainLogic(IsplSyntax syntax, PlainSteps steps)
    {
        (this.syntax, this.steps) = (syntax, steps);
        all = [.. Enumerable.Range(0, steps.States.Count)];
        constraints = [.. syntax.Fairness.Select(Of)];
        all = constraints.Length > 0 ? Always(all, Before) : all;
    }

    /// <summary>Whether coalitions are read as under <c>-atlk 0</c>.</summary>
    public bool HasPlainCoalitions { get; init; }

    public bool Holds(FormulaSyntax formula) => steps.Initial.Intersect(all).All(Of(formula).Contains);

    private static States Both(States left, States right) => [.. left.Intersect(right)];

    private static States Either(States left, States right) => [.. left, .. right];

    private static States Fixpoint(States start, Func<States, States> body) => body(start) is var next && next.SetEquals(start) ? start : Fixpoint(next, body);

    private static States Until(States through, States goal, Func<States, States> step) => Fixpoint([], won => Either(goal, Both(through, step(won))));

    private States Always(States within, Func<States, States> step) => Fixpoint(all, kept => constraints.Length == 0
        ? Both(within, step(kept))
        : constraints.Aggregate(within, (left, constraint) => Both(left, step(Until(within, Both(kept, constraint), step)))));

    private States Where(Func<int, bool> condition) => [.. all.Where(condition)];

    private States Not(States states) => [.. all.Except(states)];

    private States Before(States targets) => Where(state => steps.Moves[state].Exists(move => targets.Contains(move.Target)));

    private States Of(FormulaSyntax formula)
    {
        States[] parts = [.. formula.Operands.Select(Of)];
        States p = parts.FirstOrDefault([]), q = parts.LastOrDefault([]);
        AgentSyntax? agent = syntax.Agents.FirstOrDefault(candidate => candidate.Name.Text == formula.Subject?.Text);
        AgentSyntax[] group = [.. syntax.Groups.Where(named => named.Name.Text == formula.Subject?.Text).SelectMany(named => named.Members)
            .Select(member => syntax.Agents.First(candidate => candidate.Name.Text == member.Text))];
        return formula.Head.Text switch
        {
            "!" => Not(p),
            "and" => parts.Aggregate(Both),
            "or" => parts.Aggregate(Either),
            "->" => Either(Not(p), q),
            "EX" => Before(p),
            "EF" => Until(all, p, Before),
            "EG" => Always(p, Before),
            "E" => Until(p, q, Before),
            "AX" => Not(Before(Not(p))),
            "AF" => Not(Always(Not(p), Before)),
            "AG" => Not(Until(all, Not(p), Before)),
            "A" => Not(Either(Until(Not(q), Not(Either(p, q)), Before), Always(Not(q), Before))),
            "K" => Known([agent!], p),
            "DK" => Known(group, p),
            "GK" => KnownToEach(group, p),
            "GCK" => Fixpoint(all, common => KnownToEach(group, Both(p, common))),
            "RedStates" => Red(agent!),
            "GreenStates" => Not(Red(agent!)),
            "O" => Not(Red(agent!)).IsSubsetOf(p) ? all : [],
            "X" or "F" or "G" or "U" => constraints.Length == 0 || HasPlainCoalitions
                ? Enforced(group, formula.Head.Text, p, q)
                : EnforcedFairly(group, formula.Head.Text, p, q),
            var name => Where(state => PlainSteps.Holds(syntax.Propositions.First(named => named.Name.Text == name).Condition, null, steps.States[state])),
        };
    }

    private States Red(AgentSyntax agent) => Where(state => agent.RedStates is not null && PlainSteps.Holds(agent.RedStates, agent, steps.States[state]));

    private States KnownToEach(AgentSyntax[] group, States fact) => group.Select(member => Known([member], fact)).Aggregate(Both);

    private States Known(AgentSyntax[] pooling, States fact)
    {
        string[] seen =
        [
            .. pooling.SelectMany(agent => agent.Variables.Select(variable => $"{agent.Name.Text}.{variable.Name.Text}")
                .Concat(agent.Lobsvars.Concat(syntax.Agents[0].Obsvars.Select(variable => variable.Name)).Select(name => $"Environment.{name.Text}"))),
        ];
        return [.. all.GroupBy(state => string.Join(' ', seen.Select(name => steps.States[state][name]))).Where(alike => alike.All(fact.Contains))
            .SelectMany(alike => alike)];
    }

    /// <summary>The group has actions that lead somewhere, and never to one of the states.</summary>
    private States Avoids(AgentSyntax[] group, States states) => Where(state => steps.Moves[state]
        .GroupBy(move => string.Join(' ', move.Actions.Where((_, i) => group.Contains(syntax.Agents[i]))))
        .Any(moves => !moves.Any(move => states.Contains(move.Target))));

    private States Enforced(AgentSyntax[] group, string letter, States p, States q)
    {
        States Step(States targets) => Avoids(group, Not(targets));
        return letter switch { "X" => Step(p), "G" => Always(p, Step), _ => Until(letter == "F" ? all : p, q, Step) };
    }

    private States EnforcedFairly(AgentSyntax[] group, string letter, States p, States q)
    {
        States Push(States targets) => Both(Before(targets), Not(Avoids(group, targets)));
        States fair = Always(all, Push);
        return Not(letter switch
        {
            "X" => Push(Both(fair, Not(p))),
            "G" => Until(all, Both(fair, Not(p)), Push),
            "F" => Always(Both(fair, Not(p)), Push),
            _ => Either(Until(Not(q), Both(fair, Not(Either(p, q))), Push), Always(Not(q), Push)),
        });
    }
}
