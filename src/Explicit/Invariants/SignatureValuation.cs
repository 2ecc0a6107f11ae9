using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>
/// The truth of formulas in the signatures recorded so far. While the search is unfinished a later state may yet refute what an
/// agent seems to know, so knowledge is then false or unsettled, which is null.
/// </summary>
internal sealed class SignatureValuation(SignatureTable table, bool isFinished, Budget budget)
{
    private readonly Dictionary<Formula, bool?[]> known = [];
    private readonly Dictionary<ValueList<Agent>, (int[] Classes, int Count)> partitions = [];

    public SignatureTable Table => table;

    public int Count { get; } = table.Count;

    public bool?[] Of(Formula formula)
    {
        if (!known.TryGetValue(formula, out bool?[]? values))
        {
            budget.Poll();
            budget.Require(2L * Count);
            known[formula] = values = Evaluate(formula);
        }

        return values;
    }

    /// <summary>Whether the formula is a part of one that has been evaluated.</summary>
    public bool Has(Formula formula) => known.ContainsKey(formula);

    /// <summary>Of the signatures that pass the test, the one that the search met first; -1 if there is none.</summary>
    public int Earliest(Func<int, bool> test)
    {
        int best = -1;
        for (int signature = 0; signature < Count; signature++)
        {
            best = test(signature) && (best < 0 || table.Representative(signature) < table.Representative(best)) ? signature : best;
        }

        return best;
    }

    /// <summary>For each signature, its class among those that the agents cannot tell apart even together.</summary>
    public (int[] Classes, int Count) Partition(ValueList<Agent> agents)
    {
        if (!partitions.TryGetValue(agents, out (int[], int) partition))
        {
            int[] classes = table.Classes(agents.SelectMany(agent => agent.LocalState), budget, out int count);
            partitions[agents] = partition = (classes, count);
        }

        return partition;
    }

    private bool?[] Evaluate(Formula formula)
    {
        bool?[] values = new bool?[Count];
        if (table.BitOf(formula) is int bit)
        {
            for (int signature = 0; signature < Count; signature++)
            {
                values[signature] = table.Bit(signature, bit);
            }

            return values;
        }

        values.AsSpan().Fill(formula is not Disjunction);
        if (formula is Knowledge knowledge)
        {
            foreach ((int[] classes, int count) in PartitionsOf(knowledge))
            {
                Know(Of(knowledge.Operand), classes, count, values);
            }

            return values;
        }

        foreach (bool?[] operand in formula.Children.Select(Of))
        {
            for (int signature = 0; signature < Count; signature++)
            {
                values[signature] = formula switch
                {
                    Negation => !operand[signature],
                    Conjunction => values[signature] & operand[signature],
                    Disjunction => values[signature] | operand[signature],
                    _ => !(values[signature] ^ operand[signature]),
                };
            }
        }

        return values;
    }

    private IEnumerable<(int[] Classes, int Count)> PartitionsOf(Knowledge formula) => formula.Kind switch
    {
        KnowledgeKind.Distributed => [Partition(formula.Agents)],
        KnowledgeKind.Common when formula.Agents.Count > 0 => [(Join(formula.Agents), Count)],
        _ => formula.Agents.Select(agent => Partition([agent])),
    };

    private void Know(bool?[] operand, int[] classes, int count, bool?[] values)
    {
        bool?[] throughout = new bool?[count];
        throughout.AsSpan().Fill(isFinished ? true : null);
        for (int signature = 0; signature < Count; signature++)
        {
            throughout[classes[signature]] &= operand[signature];
        }

        for (int signature = 0; signature < Count; signature++)
        {
            values[signature] &= throughout[classes[signature]];
        }
    }

    /// <summary>The classes that chains of look-alike signatures connect, by union and find.</summary>
    private int[] Join(ValueList<Agent> agents)
    {
        int[] parents = [.. Enumerable.Range(0, Count)];
        foreach (Agent agent in agents)
        {
            (int[] classes, int count) = Partition([agent]);
            int[] members = new int[count];
            for (int signature = 0; signature < Count; signature++)
            {
                members[classes[signature]] = signature;
            }

            for (int signature = 0; signature < Count; signature++)
            {
                int root = Root(members[classes[signature]]);
                parents[Root(signature)] = root;
            }
        }

        return [.. Enumerable.Range(0, Count).Select(Root)];

        int Root(int signature)
        {
            while (parents[signature] != signature)
            {
                signature = parents[signature] = parents[parents[signature]];
            }

            return signature;
        }
    }
}
