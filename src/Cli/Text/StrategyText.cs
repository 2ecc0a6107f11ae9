namespace ExplicitCheck.Cli;

/// <summary>A strategy as a table for each member, with a column for each variable that differs between its rows.</summary>
internal sealed class StrategyText(Screen screen, bool showsAll)
{
    private const int MostRows = 24;

    public void Write(IReadOnlyList<StrategyRow> strategy, string margin)
    {
        foreach (IGrouping<string, StrategyRow> member in strategy.GroupBy(row => row.Agent))
        {
            // The real choices are what a reader looks for, so they are the last to be left out.
            StrategyRow[] all = [.. member.Select(row => row with { Sees = Valuation.Readable(row.Sees) })];
            StrategyRow[] rows = showsAll || all.Length <= MostRows ? all : [.. all.OrderBy(row => row.IsOnlyChoice).Take(MostRows)];
            var table = new Columns().Left($"{member.Key} picks", rows, row => new Line(row.Action, Palette.Strong));
            foreach (int column in Enumerable.Range(0, all[0].Sees.Count)
                .Where(column => all.Length == 1 || Array.Exists(all, row => row.Sees[column] != all[0].Sees[column])))
            {
                table.Left(all[0].Sees[column].Variable, rows, row => new Line(row.Sees[column].Value));
            }

            screen.WriteLine(new Line(margin, Palette.Faint));
            table.Write(screen, margin);
            if (rows.Length < all.Length)
            {
                screen.WriteLine(
                    new Line($"{margin}... {Figures.Counted(all.Length - rows.Length, "row")} left out; --verbose and --json have them", Palette.Faint));
            }
        }
    }
}
