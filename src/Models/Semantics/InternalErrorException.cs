using ExplicitCheck.Models;

namespace ExplicitCheck;

/// <summary>The checker caught itself in a mistake, such as evidence that does not replay. No verdict may be trusted.</summary>
public sealed class InternalErrorException : Exception
{
    internal InternalErrorException(string message)
        : base(message)
    {
    }

    /// <summary>For the last arm of a switch over a closed hierarchy, so that a new kind is never taken for another, or skipped.</summary>
    internal static InternalErrorException Unhandled(object kind) =>
        new($"There is no case for {(kind is Enum ? $"the {kind.GetType().Name} {kind}" : $"a {kind.GetType().Name}")}.");

    /// <summary>An engine and the interpreter differ in a state.</summary>
    internal static InternalErrorException Disagreement(string what, Model model, long[] state)
    {
        const int Shown = 40;
        IEnumerable<string> values = model.Variables.Take(Shown).Select(variable => $"{variable} = {variable.Domain.Format(state[variable.Index])}");
        return new($"{what} in the state {string.Join(", ", values)}{(state.Length > Shown ? ", ..." : ".")}");
    }
}
