using System.Numerics;

namespace ExplicitCheck.Explicit;

/// <summary>The automaton of a path formula, reading states as they come. It asks only about the state formulas that its phase reads.</summary>
internal sealed class LocalProperty
{
    private readonly List<(Func<int, bool?> Test, bool Truth)> propositions = [];
    private readonly List<int[]?> reads = [];
    private readonly List<BigInteger> letters = [];
    private readonly Dictionary<BigInteger, int> numbers = [];

    /// <param name="testOf">Makes the test of a state formula, which gives null where it cannot tell.</param>
    public LocalProperty(Formula path, Func<Formula, Func<int, bool?>> testOf, Budget budget)
    {
        var terms = new PathTerms(path, truth: true, (operand, truth) =>
        {
            propositions.Add((testOf(operand), truth));
            return propositions.Count - 1;
        });
        Automaton = new BuchiAutomaton(terms, letters: 0, (letter, proposition) => !(letters[letter] >> proposition).IsEven, budget);
    }

    public BuchiAutomaton Automaton { get; }

    /// <summary>The moves that are sure to be possible: what cannot be told counts as not met.</summary>
    /// <param name="isCertain">Whether there are no others.</param>
    public Move[] MovesOf(Node node, out bool isCertain)
    {
        while (reads.Count <= node.Phase)
        {
            reads.Add(null);
        }

        BigInteger met = BigInteger.Zero;
        isCertain = true;
        foreach (int proposition in reads[node.Phase] ??= Automaton.PropositionsOf(node.Phase))
        {
            bool? value = propositions[proposition].Test(node.State);
            isCertain &= value is not null;
            met = value == propositions[proposition].Truth ? met | (BigInteger.One << proposition) : met;
        }

        if (!numbers.TryGetValue(met, out int letter))
        {
            numbers[met] = letter = letters.Count;
            letters.Add(met);
        }

        return Automaton.MovesOnAny(node.Phase, letter);
    }
}
