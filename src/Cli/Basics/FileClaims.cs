namespace ExplicitCheck.Cli;

/// <summary>The files that a command reads and writes. No output may replace an input or another output, under whatever name.</summary>
internal sealed class FileClaims
{
    private readonly List<(string Name, string Role)> claims = [];
    private string? checkpoint;
    private string? standardOutput;

    /// <param name="directory">The checkpoint's, if there is one.</param>
    public void Begin(IEnumerable<(string Name, string Role)> inputs, string? outputPath, string? directory)
    {
        claims.AddRange(inputs);
        standardOutput = outputPath;
        if (!string.IsNullOrEmpty(directory))
        {
            foreach (string file in FilesOf(directory))
            {
                Claim(file, "a file of the checkpoint");
            }

            checkpoint = directory;
        }
    }

    /// <param name="role">What it is to the user. One role may write its file again and again.</param>
    /// <exception cref="OutputException">It is another of the command's files.</exception>
    public void Claim(string name, string role)
    {
        string? taken = claims.Find(claim => claim.Role != role && FileNames.AreOneFile(claim.Name, name)).Role
            ?? (checkpoint is not null && IsOfCheckpoint(FileNames.Resolve(name), checkpoint) ? "a file of the checkpoint" : null)
            ?? (standardOutput is not null && !FileNames.IsDevice(name) && FileNames.AreOneFile(standardOutput, name) ? "standard output" : null);
        claims.Add(taken is null ? (name, role) : throw new OutputException(name, $"it is {taken}"));
    }

    private static bool IsOfCheckpoint(string path, string directory) =>
        FileNames.AreOneFile(path, directory) || (Checkpoint.Owns(Path.GetFileName(path)) && FileNames.AreOneFile(Path.GetDirectoryName(path)!, directory));

    private static string[] FilesOf(string directory)
    {
        try
        {
            return Directory.Exists(directory) ? [.. Directory.EnumerateFiles(directory).Where(file => Checkpoint.Owns(Path.GetFileName(file)))] : [];
        }
        catch (Exception error) when (LogFile.IsRefusal(error))
        {
            // The checkpoint says so itself when it is opened.
            return [];
        }
    }
}
