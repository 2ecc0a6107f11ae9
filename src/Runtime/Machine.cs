namespace ExplicitCheck.Runtime;

/// <summary>The memory of the machine, or of the container that the process runs in.</summary>
internal static class Machine
{
    /// <summary>The rest is left to other programs.</summary>
    private const double DefaultShare = 0.85;

    /// <summary>In a container the runtime limits its heap to this share, and reports that as all there is.</summary>
    private const double RuntimeShare = 0.75;

    private const double RaisedShare = 0.9;

    private static readonly GCMemoryInfo AtStart = GC.GetGCMemoryInfo();

    /// <summary>The runtime calls a load of 90 to 97% of the real memory high, which gives away that it reports only its share.</summary>
    public static bool IsContainer => AtStart.HighMemoryLoadThresholdBytes * RuntimeShare / AtStart.TotalAvailableMemoryBytes is > 0.895 and < 0.975;

    public static long Memory => (long)(AtStart.TotalAvailableMemoryBytes / (IsContainer ? RuntimeShare : 1));

    /// <summary>What work may use if nobody says otherwise.</summary>
    public static long DefaultMemory => (long)(Memory * DefaultShare);

    /// <summary>Lets the managed heap alone fill <see cref="DefaultMemory"/>. Only for a program that owns its process.</summary>
    public static void RaiseHeapLimit()
    {
        if (IsContainer)
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)(Memory * RaisedShare));
            GC.RefreshMemoryLimit();
        }
    }
}
