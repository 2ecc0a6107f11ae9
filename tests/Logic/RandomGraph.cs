using System.Globalization;
using System.Text;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;
using static ExplicitCheck.Models.Formulas;

namespace ExplicitCheck.Tests.Logic;

/// <summary>A small model of any shape, with deadlocks and fairness of each kind, and formulas that mix all operators freely.</summary>
internal sealed class RandomGraph
{
    private const int Agents = 3;

    private readonly Random random;
    private readonly Formula[] atoms;

    public RandomGraph(int seed)
    {
        random = new Random(seed);
        int size = random.Next(2, 6);
        var text = new StringBuilder($"var x : 0..{size - 1} = 0; var y : bool{Pick("", " = false")}; var z : bool = false;\n");
        for (int agent = 0; agent < Agents; agent++)
        {
            IEnumerable<string> actions = Enumerable.Range(0, random.Next(1, size + 3)).Select(i =>
                $"action a{i} when {Pick(Test(size), $"x == {i % size}", $"x == {i % size} && {Test(size)}")} {{ {Pick("", $"x = {random.Next(size)};", $"x = (x + 1) % {size};")} {Pick("", "", "y = !y;", "z = y;", "z = !z;")} }}");
            text.Append(CultureInfo.InvariantCulture, $"agent P{agent} {{ observes {Pick("x", "y", "z", "y, z", "x, z")}; {string.Join(' ', actions)} }}\n");
        }

        for (int i = random.Next(-2, 5); i > 0; i--)
        {
            text.AppendLine(
                Pick($"fairness {Test(size)};", $"fairness weak P{i % Agents};", $"fairness strong P{i % Agents};", $"fairness strong P{i % Agents};"));
        }

        text.AppendJoin('\n', Enumerable.Range(0, 7).Select(i => $"spec s{i}: {Test(size)};"));
        Model = Iis.Read(text.ToString());
        atoms = [.. Model.Specs.Select(spec => spec.Formula), new Deadlock(), Pick(True, False)];
    }

    public Model Model { get; }

    public Formula[] Formulas(int count) =>
        [.. Enumerable.Range(0, count).Select(i => i % 3 == 0 ? Bind(3, []) : i % 3 == 1 ? ForAll(Path(random.Next(1, 6), 1, [])) : State(3, []))];

    private static ImmutableDictionary<string, bool> Flip(ImmutableDictionary<string, bool> bound) =>
        bound.ToImmutableDictionary(pair => pair.Key, pair => !pair.Value);

    private T Pick<T>(params T[] items) => items[random.Next(items.Length)];

    private string Test(int size) => Pick("y", "!y", "z", "!z", $"x == {random.Next(size)}", $"x != {random.Next(size)}", $"x < {random.Next(1, size)}");

    /// <param name="bound">For each fixpoint variable, whether it stands under an even number of negations here.</param>
    private Formula State(int depth, ImmutableDictionary<string, bool> bound) => (depth <= 0 ? -1 : random.Next(12)) switch
    {
        < 0 when bound.Count > 0 && random.Next(3) > 0 => Use(Pick([.. bound.Keys.Order(StringComparer.Ordinal)]), bound),
        < 0 => Pick(atoms),
        0 => new Negation(State(depth, Flip(bound))),
        1 or 2 => new Conjunction([State(depth - 1, bound), State(depth - 1, bound)]),
        3 or 4 => new Disjunction([State(depth - 1, bound), State(depth - 1, bound)]),
        5 => new Knowledge(Pick(Enum.GetValues<KnowledgeKind>()), [.. Model.Agents.Where(_ => random.Next(5) < 3)], State(depth - 1, bound)),
        6 => bound.Count < 3 ? Bind(depth, bound) : new Equivalence(State(depth - 1, []), State(depth - 1, [])),
        7 => new Quantified(random.Next(2) == 0, new Next(State(depth - 1, bound))),
        _ => new Quantified(random.Next(2) == 0, Path(Pick(0, 1, 1, 1, 1, 2, 3), depth - 1, bound)),
    };

    private static Formula Use(string name, ImmutableDictionary<string, bool> bound) =>
        bound[name] ? new FixpointVariable(name) : new Negation(new FixpointVariable(name));

    private Fixpoint Bind(int depth, ImmutableDictionary<string, bool> bound)
    {
        string name = Pick("X", "Y", "Z");
        ImmutableDictionary<string, bool> inner = bound.SetItem(name, true);
        ValueList<Formula> parts = [State(depth - 1, inner), State(Math.Min(depth - 1, 1), inner)];
        return new Fixpoint(random.Next(2) == 0, name, random.Next(2) == 0 ? new Conjunction(parts) : new Disjunction(parts));
    }

    private Formula Path(int operators, int depth, ImmutableDictionary<string, bool> bound)
    {
        int left = random.Next(Math.Max(1, operators));
        return (operators == 0 ? -1 : random.Next(14)) switch
        {
            < 0 => State(random.Next(depth + 1), bound),
            0 => new Next(Path(operators - 1, depth, bound)),
            1 or 2 or 3 => Eventually(Path(operators - 1, depth, bound)),
            4 or 5 or 6 => Always(Path(operators - 1, depth, bound)),
            7 => new Until(Path(left, depth, bound), Path(operators - 1 - left, depth, bound)),
            8 => new Release(Path(left, depth, bound), Path(operators - 1 - left, depth, bound)),
            9 => new Conjunction([Path(left, depth, bound), Path(operators - left, depth, bound)]),
            10 or 11 => new Disjunction([Path(left, depth, bound), Path(operators - left, depth, bound)]),
            12 when bound.Count == 0 => new Equivalence(Path(left, depth, bound), Path(operators - left, depth, bound)),
            _ => new Negation(Path(operators, depth, Flip(bound))),
        };
    }
}
