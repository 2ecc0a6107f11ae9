using System.Diagnostics;

namespace ExplicitCheck.Checking;

/// <summary>
/// A directory with a log for each search of one run. Searches append to their logs as they go. A thread of its own moves that to
/// the disk, and at each interval replaces the manifest, which is what makes it count.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string ManifestName = "manifest";
    private const string DraftName = "manifest.new";
    private const string LockName = "lock";

    /// <summary>Logs are flushed this often, so that the last save has little to wait for.</summary>
    private static readonly TimeSpan FlushInterval = TimeSpan.FromMilliseconds(200);

    private readonly CheckpointOptions options;
    private readonly Action<string>? notify;
    private readonly List<LogFile> logs = [];
    private readonly ManualResetEventSlim closing = new(initialState: false, spinCount: 0);
    private Thread? saver;
    private Manifest manifest;
    private FileStream? ownership;
    private bool isFailing;
    private bool hasLostWrites;

    private Checkpoint(CheckpointOptions options, Manifest manifest, Action<string>? notify) =>
        (this.options, this.manifest, this.notify) = (options, manifest, notify);

    public TimeSpan Interval => options.Interval;

    /// <summary>Whether a file of this name, in a checkpoint's directory, is the checkpoint's.</summary>
    public static bool Owns(string name) => name is ManifestName or DraftName or LockName || name.EndsWith(LogFile.Extension, StringComparison.Ordinal);

    /// <param name="specs">Null for an exploration.</param>
    /// <param name="waived">They count as part of the reduction, so that sound runs and weakened ones never resume each other.</param>
    /// <exception cref="InputException">The checkpoint is damaged, in use, or of another run. It is left as it is.</exception>
    public static Checkpoint Open(
        CheckpointOptions options, Model model, IReadOnlyList<Spec>? specs, Reduction reduction, Action<string>? notify, IReadOnlyList<string>? waived = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(options.Directory);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.Interval, TimeSpan.Zero);
        string name = reduction.ToString().ToLowerInvariant() + (waived is [_, ..] ? $" with {string.Join(", ", waived)} waived" : "");
        Manifest wanted = DeepStack.Run(() => new Manifest(Fingerprint.Of(model), specs is null ? "" : Fingerprint.Of(specs), specs is null ? "" : name, []));
        var checkpoint = new Checkpoint(options, wanted, notify);
        try
        {
            checkpoint.Open();
            return checkpoint;
        }
        catch
        {
            checkpoint.Dispose();
            throw;
        }
    }

    /// <summary>The log of one search, with what earlier runs have saved of it.</summary>
    /// <param name="model">A net's differs from the run's once its bounds are widened.</param>
    public LogFile LogOf(string kind, Model model, IEnumerable<Spec> specs, Reduction reduction)
    {
        // What another release has reduced away is not trusted: this one may have corrected it.
        string release = reduction == Reduction.None ? "" : $"{reduction} {typeof(Checkpoint).Assembly.GetName().Version}";
        string key = Fingerprint.Of(kind, Fingerprint.Of(model), Fingerprint.Of(specs), release);
        lock (logs)
        {
            if (logs.Find(log => log.Entry.Key == key) is not LogFile found)
            {
                logs.Add(found = new LogFile(options.Directory, new LogEntry(key)));
            }

            found.Rewind();
            return found;
        }
    }

    public void Notify(string message) => notify?.Invoke(message);

    public void Dispose()
    {
        closing.Set();
        if (saver is not null)
        {
            saver.Join();
            Save(replacesManifest: true);
        }

        logs.ForEach(log => log.Dispose());
        ownership?.Dispose();
        closing.Dispose();
    }

    private static InputException Refusal(string path, string cause) => new(new Diagnostic(Severity.Error, path, 1, 1, cause, ""));

    private string PathOf(string name) => Path.Combine(options.Directory, name);

    private void Open()
    {
        string path = PathOf(ManifestName);
        try
        {
            // A checkpoint that is refused does not even gain a lock file.
            ownership = File.Exists(PathOf(LockName)) ? Own() : null;
            bool isNew = !File.Exists(path);
            if (!isNew)
            {
                manifest = Matching(Manifest.Read(File.ReadAllBytes(path)));
            }
            else if (Directory.Exists(options.Directory) && Directory.EnumerateFiles(options.Directory, $"*{LogFile.Extension}").Any())
            {
                throw new InvalidDataException("the checkpoint is damaged: this file is missing");
            }

            logs.AddRange(manifest.Logs.Select(entry => new LogFile(options.Directory, entry)));
            foreach (LogFile log in logs)
            {
                path = log.Path;
                log.Verify();
            }

            Directory.CreateDirectory(options.Directory);
            ownership ??= Own();
            if (isNew)
            {
                Replace(manifest);
                Disk.SyncDirectory(PathOf(".."));
            }
        }
        catch (InvalidDataException unusable)
        {
            throw Refusal(path, $"{unusable.Message}; it is left as it is, so give another directory, or remove this one to start again");
        }
        catch (Exception exception) when (LogFile.IsRefusal(exception))
        {
            throw Refusal(options.Directory, $"the checkpoint cannot be used: {LogFile.CauseOf(exception)}");
        }

        saver = new Thread(SaveAtIntervals) { IsBackground = true };
        saver.Start();
    }

    private FileStream Own() => new(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);

    private Manifest Matching(Manifest saved) =>
        saved.Model != manifest.Model ? throw new InvalidDataException("the checkpoint is of another model, or of other constants")
        : saved.Specs != manifest.Specs ? throw new InvalidDataException(
            $"the checkpoint is of {(saved.Specs == "" ? "an exploration" : manifest.Specs == "" ? "a check" : "other specs")}")
        : saved.Reduction != manifest.Reduction ? throw new InvalidDataException($"the checkpoint is of the reduction '{saved.Reduction}'")
        : saved;

    private void SaveAtIntervals()
    {
        long last = Stopwatch.GetTimestamp();
        while (!closing.Wait(Interval < FlushInterval ? Interval + TimeSpan.FromMilliseconds(1) : FlushInterval))
        {
            bool isDue = Stopwatch.GetElapsedTime(last) >= Interval;
            last = isDue ? Stopwatch.GetTimestamp() : last;
            Save(isDue);
        }
    }

    private void Save(bool replacesManifest)
    {
        LogFile[] open;
        lock (logs)
        {
            open = [.. logs];
        }

        string? failure = open.Select(log => log.Failure).FirstOrDefault(cause => cause is not null);
        try
        {
            // The entries are read first, so that the flush covers them. A failed flush may have dropped writes that a later one does not report.
            LogEntry[] entries = [.. open.Select(log => log.Entry).Where(entry => entry.Length > 0)];
            if (!hasLostWrites)
            {
                hasLostWrites = true;
                Array.ForEach(open, log => log.Flush());
                hasLostWrites = false;
                if (replacesManifest && !entries.SequenceEqual(manifest.Logs))
                {
                    Replace(manifest with { Logs = entries });
                }
            }
        }
        catch (Exception exception) when (LogFile.IsRefusal(exception))
        {
            failure ??= LogFile.CauseOf(exception);
        }

        if (failure is not null && !isFailing)
        {
            isFailing = true;
            Notify($"the checkpoint cannot be saved: {failure}; what was saved before is kept, and the run goes on");
        }
    }

    private void Replace(Manifest next)
    {
        string draft = PathOf(DraftName);
        using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0))
        {
            stream.Write(next.Write().Span);
            Disk.Sync(stream.SafeFileHandle);
        }

        // A manifest must not outlast the name of a log that it lists.
        if (next.Logs.Count > manifest.Logs.Count)
        {
            Disk.SyncDirectory(options.Directory);
        }

        File.Move(draft, PathOf(ManifestName), overwrite: true);
        Disk.SyncDirectory(options.Directory);
        manifest = next;
    }
}
