// The operations of buddy.cpp, in the same order, on our kernel.
using System.Globalization;
using ExplicitCheck.Models;
using ExplicitCheck.Symbolic;

if (args is not ["queens" or "lights", _] || !int.TryParse(args[1], CultureInfo.InvariantCulture, out int n) || n is < 1 or > 16)
{
    Console.Error.WriteLine("usage: queens N | lights N, with N from 1 to 16");
    return 2;
}

using var manager = new BddManager(new Budget());
(int stride, int width) = args[0] == "queens" ? (1, n) : (2, 4);
int[] cells = [.. Enumerable.Range(0, n * width).Select(_ => manager.NewBlock(stride))];
Console.WriteLine($"{(args[0] == "queens" ? Queens() : Lights()).Count(manager.Cube(cells))} assignments");
return 0;

Bdd Queens()
{
    Bdd board = manager.True;
    for (int row = 0; row < n; row++)
    {
        board &= cells.Skip(row * n).Take(n).Aggregate(manager.False, (some, cell) => some | manager.Variable(cell));
    }

    foreach (int cell in cells)
    {
        Bdd alone = manager.True;
        foreach (int other in cells)
        {
            (int down, int across) = ((other / n) - (cell / n), (other % n) - (cell % n));
            if (other != cell && (down == 0 || across == 0 || down == across || down == -across))
            {
                alone &= !manager.Variable(cell) | !manager.Variable(other);
            }
        }

        board &= alone;
    }

    return board;
}

// Breadth-first search in Lights Out with N rows of four: a relational product and a renaming for each button and layer.
Bdd Lights()
{
    List<(Bdd Relation, Bdd Cube)> buttons = [];
    for (int button = 0; button < cells.Length; button++)
    {
        int[] toggled = [.. cells.Where((_, cell) => Math.Abs((cell / width) - (button / width)) + Math.Abs((cell % width) - (button % width)) <= 1)];
        buttons.Add((toggled.Aggregate(manager.True, (all, bit) => all & (manager.Variable(bit) ^ manager.Variable(bit + 1))), manager.Cube(toggled)));
    }

    Renaming back = manager.NewRenaming(cells.Select(bit => (bit + 1, bit)));
    Bdd seen = manager.Assignment(cells.Select(bit => (bit, false)));
    for (Bdd frontier = seen; !frontier.IsFalse; seen |= frontier)
    {
        frontier = buttons.Aggregate(manager.False, (next, button) => next | frontier.AndExists(button.Relation, button.Cube).Rename(back)) - seen;
    }

    return seen;
}
