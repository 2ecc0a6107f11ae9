using System.Text;

namespace ExplicitCheck.Tests.Bdi;

/// <summary>
/// Random worlds and attitudes as plain tables, with the paper's product and labelling built from them directly:
/// an attitude is an edge that changes the world. It shares nothing with the reader or the engines.
/// </summary>
internal sealed class RandomWorlds
{
    private const int Worlds = 3;
    private const int States = 3;
    private const int Directions = 2;
    private const int Gone = -1;
    private static readonly string[] Attitudes = ["belief", "desire", "intention"];
    private static readonly string[] Operators = ["BEL", "DES", "INT"];

    private readonly Random random;

    /// <summary>By component, state and direction. The worlds come first, then the attitudes, which have two states.</summary>
    private readonly int[][][] moves;
    private readonly bool[][] labelled;
    private readonly HashSet<(int Attitude, int State, int From, int To)> sees = [];
    private readonly List<(int World, int[] States)> vertices = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<int[]> later = [];
    private readonly List<int[][]> seen = [];

    public RandomWorlds(int seed)
    {
        random = new Random(seed);
        moves = Table(Worlds + Attitudes.Length, component =>
            component < Worlds ? Table(States, _ => PartialMoves()) : Table(2, _ => Table(Directions, _ => random.Next(2))));
        labelled = Table(Worlds, _ => Table(States, _ => random.Next(2) == 0));
        for (int i = 0; i < 40; i++)
        {
            sees.Add((random.Next(Attitudes.Length), random.Next(2), random.Next(Worlds), random.Next(Worlds)));
        }

        Number(0, new int[moves.Length]);
        for (int i = 0; i < vertices.Count; i++)
        {
            (int world, int[] states) = vertices[i];
            later.Add([.. Table(Directions, direction => Table(states.Length, c => states[c] == Gone ? Gone : moves[c][states[c]][direction]))
                .Where(next => next[world] != Gone).Select(next => Number(world, next))]);
            seen.Add(Table(Attitudes.Length, int[] (a) =>
                [.. Enumerable.Range(0, Worlds).Where(to => states[to] != Gone && sees.Contains((a, states[Worlds + a], world, to)))
                    .Select(to => Number(to, states))]));
        }
    }

    public string Text()
    {
        var text = new StringBuilder("actual w0;\n");
        for (int c = 0; c < moves.Length; c++)
        {
            IEnumerable<string> steps = moves[c].SelectMany((targets, state) => targets.Select((target, direction) =>
                target == Gone ? $"move go[{direction}] when false;" : $"move go[{direction}] when at == {state} {{ at = {target}; }}"));
            IEnumerable<string> rest = c < Worlds
                ? [$"label p = false{string.Concat(Enumerable.Range(0, States).Where(state => labelled[c][state]).Select(state => $" || at == {state}"))};"]
                : sees.Where(pair => pair.Attitude == c - Worlds).Select(pair => $"sees w{pair.To} when world == w{pair.From} && at == {pair.State};");
            text.AppendJoin("\n  ", [c < Worlds ? $"world w{c} {{" : Attitudes[c - Worlds] + " {", "var at : 0..2 = 0;", .. steps, .. rest]).Append("\n}\n");
        }

        return text.ToString();
    }

    /// <summary>A random formula and the vertices at which it holds. The first vertex is the start of the actual world.</summary>
    public (string Text, bool[] Holds) Formula(int depth)
    {
        if (depth == 0)
        {
            return ("p", Where(v => labelled[vertices[v].World][vertices[v].States[vertices[v].World]]));
        }

        (string f, bool[] inner) = Formula(depth - 1);
        (string g, bool[] other) = Formula(random.Next(depth));
        int attitude = random.Next(Attitudes.Length);
        return random.Next(9) switch
        {
            0 => ($"!({f})", Where(v => !inner[v])),
            1 => ($"({f}) <-> ({g})", Where(v => inner[v] == other[v])),
            2 => ($"EX ({f})", Before(inner)),
            3 => ($"E (({g}) U ({f}))", Until(other, inner)),
            4 => ($"EG ({f})", Fix(true, z => Both(inner, Before(z)))),
            5 => ($"E G F ({f})", Fix(true, z => Before(Until(Where(_ => true), Both(inner, z))))),
            _ => ($"{Operators[attitude]} ({f})", Where(v => seen[v][attitude].All(target => inner[target]))),
        };
    }

    private static T[] Table<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    private int[] PartialMoves()
    {
        int missing = random.Next(3 * Directions);
        return Table(Directions, direction => direction == missing ? Gone : random.Next(States));
    }

    private int Number(int world, int[] states)
    {
        string key = $"{world}:{string.Join(',', states)}";
        if (numbers.TryAdd(key, vertices.Count))
        {
            vertices.Add((world, states));
        }

        return numbers[key];
    }

    private bool[] Where(Func<int, bool> holds) => Table(vertices.Count, holds);

    private bool[] Both(bool[] first, bool[] second) => Where(v => first[v] && second[v]);

    private bool[] Before(bool[] set) => Where(v => later[v].Any(next => set[next]));

    private bool[] Until(bool[] left, bool[] right) => Fix(false, z => Where(v => right[v] || (left[v] && later[v].Any(next => z[next]))));

    private bool[] Fix(bool start, Func<bool[], bool[]> step)
    {
        bool[] set = Where(_ => start);
        for (bool[] next; !(next = step(set)).SequenceEqual(set);)
        {
            set = next;
        }

        return set;
    }
}
