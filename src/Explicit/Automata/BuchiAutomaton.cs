using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>A transition of an automaton.</summary>
/// <param name="Postponed">A bit for each until that it puts off. A run is accepted if it puts off none for ever.</param>
internal readonly record struct Move(int Target, ulong[] Postponed);

/// <summary>
/// A generalised Büchi automaton with acceptance on its transitions, after Couvreur's tableau. Its states, called phases beside those
/// of a model, are sets of terms still to be met. Moves are made on demand for the letters that occur, so no guard is ever multiplied
/// out, and a move is dropped if another asks for less and puts off less.
/// </summary>
internal sealed class BuchiAutomaton
{
    /// <summary>The phase in which nothing is left to meet.</summary>
    public const int Satisfied = 0;

    public const int Initial = 1;

    private readonly PathTerms terms;
    private readonly int letters;
    private readonly Func<int, int, bool> holds;
    private readonly Budget budget;
    private readonly int[] untilNumbers;
    private readonly BigInteger[] implied;
    private readonly List<BigInteger> phases = [];
    private readonly Dictionary<BigInteger, int> numbers = [];
    private Move[]?[][] moves = [];

    /// <param name="holds">Whether a letter makes a proposition true.</param>
    public BuchiAutomaton(PathTerms terms, int letters, Func<int, int, bool> holds, Budget budget)
    {
        (this.terms, this.letters, this.holds, this.budget) = (terms, letters, holds, budget);
        untilNumbers = new int[terms.Count];
        implied = new BigInteger[terms.Count];
        for (int term = 0; term < terms.Count; term++)
        {
            untilNumbers[term] = terms[term].Kind == TermKind.Until ? Untils++ : -1;
            implied[term] = terms[term] switch
            {
                { Kind: TermKind.Release, Operands: [_, int right] } => Bit(right) | implied[right],
                { Kind: TermKind.And } all => all.Operands.Aggregate(BigInteger.Zero, (set, operand) => set | Bit(operand) | implied[operand]),
                _ => BigInteger.Zero,
            };
        }

        PhaseOf(BigInteger.Zero);
        PhaseOf(Bit(terms.Root));
    }

    /// <summary>The number of acceptance sets.</summary>
    public int Untils { get; }

    public int Words => (Untils + 63) / 64;

    /// <summary>A move to <see cref="Satisfied"/> is the only one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move[] Moves(int phase, int letter) => moves[phase][letter] ?? Build(phase, letter);

    /// <summary>The same, where the letters are not known ahead.</summary>
    public Move[] MovesOnAny(int phase, int letter)
    {
        if (letter >= moves[phase].Length)
        {
            Array.Resize(ref moves[phase], (2 * letter) + 2);
        }

        return Moves(phase, letter);
    }

    /// <summary>Those that the moves of a phase depend on.</summary>
    public int[] PropositionsOf(int phase)
    {
        HashSet<int> read = [];
        for (Stack<int> due = new(Members(phases[phase])); due.TryPop(out int term);)
        {
            foreach (int operand in read.Add(term) && terms[term].Kind is not (TermKind.Proposition or TermKind.Next) ? terms[term].Operands : [])
            {
                due.Push(operand);
            }
        }

        return [.. read.Where(term => terms[term].Kind == TermKind.Proposition).Select(term => terms[term].Operands[0]).Order()];
    }

    private static BigInteger Bit(int index) => BigInteger.One << index;

    private static IEnumerable<int> Members(BigInteger set)
    {
        for (; !set.IsZero; set &= set - 1)
        {
            yield return (int)BigInteger.TrailingZeroCount(set);
        }
    }

    private Move[] Build(int phase, int letter)
    {
        var known = new List<Option>?[terms.Count];
        List<Option> options = Members(phases[phase]).Aggregate(Option.Free, (all, term) => Both(all, Expand(term, letter, known)));
        var built = new Move[options.Count];
        for (int i = 0; i < built.Length; i++)
        {
            built[i] = new Move(PhaseOf(options[i].Later), new ulong[Words]);
            foreach (int until in Members(options[i].Postponed))
            {
                built[i].Postponed[until >> 6] |= 1UL << until;
            }
        }

        return moves[phase][letter] = built;
    }

    /// <summary>The ways to meet a term where the letter is read.</summary>
    private List<Option> Expand(int term, int letter, List<Option>?[] known)
    {
        List<Option> Of(int operand) => Expand(operand, letter, known);
        ValueList<int> operands = terms[term].Operands;
        return known[term] ??= terms[term].Kind switch
        {
            TermKind.Proposition => holds(letter, operands[0]) ? Option.Free : [],
            TermKind.And => operands.Aggregate(Option.Free, (all, operand) => Both(all, Of(operand))),
            TermKind.Or => Least(operands.SelectMany(Of)),
            TermKind.Next => [new Option(Bit(operands[0]), BigInteger.Zero)],
            TermKind.Until => Least(Of(operands[1]).Concat(Both(Of(operands[0]), [new Option(Bit(term), Bit(untilNumbers[term]))]))),
            TermKind.Release => Both(Of(operands[1]), Least(Of(operands[0]).Append(new Option(Bit(term), BigInteger.Zero)))),
            _ => throw InternalErrorException.Unhandled(terms[term].Kind),
        };
    }

    private List<Option> Both(List<Option> first, List<Option> second) =>
        Least(first.SelectMany(one => second.Select(other => new Option(one.Later | other.Later, one.Postponed | other.Postponed))));

    private List<Option> Least(IEnumerable<Option> options)
    {
        List<Option> kept = [];
        foreach (Option option in options)
        {
            if (kept.Count >= 16)
            {
                budget.Poll();
            }

            if (!kept.Exists(other => other.AsksNoMoreThan(option)))
            {
                kept.RemoveAll(option.AsksNoMoreThan);
                kept.Add(option);
            }
        }

        return kept;
    }

    private int PhaseOf(BigInteger later)
    {
        // A term that another one expands at every step adds nothing, so G F a stays one phase.
        later &= ~Members(later).Aggregate(BigInteger.Zero, (set, term) => set | implied[term]);
        if (numbers.TryAdd(later, phases.Count))
        {
            budget.Poll();
            budget.Require((long)letters * sizeof(long));
            if (phases.Count == moves.Length)
            {
                Array.Resize(ref moves, (2 * moves.Length) + 2);
            }

            moves[phases.Count] = new Move[letters][];
            phases.Add(later);
        }

        return numbers[later];
    }

    /// <param name="Later">The terms that the next state must meet.</param>
    private readonly record struct Option(BigInteger Later, BigInteger Postponed)
    {
        public static List<Option> Free => [default];

        public bool AsksNoMoreThan(Option other) => (Later & other.Later) == Later && (Postponed & other.Postponed) == Postponed;
    }
}
