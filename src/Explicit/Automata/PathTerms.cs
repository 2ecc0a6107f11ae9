namespace ExplicitCheck.Explicit;

internal enum TermKind
{
    Proposition,
    And,
    Or,
    Next,
    Until,
    Release,
}

/// <param name="Operands">Numbers of other terms; for a proposition, its own number.</param>
internal readonly record struct PathTerm(TermKind Kind, ValueList<int> Operands);

/// <summary>
/// A path formula in negation normal form, simplified, with each distinct term numbered once. No rule here lets a finite run
/// settle a term that it would not settle as written, so a run that the automaton accepts early is evidence as it stands.
/// </summary>
internal sealed class PathTerms
{
    public const int True = 0, False = 1;

    private readonly List<PathTerm> terms = [];
    private readonly Dictionary<PathTerm, int> numbers = [];
    private readonly Dictionary<(Formula, bool), int> translated = [];
    private readonly Func<Formula, bool, int?> proposition;

    /// <param name="proposition">Numbers the claim that a state formula has a truth value. Null if it has that value nowhere.</param>
    public PathTerms(Formula path, bool truth, Func<Formula, bool, int?> proposition)
    {
        this.proposition = proposition;
        Number(TermKind.And, []);
        Number(TermKind.Or, []);
        Root = Translate(path, truth);
    }

    public int Root { get; }

    public int Count => terms.Count;

    public PathTerm this[int term] => terms[term];

    private int Translate(Formula formula, bool truth) => translated.Remember((formula, truth), () => formula switch
    {
        Atom { Condition: Constant constant } => (constant.Value != 0) == truth ? True : False,
        Negation negation => Translate(negation.Operand, !truth),
        _ when formula.IsStateFormula() => proposition(formula, truth) is int number ? Number(TermKind.Proposition, [number]) : False,
        Conjunction or Disjunction => Junction(truth == formula is Conjunction, [.. formula.Children.Select(operand => Translate(operand, truth))]),
        Equivalence same => Junction(false, Both(same, true, truth), Both(same, false, !truth)),
        Next next => Translate(next.Operand, truth) is not False and int operand ? Number(TermKind.Next, [operand]) : False,
        Until or Release => Binary(
            truth == formula is Until ? TermKind.Until : TermKind.Release, Translate(formula.Children[0], truth), Translate(formula.Children[1], truth)),
        _ => throw InternalErrorException.Unhandled(formula),
    });

    private int Both(Equivalence same, bool left, bool right) => Junction(true, Translate(same.Left, left), Translate(same.Right, right));

    private int Binary(TermKind kind, int left, int right)
    {
        bool isUntil = kind == TermKind.Until;
        bool isRepeated = terms[right].Kind == kind && terms[right].Operands[0] == left;
        bool isAtOnce = isUntil ? right == True || left == False : left == True;

        // No prefix matters to G F a or to F G a.
        bool ignoresPrefix = left == (isUntil ? True : False) && (isUntil ? Eventually(Always(right)) : Always(Eventually(right))) is not null;
        return right == False || left == right || isRepeated || isAtOnce || ignoresPrefix ? right : Number(kind, [left, right]);
    }

    private int Junction(bool isAnd, params int[] operands)
    {
        TermKind kind = isAnd ? TermKind.And : TermKind.Or;
        SortedSet<int> flat = [.. operands.SelectMany(operand => terms[operand].Kind == kind ? terms[operand].Operands : [operand])];
        if (flat.Contains(isAnd ? False : True))
        {
            return isAnd ? False : True;
        }

        // F G a && F G b is F G (a && b), and F a || F b is F (a || b): one guess serves for all.
        int? Inner(int term) => isAnd ? Always(Eventually(term)) : Eventually(term);
        int[] alike = [.. flat.Where(term => Inner(term) is not null)];
        if (alike.Length > 1)
        {
            int merged = Junction(isAnd, Array.ConvertAll(alike, term => Inner(term)!.Value));
            flat.ExceptWith(alike);
            flat.Add(Binary(TermKind.Until, True, isAnd ? Binary(TermKind.Release, False, merged) : merged));
        }

        return flat.Count == 1 ? flat.Min : Number(kind, [.. flat]);
    }

    /// <summary>The operand, if the term is an F.</summary>
    private int? Eventually(int? term) => term is int known && terms[known] is { Kind: TermKind.Until, Operands: [True, int operand] } ? operand : null;

    /// <summary>The operand, if the term is a G.</summary>
    private int? Always(int? term) => term is int known && terms[known] is { Kind: TermKind.Release, Operands: [False, int operand] } ? operand : null;

    private int Number(TermKind kind, ValueList<int> operands)
    {
        var term = new PathTerm(kind, operands);
        if (numbers.TryAdd(term, terms.Count))
        {
            terms.Add(term);
        }

        return numbers[term];
    }
}
