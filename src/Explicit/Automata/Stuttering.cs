namespace ExplicitCheck.Explicit;

/// <summary>
/// Tests whether a path formula with X can tell runs apart that differ only in how often they repeat each letter. It looks for two such
/// words, one accepted by the formula's automaton and one by that of its negation: the two read each block of equal letters in turn.
/// </summary>
internal sealed class Stuttering
{
    private const int MostPropositions = 5, MostUntils = 31, MostNodes = 2000;
    private const ulong EndsBlock = 1UL << 63;

    private readonly List<Formula> propositions = [];
    private readonly BuchiAutomaton[] sides;
    private readonly Budget budget;

    /// <summary>The number of each node in the order of the search; -1 once its component is closed.</summary>
    private readonly Dictionary<Place, int> numbers = [];
    private readonly Stack<Place> open = [];
    private readonly Stack<(int Number, ulong Entry, ulong Sum)> roots = [];

    private Stuttering(Formula path, Budget budget)
    {
        this.budget = budget;
        sides = Array.ConvertAll([true, false], truth => new BuchiAutomaton(
            new PathTerms(path, truth, LiteralOf), 1 << MostPropositions, (letter, literal) => (letter >> (literal / 2) & 1) == literal % 2, budget));
    }

    /// <summary>
    /// If the spec is one quantifier over a formula with X that is sure to ignore stuttering: one without X that needs the same
    /// reduction, and has no other use. Null otherwise.
    /// </summary>
    public static Formula? StandIn(Formula spec, Budget budget)
    {
        if (!IsCandidate(spec))
        {
            return null;
        }

        var test = new Stuttering(spec.Children[0], budget);
        bool mayNotice = test.propositions.Count > MostPropositions || test.sides.Any(side => side.Untils > MostUntils)
            || test.Blocks(BuchiAutomaton.Initial, BuchiAutomaton.Initial).Any(start => !test.numbers.ContainsKey(start) && test.Finds(start, 0));
        return mayNotice ? null : Formulas.ForAll(Formulas.Always(Formulas.Eventually(new Conjunction([.. Leaves(spec.Children[0])]))));
    }

    /// <summary>Whether it is worth the test.</summary>
    public static bool IsCandidate(Formula spec) =>
        spec is Quantified { Path: var path } && path.Descendants().Any(part => part is Next) && Leaves(path).All(leaf => leaf is Atom or Deadlock);

    private static IEnumerable<Formula> Leaves(Formula path) => path.IsConnective() || path.IsTemporal() ? path.Children.SelectMany(Leaves) : [path];

    /// <summary>State formulas are taken to be independent, unless one is the negation of another. More letters only make the test stricter.</summary>
    private int? LiteralOf(Formula formula, bool truth)
    {
        if (formula is Atom atom && propositions.IndexOf(new Atom(Expressions.Not(atom.Condition))) is >= 0 and int opposite)
        {
            return (2 * opposite) + (truth ? 0 : 1);
        }

        if (!propositions.Contains(formula))
        {
            propositions.Add(formula);
        }

        return (2 * propositions.IndexOf(formula)) + (truth ? 1 : 0);
    }

    private IEnumerable<Place> Blocks(int first, int second) =>
        Enumerable.Range(0, 1 << propositions.Count).Select(letter => new Place(first, second, letter, Side: 0));

    /// <summary>Each with the acceptance sets that it meets: a half of the bits for each automaton.</summary>
    private IEnumerable<(Place Target, ulong Met)> StepsOf(Place place)
    {
        foreach (Move move in sides[place.Side].Moves(place.Side == 0 ? place.First : place.Second, place.Letter))
        {
            ulong met = (~move.Postponed.FirstOrDefault() & ((1UL << MostUntils) - 1)) << (MostUntils * place.Side);
            Place next = place.Side == 0 ? place with { First = move.Target } : place with { Second = move.Target };
            yield return (next, met);
            foreach (Place handed in place.Side == 0 ? [next with { Side = 1 }] : Blocks(next.First, next.Second))
            {
                yield return (handed, met | (place.Side == 0 ? 0 : EndsBlock));
            }
        }
    }

    /// <summary>Whether there is an accepting cycle, or too many nodes to tell.</summary>
    private bool Finds(Place place, ulong entry)
    {
        budget.Poll();
        int number = numbers[place] = numbers.Count;
        open.Push(place);
        roots.Push((number, entry, 0));
        if (number > MostNodes || StepsOf(place).Any(step =>
            numbers.TryGetValue(step.Target, out int known) ? known >= 0 && Closes(known, step.Met) : Finds(step.Target, step.Met)))
        {
            return true;
        }

        if (roots.Peek().Number == number)
        {
            for (roots.Pop(); numbers[place] >= 0;)
            {
                numbers[open.Pop()] = -1;
            }
        }

        return false;
    }

    private bool Closes(int number, ulong met)
    {
        (int Number, ulong Entry, ulong Sum) root = roots.Pop();
        for (; root.Number > number; root = roots.Pop())
        {
            met |= root.Entry | root.Sum;
        }

        roots.Push(root with { Sum = root.Sum | met });
        return roots.Peek().Sum == (EndsBlock | ((1UL << (2 * MostUntils)) - 1));
    }

    /// <summary>The phases of the two automata, the letter of the block, and which of them is reading it.</summary>
    private readonly record struct Place(int First, int Second, int Letter, int Side);
}
