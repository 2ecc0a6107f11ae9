using System.Runtime.InteropServices;

namespace ExplicitCheck.Symbolic;

/// <summary>The diagrams that a manager has handed out, held weakly: the runtime's collector tells which are still in use.</summary>
internal sealed class Roots : IDisposable
{
    private WeakGCHandle<Bdd>[] handles = new WeakGCHandle<Bdd>[256];
    private int count;

    ~Roots() => Free();

    public void Add(Bdd diagram)
    {
        if (count == handles.Length)
        {
            Prune();
            if (count > handles.Length / 2)
            {
                Array.Resize(ref handles, handles.Length * 2);
            }
        }

        ref WeakGCHandle<Bdd> handle = ref handles[count++];
        if (handle.IsAllocated)
        {
            handle.SetTarget(diagram);
        }
        else
        {
            handle = new WeakGCHandle<Bdd>(diagram);
        }
    }

    /// <summary>The edges of the diagrams that the program can still reach.</summary>
    public List<int> LiveEdges()
    {
        GC.Collect();
        Prune();
        List<int> edges = new(count);
        foreach (WeakGCHandle<Bdd> handle in handles.AsSpan(0, count))
        {
            if (handle.TryGetTarget(out Bdd? diagram))
            {
                edges.Add(diagram.Edge);
            }
        }

        return edges;
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    /// <summary>Moves the handles of dead diagrams past the end, where they wait to be used again.</summary>
    private void Prune()
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (handles[i].TryGetTarget(out _))
            {
                (handles[kept], handles[i]) = (handles[i], handles[kept]);
                kept++;
            }
        }

        count = kept;
    }

    private void Free()
    {
        for (int i = 0; i < handles.Length; i++)
        {
            handles[i].Dispose();
        }

        (handles, count) = ([], 0);
    }
}
