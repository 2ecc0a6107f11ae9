using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

/// <summary>Short ways to read a text and to see what it means, on the plain interpreter.</summary>
internal static class Iis
{
    public static ModelFile File(string text, params string[] constants) => ModelReader.Read(
        new SourceText("model.iis", text),
        new ReadOptions { Constants = constants.Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]) });

    public static Model Read(string text, params string[] constants) => File(text, constants).Model;

    public static Model Example(string name, params string[] constants) => Read(System.IO.File.ReadAllText(Paths.Example(name)), constants);

    public static IReadOnlyList<Diagnostic> Errors(string text, params string[] constants) =>
        Assert.Throws<InputException>(() => Read(text, constants)).Diagnostics;

    /// <summary>Asserts that a text has one error, at the place that a caret marks on its first line.</summary>
    public static void AssertError(string marked, string message)
    {
        int offset = marked.IndexOf('^', StringComparison.Ordinal);
        Diagnostic error = Assert.Single(Errors(marked.Remove(offset, 1)));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.Equal((1, offset + 1), (error.Line, error.Column));
    }

    public static List<long[]> Reachable(Model model)
    {
        HashSet<string> seen = [];
        List<long[]> states = [.. InitialStates.Of(model).Select(state => state.ToArray()).Where(IsNew)];
        for (int i = 0; i < states.Count; i++)
        {
            states.AddRange(Interpreter.Successors(model, states[i]).Select(successor => successor.Target).Where(IsNew));
        }

        return states;

        bool IsNew(long[] state) => seen.Add(string.Join(',', state));
    }

    /// <summary>The reachable states in order, each as its values with spaces between.</summary>
    public static string[] States(string text)
    {
        Model model = Read(text);
        return [.. Reachable(model).Select(state => string.Join(' ', model.Variables.Select(variable => variable.Domain.Format(state[variable.Index]))))
            .Order(StringComparer.Ordinal)];
    }
}
