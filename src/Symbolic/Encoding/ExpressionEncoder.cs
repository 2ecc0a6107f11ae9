namespace ExplicitCheck.Symbolic;

/// <summary>An expression in all states at once.</summary>
/// <param name="Value">Means nothing where it faults.</param>
/// <param name="Fault">Where evaluating it is a model fault.</param>
internal sealed record Term(Word Value, Bdd Fault)
{
    public Bdd Holds => Value.IsNonZero;
}

/// <summary>Turns expressions into diagrams, with the interpreter's order of evaluation and so with its faults.</summary>
internal sealed class ExpressionEncoder(StateEncoding encoding)
{
    private readonly BddManager manager = encoding.Manager;
    private readonly Dictionary<Expression, Term> known = [];

    /// <param name="written">The values that earlier statements gave to variables.</param>
    public Term Encode(Expression expression, IReadOnlyDictionary<Variable, Word>? written = null) =>
        written is not { Count: > 0 } ? known.Remember(expression, () => Compute(expression, null))
        : expression is not Read read ? Compute(expression, written)
        : written.TryGetValue(read.Variable, out Word? value) ? new Term(value, manager.False)
        : Encode(expression);

    /// <summary>Where evaluating conditions in order, until one has the deciding value, meets a fault.</summary>
    public Bdd FaultOf(IReadOnlyList<Term> conditions, bool deciding = false)
    {
        Bdd fault = manager.False;
        for (int i = conditions.Count - 1; i >= 0; i--)
        {
            fault = conditions[i].Fault | (fault.IsFalse ? fault : deciding ? fault - conditions[i].Holds : fault & conditions[i].Holds);
        }

        return fault;
    }

    /// <summary>The variables that a place may stand for, each with the states in which it does.</summary>
    public List<(Variable Cell, Bdd When)> Resolve(Expression place, IReadOnlyDictionary<Variable, Word>? written, out Bdd fault)
    {
        fault = manager.Constant(place is Faulty);
        if (place is not Element element)
        {
            return place is Read read ? [(read.Variable, manager.True)] : [];
        }

        List<(long Offset, Bdd When)> cells = [(0, manager.True)];
        for (int i = 0; i < element.Indices.Count; i++)
        {
            Term index = Encode(element.Indices[i], written);
            Interval dimension = element.Array.Dimensions[i];
            fault |= index.Fault | index.Value.IsOutside(dimension.Low, dimension.High);
            List<(long, Bdd)> finer = [];
            for (Int128 value = Int128.Max(dimension.Low, index.Value.Low); value <= Int128.Min(dimension.High, index.Value.High); value++)
            {
                Bdd isPicked = index.Value.IsEqualTo(Word.Constant(manager, value));
                long step = (long)(value - dimension.Low);
                finer.AddRange(cells.Select(cell => ((cell.Offset * dimension.Size) + step, When: cell.When & isPicked)).Where(cell => !cell.When.IsFalse));
            }

            cells = finer;
        }

        return [.. cells.Select(cell => (element.Array.Cells[(int)cell.Offset], cell.When))];
    }

    private Term Compute(Expression expression, IReadOnlyDictionary<Variable, Word>? written)
    {
        if (expression is Element or Faulty)
        {
            List<(Word Value, Bdd When)> cells =
                [.. Resolve(expression, written, out Bdd outside).Select(cell => (Encode(new Read(cell.Cell), written).Value, cell.When))];
            (Word Value, Bdd When) none = (Word.Constant(manager, 0), manager.False);
            return new Term(Balanced.Fold(cells, none, (a, b) => (Word.Select(a.When, a.Value, b.Value), a.When | b.When)).Value, outside);
        }

        Term[] operands = [.. expression.Children.Select(operand => Encode(operand, written))];
        switch (expression)
        {
            case Constant constant:
                return new Term(Word.Constant(manager, constant.Value), manager.False);
            case Read read:
                return new Term(encoding.ValueOf(read.Variable), manager.False);
            case Chosen chosen:
                return new Term(encoding.ValueOf(chosen.Choice), manager.False);
            case Not:
                return new Term(Word.Truth(!operands[0].Holds), operands[0].Fault);
            case All:
                return new Term(Word.Truth(manager.All(operands.Select(operand => operand.Holds))), FaultOf(operands));
            case Any:
                return new Term(Word.Truth(manager.Any(operands.Select(operand => operand.Holds))), FaultOf(operands, deciding: true));
            case Conditional:
                Bdd condition = operands[0].Holds;
                return new Term(
                    Word.Select(condition, operands[1].Value, operands[2].Value), operands[0].Fault | condition.Select(operands[1].Fault, operands[2].Fault));
            case Sum:
                return Add(operands);
            case Binary binary:
                return Apply(binary.Operator, operands[0].Value, operands[1].Value, operands[0].Fault | operands[1].Fault);
            default:
                throw InternalErrorException.Unhandled(expression);
        }
    }

    private Term Add(Term[] terms)
    {
        var total = new Term(Word.Constant(manager, 0), manager.Any(terms.Select(term => term.Fault)));
        Int128 reach = terms.Aggregate(Int128.Zero, (sum, term) => sum + term.Value.Magnitude);

        // The order of the additions matters only if one can overflow.
        return reach <= long.MaxValue
            ? total with { Value = Balanced.Fold([.. terms.Select(term => term.Value)], total.Value, (a, b) => a.Plus(b)) }
            : terms.Aggregate(total, (sum, term) => Checked(sum.Value.Plus(term.Value), sum.Fault));
    }

    private static Term Apply(BinaryOperator @operator, Word left, Word right, Bdd fault) => @operator switch
    {
        BinaryOperator.Subtract => Checked(left.Minus(right), fault),
        BinaryOperator.Multiply => Checked(left.Times(right), fault),
        BinaryOperator.Divide => Checked(left.DividedBy(right).Quotient, fault | !right.IsNonZero),
        BinaryOperator.Remainder => Checked(left.DividedBy(right).Remainder, fault | !right.IsNonZero),
        BinaryOperator.Equal => new Term(Word.Truth(left.IsEqualTo(right)), fault),
        BinaryOperator.NotEqual => new Term(Word.Truth(!left.IsEqualTo(right)), fault),
        BinaryOperator.Less => new Term(Word.Truth(left.IsLessThan(right)), fault),
        BinaryOperator.GreaterOrEqual => new Term(Word.Truth(!left.IsLessThan(right)), fault),
        BinaryOperator.Greater or BinaryOperator.LessOrEqual => Apply(Arithmetic.Mirrored(@operator), right, left, fault),
        _ => throw InternalErrorException.Unhandled(@operator),
    };

    private static Term Checked(Word exact, Bdd fault) =>
        new(exact.Narrow(long.MinValue, long.MaxValue), fault | exact.IsOutside(long.MinValue, long.MaxValue));
}
