using System.Text;
using System.Text.Json;
using ExplicitCheck.Cli;

namespace ExplicitCheck.Tests.Cli;

/// <summary>Runs the program in this process, with its streams captured.</summary>
internal static class Excheck
{
    public static Outcome Run(params string[] arguments) => Run(CancellationToken.None, arguments);

    public static Outcome Run(CancellationToken cancellation, params string[] arguments) => Run("", arguments, cancellation);

    /// <summary>Runs a command with these lines on its standard input.</summary>
    public static Outcome Type(string input, params string[] arguments) => Run(input, arguments, CancellationToken.None);

    private static Outcome Run(string input, string[] arguments, CancellationToken cancellation)
    {
        using MemoryStream output = new(), error = new();
        ExitCode code = Application.Run(arguments, new Session(new Screen(output), new Screen(error), cancellation) { Input = () => new StringReader(input) });
        return new Outcome((int)code, TextOf(output), TextOf(error));
    }

    /// <summary>Runs a command on a model with this text, which messages call by the file's name alone.</summary>
    public static Outcome RunOn(string model, string command, params string[] options)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("model.iis", model);
        Outcome outcome = Run([command, path, .. options]);
        return outcome with { Error = outcome.Error.Replace(path, "model.iis", StringComparison.Ordinal) };
    }

    /// <summary>What a piece of the output writes to a file, or to a terminal of this width.</summary>
    public static string Show(Action<Screen> write, int? width = null, bool hasColour = false)
    {
        using var stream = new MemoryStream();
        var screen = new Screen(stream, isTerminal: width is not null, hasColour, () => width ?? 0);
        write(screen);
        screen.Flush();
        return TextOf(stream);
    }

    private static string TextOf(MemoryStream stream) => Encoding.UTF8.GetString(stream.ToArray());
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    /// <summary>Throws unless standard output is exactly one document.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public JsonElement[] Specs => [.. Json.GetProperty("specs").EnumerateArray()];
}

internal static class JsonElements
{
    /// <summary>Throws unless the field is a string.</summary>
    public static string Text(this JsonElement element, string name) => element.GetProperty(name).GetString()!;
}
