using System.Collections.Concurrent;

namespace ExplicitCheck.Cli;

/// <summary>The files that a command reads and writes. No output may replace an input or another output, under whatever name.</summary>
internal sealed class FileClaims
{
    private readonly List<(string Name, string Role)> claims = [];
    private readonly ConcurrentQueue<string> outputs = [];
    private readonly ConcurrentDictionary<string, bool> imports = [];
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
    public void Claim(string name, string role, bool isInput = false)
    {
        string? taken = claims.Find(claim => claim.Role != role && FileNames.AreOneFile(claim.Name, name)).Role
            ?? (checkpoint is not null && IsOfCheckpoint(FileNames.Resolve(name), checkpoint) ? "a file of the checkpoint" : null)
            ?? (standardOutput is not null && !FileNames.IsDevice(name) && FileNames.AreOneFile(standardOutput, name) ? "standard output" : null);
        bool isOutput = !isInput && !claims.Exists(claim => claim.Role == role && claim.Name == name);
        claims.Add(taken is null ? (name, role) : throw new OutputException(name, $"it is {taken}"));
        if (isOutput)
        {
            outputs.Enqueue(name);
            RequireNoImport(name);
        }
    }

    /// <summary>Adds an input that is known only once the model is being read.</summary>
    /// <exception cref="OutputException">It is one of the outputs.</exception>
    public void Import(string name)
    {
        imports[name] = true;
        foreach (string output in outputs)
        {
            RequireNoImport(output);
        }
    }

    /// <exception cref="OutputException">An output has turned out to be imported.</exception>
    public void RequireNoImport(string name)
    {
        if (outputs.Contains(name) && imports.Keys.Any(import => FileNames.AreOneFile(import, name)))
        {
            throw new OutputException(name, "it is a file that the model imports");
        }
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
