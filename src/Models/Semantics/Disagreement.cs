namespace ExplicitCheck.Models;

/// <summary>An engine and the interpreter differ in a state.</summary>
internal static class Disagreement
{
    public static InternalErrorException Of(string what, Model model, long[] state)
    {
        const int Shown = 40;
        IEnumerable<string> values = model.Variables.Take(Shown).Select(variable => $"{variable} = {variable.Domain.Format(state[variable.Index])}");
        return new($"{what} in the state {string.Join(", ", values)}{(state.Length > Shown ? ", ..." : ".")}");
    }
}
