using System.Diagnostics;

namespace ExplicitCheck.Tests.Cli;

/// <summary>A temporary folder, and real processes that run in it.</summary>
internal sealed class Scratch : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("excheck-");

    public string Folder => folder.FullName;

    public string[] Files => [.. folder.EnumerateFileSystemInfos().Select(file => file.Name).Order()];

    public string this[string name] => Path.Combine(folder.FullName, name);

    /// <summary>The path of an installed program. Skips the calling test where it is absent.</summary>
    public static string Tool(string name)
    {
        string? path =
            Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{name} is not installed");
        return path;
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    /// <summary>Starts a shell command that finds this build as <c>excheck</c>.</summary>
    public Process Start(string command) => Process.Start(new ProcessStartInfo(Tool("bash"), ["-c", command])
    {
        WorkingDirectory = folder.FullName,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH") },
    })!;

    public Outcome Shell(string command)
    {
        using Process process = Start(command);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"'{command}' did not end");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
