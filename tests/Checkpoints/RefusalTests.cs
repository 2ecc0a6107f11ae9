using ExplicitCheck.Checking;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>A checkpoint that does not fit is exit code 2 with the cause, and stays as it is.</summary>
public sealed class RefusalTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string[] arguments;
    private readonly string straight;

    public RefusalTests()
    {
        arguments = ["check", Paths.Example("philosophers.iis"), "--por", "none", "--json", "--checkpoint", scratch.Folder];
        straight = Excheck.Run(arguments).Findings();
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("-D", "N=4", "of another model, or of other constants")]
    [InlineData("--spec", "fed", "of other specs")]
    [InlineData("--por", "stubborn", "of the reduction 'none'")]
    public void Another_run_is_refused(string option, string value, string cause) => AssertRefused(cause, [.. arguments, option, value]);

    [Fact]
    public void Another_command_or_model_is_refused()
    {
        AssertRefused("of a check", ["explore", .. arguments[1..]]);
        AssertRefused("of another model", ["check", Paths.Example("tgc.iis"), .. arguments[2..]]);
    }

    [Fact]
    public void Comments_in_the_model_and_the_number_of_threads_make_no_difference()
    {
        Outcome resumed = Excheck.RunOn($"// A remark.\n{File.ReadAllText(arguments[1])}", "check", [.. arguments[2..], "--threads", "3"]);

        Assert.Contains("resuming", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(straight, resumed.Findings());
    }

    [Fact]
    public void Truncated_altered_and_missing_files_are_refused()
    {
        var random = new Random(1);
        string[] files = [.. Directory.GetFiles(scratch.Folder).Where(file => Path.GetFileName(file) != "lock")];
        Assert.Equal(3, files.Length);
        foreach (string file in files)
        {
            byte[] whole = File.ReadAllBytes(file);
            foreach (int place in Enumerable.Range(0, 20).Select(_ => random.Next(whole.Length)).Concat([0, whole.Length - 1]))
            {
                File.WriteAllBytes(file, whole[..place]);
                AssertRefused($"{file}:1:1: error: the checkpoint is damaged", arguments);
                File.WriteAllBytes(file, [.. whole[..place], (byte)(whole[place] ^ (1 << random.Next(8))), .. whole[(place + 1)..]]);
                AssertRefused($"{file}:1:1: error: ", arguments);
            }

            File.Delete(file);
            AssertRefused("this file is missing", arguments);
            File.WriteAllBytes(file, whole);
        }

        Assert.Equal(straight, Excheck.Run(arguments).Findings());
    }

    [Fact]
    public void A_later_format_is_named()
    {
        byte[] manifest = File.ReadAllBytes(scratch["manifest"]);
        manifest["ExplicitCheck checkpoint".Length + 1] = Manifest.Format + 1;
        File.WriteAllBytes(scratch["manifest"], manifest);

        AssertRefused($"has format {Manifest.Format + 1}, and this release reads formats 1 to {Manifest.Format}", arguments);
    }

    [Fact]
    public void What_a_killed_run_left_half_written_is_passed_over()
    {
        Array.ForEach(Directory.GetFiles(scratch.Folder, "*.search"), log => File.AppendAllText(log, "half a record"));
        File.WriteAllText(scratch["manifest.new"], "half a manifest");

        Assert.Equal(straight, Excheck.Run(arguments).Findings());
    }

    [Fact]
    public void A_file_is_no_directory() => AssertRefused("the checkpoint cannot be used", [.. arguments, "--checkpoint", scratch["manifest"]]);

    private void AssertRefused(string cause, string[] command)
    {
        string[] before = Saved.Contents(scratch.Folder);

        Outcome outcome = Excheck.Run(command);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(before, Saved.Contents(scratch.Folder));
    }
}
