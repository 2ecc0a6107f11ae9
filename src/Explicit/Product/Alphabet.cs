using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Gives each state a letter, equal for states in which the same propositions hold.</summary>
internal sealed class Alphabet
{
    /// <summary>Up to so many propositions, a letter is just their bits.</summary>
    private const int MostBits = 5;

    private readonly StateSet[] propositions;
    private readonly int[]? letters;
    private readonly List<int> examples = [];

    public Alphabet(StateGraph graph, StateSet[] propositions)
    {
        this.propositions = propositions;
        if (propositions.Length <= MostBits)
        {
            Count = 1 << propositions.Length;
            return;
        }

        Count = 1;
        letters = graph.Budget.NewArray<int>(graph.Count);
        foreach (StateSet proposition in propositions)
        {
            graph.Budget.Poll();
            int[] halves = graph.Budget.NewArray<int>(2L * Count);
            examples.Clear();
            for (int state = 0; state < letters.Length; state++)
            {
                ref int half = ref halves[(2 * letters[state]) + (proposition[state] ? 1 : 0)];
                if (half == 0)
                {
                    examples.Add(state);
                    half = examples.Count;
                }

                letters[state] = half - 1;
            }

            Count = examples.Count;
        }
    }

    public int Count { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LetterOf(int state)
    {
        if (letters is not null)
        {
            return letters[state];
        }

        int letter = 0;
        for (int i = 0; i < propositions.Length; i++)
        {
            letter |= (propositions[i][state] ? 1 : 0) << i;
        }

        return letter;
    }

    public bool Holds(int letter, int proposition) => letters is null ? (letter >> proposition & 1) != 0 : propositions[proposition][examples[letter]];
}
