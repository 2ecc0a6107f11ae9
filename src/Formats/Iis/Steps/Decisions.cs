namespace ExplicitCheck.Formats.Iis;

/// <summary>
/// Leads through all ways through an action's choices, one for each time that its text is gone through. What was made before a
/// decision is the same each time, so the options are listed once, and the names of held values are used again.
/// </summary>
internal sealed class Decisions
{
    private readonly List<(Array Options, int Taken, int Temporaries)> made = [];
    private readonly List<Variable> temporaries = [];
    private int next;
    private int nextTemporary;

    public bool IsEmpty => made.Count == 0;

    /// <param name="options">At least one.</param>
    public T Take<T>(Func<T[]> options)
    {
        if (next == made.Count)
        {
            made.Add((options(), 0, nextTemporary));
        }

        (Array listed, int taken, _) = made[next++];
        return ((T[])listed)[taken];
    }

    /// <summary>A name for a held value. It is no variable of the model, and gone from the finished clause.</summary>
    public Variable Temporary(Domain range)
    {
        if (nextTemporary == temporaries.Count)
        {
            temporaries.Add(new Variable(InputLimits.Variables + nextTemporary, "that 'let' or 'receive' names", range));
        }

        return temporaries[nextTemporary++];
    }

    /// <summary>False once every way has been taken.</summary>
    public bool Advance()
    {
        (next, nextTemporary) = (0, 0);
        while (made is [.., var last] && last.Taken + 1 == last.Options.Length)
        {
            made.RemoveAt(made.Count - 1);
        }

        if (made is [.., var open])
        {
            made[^1] = open with { Taken = open.Taken + 1 };
            temporaries.RemoveRange(open.Temporaries, temporaries.Count - open.Temporaries);
        }

        return made.Count > 0;
    }
}
