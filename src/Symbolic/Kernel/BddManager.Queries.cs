namespace ExplicitCheck.Symbolic;

// What can be read off a diagram, and copying one from another manager.
internal sealed unsafe partial class BddManager
{
    /// <summary>The nodes of several diagrams, with shared ones counted once.</summary>
    public int Size(IReadOnlyList<Bdd> diagrams) => Deep(() =>
    {
        int stamp = NewStamps(1);
        return diagrams.Sum(diagram => Mark(Own(diagram) >> 1, stamp));
    });

    /// <summary>The first satisfying assignment in the order of the variables, by variable.</summary>
    public bool[] Pick(Bdd f)
    {
        ArgumentOutOfRangeException.ThrowIfZero(Own(f));
        bool[] values = new bool[VariableCount];
        for (int edge = f.Edge; edge > 1;)
        {
            bool value = values[variableAt[Level(edge)]] = Low(edge) == 0;
            edge = value ? High(edge) : Low(edge);
        }

        return values;
    }

    public bool Evaluate(Bdd f, Func<int, bool> valueOf)
    {
        int edge = Own(f);
        while (edge > 1)
        {
            edge = valueOf(variableAt[Level(edge)]) ? High(edge) : Low(edge);
        }

        return edge == 1;
    }

    /// <summary>A copy that any manager with the same variables can import, on any thread.</summary>
    public PortableBdd Export(Bdd f) => Deep(() =>
    {
        int firstStamp = NewStamps(f.Size() + 1);
        List<int> triples = [];
        int root = Copy(Own(f));
        return new PortableBdd([.. triples], root);

        int Copy(int edge)
        {
            Node* node = nodes + (edge >> 1);
            if (edge > 1 && node->Stamp < firstStamp)
            {
                triples.AddRange(variableAt[node->Level], Copy(node->Low), Copy(node->High));
                node->Stamp = firstStamp + (triples.Count / 3);
            }

            return edge <= 1 ? edge : ((node->Stamp - firstStamp) << 1) | (edge & 1);
        }
    });

    /// <summary>The same function of the same variables, whatever their order was.</summary>
    public Bdd Import(PortableBdd portable) => Deep(() =>
    {
        Tidy();
        int[] triples = portable.Triples, edges = new int[(triples.Length / 3) + 1];
        for (int i = 1; i < edges.Length; i++)
        {
            edges[i] = Branch(levelOf[triples[(3 * i) - 3]], Translate(triples[(3 * i) - 2]), Translate(triples[(3 * i) - 1]));
            Budget.PollAt(i);
        }

        return Hold(Translate(portable.Root));

        int Translate(int edge) => edges[edge >> 1] ^ (edge & 1);
    });

    internal int[] Support(Bdd f) => Deep<int[]>(() =>
    {
        int stamp = NewStamps(1), previous = -1;
        HashSet<int> levels = [];
        Visit(Own(f) >> 1);
        return [.. levels.Order().Select(level => variableAt[level])];

        void Visit(int index)
        {
            for (; index != 0 && nodes[index].Stamp != stamp; index = nodes[index].High >> 1)
            {
                nodes[index].Stamp = stamp;
                if (nodes[index].Level != previous)
                {
                    levels.Add(previous = nodes[index].Level);
                }

                Visit(nodes[index].Low >> 1);
            }
        }
    });
}
