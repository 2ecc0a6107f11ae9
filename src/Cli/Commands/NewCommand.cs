using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Writes a model to start from.</summary>
internal sealed class NewCommand : Subcommand
{
    private const string Extension = ".iis";

    private readonly Argument<string> path = new("FILE") { Description = "The file to create", DefaultValueFactory = _ => "model" + Extension };

    public NewCommand()
        : base("new", "Write a commented starter model") => Arguments.Add(path);

    public override IReadOnlyList<Example> Examples => [new("mutex.iis", "Start a model of your own")];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        string name = parsed.GetRequiredValue(path);
        if (name.StartsWith('-'))
        {
            throw ParseErrors.Of(parsed);
        }

        var file = new OutputFile(Path.HasExtension(name) || name.Length == 0 ? name : name + Extension);
        if (File.Exists(file.Name))
        {
            throw new OutputException(file.Name, "it exists already");
        }

        file.Write(Resources.Text("starter.iis"), overwrites: false);
        session.Output.WriteLine($"Wrote {file.Name}. Next: {Product.Name} check {(file.Name.Contains(' ') ? $"\"{file.Name}\"" : file.Name)}");
        return ExitCode.Success;
    }
}
