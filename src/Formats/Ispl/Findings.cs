namespace ExplicitCheck.Formats.Ispl;

/// <summary>The errors and warnings of one file, so that one run can report a mistake on each of several lines.</summary>
internal sealed class Findings(Action? poll = null)
{
    private readonly List<Diagnostic> errors = [];

    public List<Diagnostic> Warnings { get; } = [];

    public static IReadOnlyList<Diagnostic> InOrder(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Distinct().OrderBy(found => (found.Line, found.Column))];

    public void Warn(Lexeme place, string message) => Warnings.Add(place.Position.Warning(message));

    public void Fail(Lexeme place, string cause) => Add(place.Position.Error(cause));

    /// <summary>Translates each item, and leaves out those that fail.</summary>
    public List<TResult> Each<T, TResult>(IEnumerable<T> items, Func<T, TResult> translate)
    {
        List<TResult> results = [];
        foreach (T item in items)
        {
            poll?.Invoke();
            try
            {
                results.Add(translate(item));
            }
            catch (InputException error) when (errors.Count < InputLimits.Errors)
            {
                Add(error.Diagnostics[0]);
            }
        }

        return results;
    }

    public void ThrowIfFailed()
    {
        if (errors.Count > 0)
        {
            throw new InputException(InOrder(errors));
        }
    }

    private void Add(Diagnostic error)
    {
        errors.Add(error);
        if (errors.Count >= InputLimits.Errors)
        {
            ThrowIfFailed();
        }
    }
}
