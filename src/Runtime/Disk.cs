using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ExplicitCheck.Runtime;

/// <summary>What the base library does not tell about files: whether a flush reached the disk, and whether two names are one file.</summary>
internal static unsafe partial class Disk
{
    private const int Interrupted = 4, Denied = 13, Invalid = 22, Unsupported = 95;
    private const int WorkingDirectory = -100;
    private const uint TypeAndInode = 0x101;
    private const int TypeMask = 0xF000, RegularFile = 0x8000, Folder = 0x4000;

    /// <summary>Waits until what has been written is on the disk. The base library's flush hides most failures.</summary>
    /// <exception cref="IOException">It may not be.</exception>
    public static void Sync(SafeFileHandle file)
    {
        if (!OperatingSystem.IsWindows())
        {
            // Looked up as a C program's would be, so that a preloaded library is heeded.
            var fsync = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "fsync");
            int error;
            do
            {
                error = fsync((int)file.DangerousGetHandle()) == 0 ? 0 : Marshal.GetLastSystemError();
            }
            while (error == Interrupted);
            GC.KeepAlive(file);

            // Some file systems have no way to sync.
            if (error is not (0 or Invalid or Unsupported))
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
            }
        }

        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    /// <summary>Makes the names in a directory last, as after a rename. One that may be written but not read cannot be synced.</summary>
    /// <exception cref="IOException">They may not.</exception>
    public static void SyncDirectory(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        int descriptor = Open(Path.GetFullPath(path), flags: 0), error = Marshal.GetLastPInvokeError();
        if (descriptor >= 0)
        {
            using var directory = new SafeFileHandle(descriptor, ownsHandle: true);
            Sync(directory);
        }
        else if (error != Denied)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    /// <summary>The device and inode behind a path, and whether it is a device or a pipe. Null if it does not exist, or the system does not say.</summary>
    public static (ulong Device, ulong Inode, bool IsSpecial)? Identity(string path)
    {
        try
        {
            return OperatingSystem.IsLinux() && Status(WorkingDirectory, path, 0, TypeAndInode, out FileStatus status) == 0
                ? (status.Device, status.Inode, (status.Mode & TypeMask) is not (RegularFile or Folder))
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Status(int directory, string path, int flags, uint mask, out FileStatus status);

    /// <summary>Unlike that of <c>stat</c>, the layout of <c>statx</c> is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
