using System.Runtime.InteropServices;
using ExplicitCheck.Models;

namespace ExplicitCheck.Symbolic;

/// <summary>Zeroed memory off the managed heap, charged to a budget.</summary>
internal sealed unsafe partial class NativeBlock : SafeHandle
{
    private const int HugePage = 2 << 20;
    private const int CacheLine = 64;
    private const int AdviseHugePages = 14;

    private readonly Budget budget;
    private readonly long bytes;

    public NativeBlock(long bytes, Budget budget)
        : base(0, ownsHandle: true)
    {
        (this.bytes, this.budget) = (bytes, budget);
        budget.Reserve(bytes);
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)(bytes >= HugePage ? HugePage : CacheLine)));
        if (bytes >= HugePage && OperatingSystem.IsLinux())
        {
            // Accesses are random, so with small pages most would miss the TLB. A refusal costs only speed.
            _ = Advise(handle, (nuint)bytes, AdviseHugePages);
        }

        Clear();
    }

    public void* Start => (void*)handle;

    public override bool IsInvalid => handle == 0;

    public void Clear() => NativeMemory.Clear(Start, (nuint)bytes);

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree(Start);
        budget.Release(bytes);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
