using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>Writes the IL of expressions into one method.</summary>
internal sealed partial class ExpressionEmitter
{
    /// <summary>Up to this size it is cheaper to evaluate every operand than to risk a mispredicted branch.</summary>
    private const int BranchFreeSize = 40;

    private static readonly Bounds Domains = new();

    private readonly CodeUnit unit;
    private readonly ILGenerator il;

    public ExpressionEmitter(CodeUnit unit, ILGenerator il)
    {
        (this.unit, this.il) = (unit, il);
        unit.Begin(il);
        Source = new Words(il, unit.Layout.Words);
        Own = Source;
        il.Emit(OpCodes.Ldarg_1);
        Source.Bind();
    }

    /// <summary>The state before the step.</summary>
    public Words Source { get; }

    /// <summary>Where the clause that is being written reads the variables in <see cref="Written"/>, and any cell of their arrays that it picks.</summary>
    public Words Own { get; set; }

    public HashSet<Variable> Written { get; private init; } = [];

    public LocalBuilder[] Choices { get; set; } = [];

    public static bool IsBranchFree(IReadOnlyList<Expression> operands) => CodeSize.Of(operands) <= BranchFreeSize && !operands.Any(Domains.MayFault);

    /// <summary>Pushes the value in 64 bits.</summary>
    public void Value(Expression expression)
    {
        switch (expression)
        {
            case Constant constant:
                il.Push(constant.Value);
                break;
            case Read read:
                Raw(read.Variable);
                il.Offset(read.Variable.Domain.Low);
                break;
            case Element element:
                ReadCell(element);
                break;
            case Chosen chosen:
                il.Emit(OpCodes.Ldloc, Choices[chosen.Choice.Index]);
                break;
            case Sum sum:
                Add(sum);
                break;
            case Binary { IsComparison: false } binary:
                Calculate(binary);
                break;
            case Conditional choice:
                Choose(choice);
                break;
            case Faulty:
                il.Emit(OpCodes.Call, new Func<long>(Fail).Method);
                break;
            case Not or All or Any or Binary:
                Truth(expression);
                il.Emit(OpCodes.Conv_U8);
                break;
            default:
                throw InternalErrorException.Unhandled(expression);
        }
    }

    /// <summary>Pushes what the variable's field holds.</summary>
    public void Raw(Variable variable)
    {
        Field field = unit.Layout[variable];
        (Written.Contains(variable) ? Own : Source).Load(field.Word);
        il.Shift(-field.Shift);
        il.Apply(OpCodes.And, field.Ones);
    }

    /// <summary>Pushes 0 or 1 in 32 bits.</summary>
    public void Truth(Expression condition)
    {
        switch (condition)
        {
            case Not not:
                Truth(not.Operand);
                il.Negate();
                break;
            case Binary { IsComparison: true } comparison:
                Compare(comparison);
                break;
            case All or Any when IsBranchFree(condition.Children):
                Junction(condition is All, condition is All ? Split(condition.Children) : new([], condition.Children));
                break;
            case All or Any:
                Label no = il.DefineLabel(), end = il.DefineLabel();
                Jump(condition, when: false, no);
                il.Emit(OpCodes.Ldc_I4_1);
                il.Emit(OpCodes.Br, end);
                il.MarkLabel(no);
                il.Emit(OpCodes.Ldc_I4_0);
                il.MarkLabel(end);
                break;
            default:
                Value(condition);
                il.Apply(OpCodes.Cgt_Un, 0);
                break;
        }
    }

    /// <summary>Pushes whether all hold, or any, evaluating every one.</summary>
    public void Junction(bool isConjunction, Conjuncts operands)
    {
        il.Emit(isConjunction ? OpCodes.Ldc_I4_1 : OpCodes.Ldc_I4_0);
        TestWords(operands.Equalities, () => il.Emit(OpCodes.And));
        foreach (Expression operand in operands.Rest)
        {
            Truth(operand);
            il.Emit(isConjunction ? OpCodes.And : OpCodes.Or);
        }
    }

    public void JumpUnless(Conjuncts conjuncts, Label target)
    {
        TestWords(conjuncts.Equalities, () => il.Emit(OpCodes.Brfalse, target));
        JumpOnFirst(conjuncts.Rest, when: false, target);
    }

    public void Jump(Expression condition, bool when, Label target)
    {
        if (condition is Not not)
        {
            Jump(not.Operand, !when, target);
        }
        else if (condition is not (All or Any) || IsBranchFree(condition.Children))
        {
            Truth(condition);
            il.Emit(when ? OpCodes.Brtrue : OpCodes.Brfalse, target);
        }
        else if (condition is Any == when)
        {
            JumpOnDecidingOperand(condition, target);
        }
        else
        {
            Label decided = il.DefineLabel();
            JumpOnDecidingOperand(condition, decided);
            il.Emit(OpCodes.Br, target);
            il.MarkLabel(decided);
        }
    }

