using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>The automaton for the runs on which a path formula has a truth value, reading the states of one graph.</summary>
internal sealed class PathProperty
{
    private readonly Alphabet alphabet;

    /// <param name="surely">The states in which a state formula is sure to have a truth value.</param>
    public PathProperty(StateGraph graph, Formula path, bool truth, Func<Formula, bool, StateSet> surely)
    {
        List<StateSet> propositions = [];
        var terms = new PathTerms(path, truth, (operand, value) =>
        {
            StateSet states = surely(operand, value);
            if (states.IsEmpty)
            {
                return null;
            }

            propositions.Add(states);
            return propositions.Count - 1;
        });
        alphabet = new Alphabet(graph, [.. propositions]);
        (Graph, Automaton) = (graph, new BuchiAutomaton(terms, alphabet.Count, alphabet.Holds, graph.Budget));
    }

    public StateGraph Graph { get; }

    public BuchiAutomaton Automaton { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move[] MovesOf(Node node) => Automaton.Moves(node.Phase, alphabet.LetterOf(node.State));
}
