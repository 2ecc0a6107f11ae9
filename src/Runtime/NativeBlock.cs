using System.Runtime.InteropServices;

namespace ExplicitCheck.Runtime;

/// <summary>Zeroed memory off the managed heap, aligned to a cache line. A large block takes up room only as it is touched.</summary>
internal sealed unsafe partial class NativeBlock : IDisposable
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int LeastMapping = 128 << 10;

    // Linux's values.
    private const int ReadAndWrite = 3, PrivateAndAnonymous = 0x22, AdviseHugePages = 14;

    private readonly Budget? budget;
    private readonly long bytes;
    private readonly nuint mapped;
    private void* allocation;

    /// <param name="budget">Null if the caller accounts for it.</param>
    /// <param name="willBeFilled">Whether huge pages are worth asking for. They save most misses of the address cache.</param>
    public NativeBlock(long bytes, Budget? budget, bool willBeFilled = true)
    {
        budget?.Reserve(bytes);
        (this.bytes, this.budget) = (bytes, budget);
        bool isMapped = OperatingSystem.IsLinux() && bytes >= LeastMapping, isHuge = isMapped && willBeFilled && bytes >= HugePage;
        nuint alignment = (nuint)(isHuge ? HugePage : CacheLine), size = (nuint)bytes + alignment;
        mapped = isMapped ? size : 0;
        allocation = isMapped ? Map(null, size, ReadAndWrite, PrivateAndAnonymous, -1, 0) : NativeMemory.AllocZeroed(size);
        if ((nint)allocation == -1)
        {
            budget?.Release(bytes);
            throw new LimitException(Stop.Memory, "the system has no more memory to give");
        }

        Start = (byte*)(((nuint)allocation + alignment - 1) & ~(alignment - 1));
        if (isHuge)
        {
            // Only a hint: where it is refused, ordinary pages serve.
            _ = Advise(Start, (nuint)bytes, AdviseHugePages);
        }
    }

    public byte* Start { get; }

    public void Clear() => NativeMemory.Clear(Start, (nuint)bytes);

    public void Dispose()
    {
        if (allocation is null)
        {
            return;
        }

        if (mapped == 0)
        {
            NativeMemory.Free(allocation);
        }
        else
        {
            _ = Unmap(allocation, mapped);
        }

        allocation = null;
        budget?.Release(bytes);
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial void* Map(void* address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(void* address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