    /// <summary>Evaluates and checks the indices, and gives a local with the cell's word times 64 plus its shift.</summary>
    public LocalBuilder Locate(Element element)
    {
        VariableArray array = element.Array;
        LocalBuilder place = il.DeclareLocal(typeof(int));
        il.Push(0L);
        for (int i = 0; i < element.Indices.Count; i++)
        {
            il.Apply(OpCodes.Mul, (ulong)array.Dimensions[i].Size);
            Value(element.Indices[i]);
            il.Offset(-array.Dimensions[i].Low);
            il.RequireBelow(array.Dimensions[i].Size);
            il.Emit(OpCodes.Add);
        }

        il.Emit(OpCodes.Conv_I4);
        il.Emit(OpCodes.Ldc_I4, unit.FirstCell(array));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, place);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldloc, place);
        il.Emit(OpCodes.Ldelem_I4);
        il.Emit(OpCodes.Stloc, place);
        return place;
    }

    /// <summary>Pushes the offset in bytes of a located cell's word.</summary>
    public Action WordOf(LocalBuilder place) => () =>
    {
        il.Emit(OpCodes.Ldloc, place);
        il.Shift(-6);
        il.Shift(3);
    };

    public void ShiftBy(LocalBuilder place, OpCode direction)
    {
        il.Emit(OpCodes.Ldloc, place);
        il.Emit(OpCodes.Ldc_I4, 63);
        il.Emit(OpCodes.And);
        il.Emit(direction);
    }

    private static long Fail() => throw new ArithmeticException();

    // The processor refuses the least number modulo -1, which the language defines.
    private static long Remainder(long left, long right) => right == -1 ? 0 : left % right;

    /// <summary>Masks read the state before the step, so they serve only while the clause has written nothing.</summary>
    private Conjuncts Split(IReadOnlyList<Expression> conjuncts) => Written.Count == 0 ? Conjuncts.Of(conjuncts) : new([], conjuncts);

    private void JumpOnDecidingOperand(Expression junction, Label target)
    {
        if (junction is All)
        {
            JumpUnless(Split(junction.Children), target);
        }
        else
        {
            JumpOnFirst(junction.Children, when: true, target);
        }
    }

    /// <summary>Pushes one truth value for each word that the equalities concern, and lets the caller use it.</summary>
    private void TestWords(IReadOnlyList<Equality> equalities, Action use)
    {
        List<Equality> sorted = [.. equalities];
        sorted.Sort((a, b) => unit.Layout[a.Variable].Word - unit.Layout[b.Variable].Word);
        ulong mask = 0, value = 0;
        for (int i = 0; i < sorted.Count; i++)
        {
            Field field = unit.Layout[sorted[i].Variable];
            mask |= field.Mask;
            value |= field.Encode(sorted[i].Value);
            if (i + 1 == sorted.Count || unit.Layout[sorted[i + 1].Variable].Word != field.Word)
            {
                Source.Load(field.Word);
                il.Apply(OpCodes.And, mask);
                il.Apply(OpCodes.Ceq, value);
                use();
                mask = value = 0;
            }
        }
    }

    private void Compare(Binary comparison)
    {
        if (comparison is { Left: Read read, Right: Constant constant }
            && read.Variable.Domain.Contains(constant.Value) && unit.Layout[read.Variable].Mask <= long.MaxValue)
        {
            // The field is compared where it lies, which saves a shift.
            Field field = unit.Layout[read.Variable];
            (Written.Contains(read.Variable) ? Own : Source).Load(field.Word);
            il.Apply(OpCodes.And, field.Mask);
            il.Push(field.Encode(constant.Value));
        }
        else
        {
            Operand(comparison.Left);
            Operand(comparison.Right);
        }

        il.Emit(comparison.Operator switch
        {
            BinaryOperator.Equal or BinaryOperator.NotEqual => OpCodes.Ceq,
            BinaryOperator.Less or BinaryOperator.GreaterOrEqual => OpCodes.Clt,
            BinaryOperator.Greater or BinaryOperator.LessOrEqual => OpCodes.Cgt,
            _ => throw InternalErrorException.Unhandled(comparison.Operator),
        });
        if (comparison.Operator is BinaryOperator.NotEqual or BinaryOperator.GreaterOrEqual or BinaryOperator.LessOrEqual)
        {
            il.Negate();
        }
    }

    private void Calculate(Binary binary)
    {
        Operand(binary.Left);
        Operand(binary.Right);
        if (binary is { Operator: BinaryOperator.Remainder, Right: not Constant { Value: > 0 } })
        {
            il.Emit(OpCodes.Call, new Func<long, long, long>(Remainder).Method);
            return;
        }

        il.Emit(binary.Operator switch
        {
            BinaryOperator.Subtract => OpCodes.Sub_Ovf,
            BinaryOperator.Multiply => OpCodes.Mul_Ovf,
            BinaryOperator.Divide => OpCodes.Div,
            BinaryOperator.Remainder => OpCodes.Rem,
            _ => throw InternalErrorException.Unhandled(binary.Operator),
        });
    }

    private void Choose(Conditional choice)
    {
        if (choice is { Then: Constant then, Else: Constant otherwise })
        {
            Truth(choice.Condition);
            il.Emit(OpCodes.Conv_U8);
            il.Apply(OpCodes.Mul, (ulong)(then.Value - otherwise.Value));
            il.Offset(otherwise.Value);
            return;
        }

        Label second = il.DefineLabel(), end = il.DefineLabel();
        Jump(choice.Condition, when: false, second);
        Operand(choice.Then);
        il.Emit(OpCodes.Br, end);
        il.MarkLabel(second);
        Operand(choice.Else);
        il.MarkLabel(end);
    }

    private void ReadCell(Element element)
    {
        LocalBuilder place = Locate(element);
        Field first = unit.Layout[element.Array.Cells[0]];
        (Written.Count > 0 && element.Array.Cells.Any(Written.Contains) ? Own : Source).Load(WordOf(place));
        ShiftBy(place, OpCodes.Shr_Un);
        il.Apply(OpCodes.And, first.Ones);
        il.Offset(first.Low);
    }
}
