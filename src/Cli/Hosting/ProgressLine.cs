namespace ExplicitCheck.Cli;

/// <summary>One row of a terminal that shows how far the work has come, and is wiped when the work ends.</summary>
internal sealed class ProgressLine(Screen screen) : IProgress<CheckProgress>, IDisposable
{
    private const string Spinner = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

    /// <summary>The rate is taken over this many reports, since a search stalls while its table grows.</summary>
    private const int RateWindow = 8;

    private readonly Lock gate = new();
    private readonly Queue<CheckProgress> recent = new();
    private CheckProgress? last;
    private int frames;
    private bool isClosed;

    public void Report(CheckProgress value)
    {
        lock (gate)
        {
            if (!isClosed)
            {
                Draw(Describe(value, Rate(value)));
                frames++;
            }
        }
    }

    /// <summary>Wipes the row for something that is to stay. The next report is drawn below it.</summary>
    public void Interrupt(Action write)
    {
        lock (gate)
        {
            Draw(new Line());
            write();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            if (frames > 0)
            {
                Draw(new Line());
            }
        }
    }

    /// <summary>The terminal may have gone, while the result is bound for a file.</summary>
    private void Draw(Line line) => isClosed |= !screen.TryWrite(terminal => terminal.Overwrite(line));

    /// <summary>States a second, lately; zero when a search has only just begun.</summary>
    private double Rate(CheckProgress now)
    {
        if (last is not null && (now.Phase != last.Phase || now.States < last.States))
        {
            recent.Clear();
        }

        recent.Enqueue(last = now);
        CheckProgress then = recent.Count > RateWindow ? recent.Dequeue() : recent.Peek();
        return now.Elapsed > then.Elapsed ? (now.States - then.States) / (now.Elapsed - then.Elapsed).TotalSeconds : 0;
    }

    private Line Describe(CheckProgress now, double rate)
    {
        string figures = (now.States > 0 ? $"  {Figures.Counted(now.States, "state")}" : "")
            + (rate >= 1 ? $"  {Figures.Rate(rate)}" : "")
            + $"  {Figures.Bytes(now.Bytes)}  {Figures.Clock(now.Elapsed)}";

        // A row that wraps cannot be overwritten. The last cell stays free for the cursor.
        int room = screen.Width - 3;
        string phase = Fit(SafeText.Of(now.Phase), room - figures.Length);
        return new Line($"{Spinner[frames % Spinner.Length]} ", Palette.Accent).Add(phase).Add(Fit(figures, room), Palette.Faint);
    }

    private static string Fit(string text, int width)
    {
        text = text[..Math.Clamp(width, 0, text.Length)];
        while (text.Length > 0 && Line.WidthOf(text) > width)
        {
            text = text[..^1];
        }

        return text;
    }
}
