namespace ExplicitCheck.Formats.Iis;

/// <summary>Collects the diagnostics of one reading. A place gets one, however often unrolling comes by it.</summary>
internal sealed class Problems(Action? poll = null)
{
    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> warnings = [];
    private HashSet<SourcePosition>? places;

    public bool HasErrors => errors.Count > 0;

    public IReadOnlyList<Diagnostic> Warnings => warnings;

    public void Error(SourcePosition position, string message)
    {
        if (IsNew(position))
        {
            errors.Add(position.Error(message));
            if (errors.Count == InputLimits.Errors)
            {
                throw Failure();
            }
        }
    }

    /// <summary>Whether an error here would be new, and so worth the cost of wording it.</summary>
    public bool IsFirstAt(SourcePosition position) => places?.Contains(position) != true;

    public void Warn(SourcePosition position, string message)
    {
        if (warnings.Count < InputLimits.Errors && !warnings.Contains(position.Warning(message)))
        {
            warnings.Add(position.Warning(message));
        }
    }

    /// <inheritdoc cref="ReadOptions.Poll"/>
    public void Poll() => poll?.Invoke();

    /// <summary>Ends the reading at once if a count is past its limit.</summary>
    public void Require(long count, long limit, string things, SourcePosition position)
    {
        Poll();
        if (count > limit)
        {
            errors.Add(InputLimits.Exceeded(limit, things, position));
            throw Failure();
        }
    }

    public void ThrowIfAny()
    {
        if (HasErrors)
        {
            throw Failure();
        }
    }

    private bool IsNew(SourcePosition position) => (places ??= []).Add(position);

    private InputException Failure() =>
        new([.. errors.GroupBy(error => error.File).SelectMany(file => file.OrderBy(error => error.Line).ThenBy(error => error.Column))]);
}
