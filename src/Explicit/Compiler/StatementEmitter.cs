using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>Writes the IL of clauses' bodies, as updates in place on the words of a state.</summary>
/// <param name="marks">Where to record the fields that are written, if two clauses may write one.</param>
internal sealed class StatementEmitter(ILGenerator il, StateLayout layout, ExpressionEmitter expressions, Words target, Words? marks = null)
{
    /// <summary>Constants and copies wait here, so that all of those on one word become one update.</summary>
    private readonly List<Patch> patches = [];

    private bool seesOwnWrites;

    /// <summary>Whether the body is only constants and copies, which cannot fault.</summary>
    public static bool IsPlain(Clause clause) =>
        clause.Body.All(statement => statement is Assign { Target: Read place } assign && Fits(assign.Value, place.Variable));

    /// <summary>Call <see cref="Flush"/> after the last one.</summary>
    public void Write(Clause clause)
    {
        seesOwnWrites = !clause.IsSimultaneous;
        expressions.Own = target;
        Write(clause.Body);
        expressions.Written.Clear();
    }

    public void Flush()
    {
        foreach (Patch patch in patches)
        {
            target.Store(patch.Word, () =>
            {
                target.Load(patch.Word);
                il.Apply(OpCodes.And, ~patch.Cleared);
                il.Apply(OpCodes.Or, patch.Set);
                foreach (Move move in patch.Moves)
                {
                    expressions.Source.Load(move.Word);
                    il.Apply(OpCodes.And, move.Mask);
                    il.Shift(move.Distance);
                    il.Emit(OpCodes.Or);
                }
            });
            Mark(WordAt(patch.Word), () => il.Push(patch.Cleared));
        }

        patches.Clear();
    }

    private static bool Fits(Expression value, Variable variable) => value switch
    {
        Constant constant => variable.Domain.Contains(constant.Value),
        Read read => read.Variable.Domain.Low == variable.Domain.Low && read.Variable.Domain.High <= variable.Domain.High,
        _ => false,
    };

    private void Write(IReadOnlyList<Statement> body)
    {
        if (marks is not null || CodeSize.Of(body) <= CodeSize.PerMethod)
        {
            WriteHere(body);
            return;
        }

        Flush();
        foreach (List<Statement> run in CodeSize.Runs(body, CodeSize.Of))
        {
            expressions.Outline((inner, callee) =>
            {
                var statements = new StatementEmitter(inner, layout, callee, callee.Own) { seesOwnWrites = seesOwnWrites };
                statements.WriteHere(run);
                statements.Flush();
                callee.Own.Load(0);
            });

            // A state of one word was passed by value, and comes back as the result.
            if (target.IsInRegister)
            {
                target.Pop();
            }
            else
            {
                il.Emit(OpCodes.Pop);
            }
        }
    }

    private void WriteHere(IReadOnlyList<Statement> body)
    {
        foreach (Statement statement in body)
        {
            switch (statement)
            {
                case ChannelStatement step:
                    Write(step.Expansion);
                    break;
                case Branch branch:
                    Write(branch);
                    break;
                case Assign { Target: Read place } assign:
                    Write(place.Variable, assign.Value);
                    break;
                case Assign { Target: Element element } assign:
                    Write(element, assign.Value);
                    break;
                case Assign faulty:
                    expressions.Value(faulty.Target);
                    il.Emit(OpCodes.Pop);
                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }
    }

    private void Write(Branch branch)
    {
        Label otherwise = il.DefineLabel(), end = il.DefineLabel();
        Flush();
        expressions.Jump(branch.Condition, when: false, otherwise);
        Write(branch.Then);
        Flush();
        il.Emit(OpCodes.Br, end);
        il.MarkLabel(otherwise);
        Write(branch.Else);
        Flush();
        il.MarkLabel(end);
    }

    private void Write(Variable variable, Expression value)
    {
        Field field = layout[variable];
        if (Fits(value, variable) && !(value is Read read && expressions.Written.Contains(read.Variable)))
        {
            Postpone(field, value);
        }
        else
        {
            Flush();
            target.Store(field.Word, () =>
            {
                Checked(value, variable.Domain);
                il.Shift(field.Shift);
                target.Load(field.Word);
                il.Apply(OpCodes.And, ~field.Mask);
                il.Emit(OpCodes.Or);
            });
            Mark(WordAt(field.Word), () => il.Push(field.Mask));
        }

        if (seesOwnWrites)
        {
            expressions.Written.Add(variable);
        }
    }

    private void Write(Element element, Expression value)
    {
        Flush();
        LocalBuilder place = expressions.Locate(element);
        Action word = expressions.WordOf(place);
        target.Store(word, () =>
        {
            Checked(value, element.Array.Domain);
            expressions.ShiftBy(place, OpCodes.Shl);
            target.Load(word);
            PushMask();
            il.Emit(OpCodes.Not);
            il.Emit(OpCodes.And);
            il.Emit(OpCodes.Or);
        });
        Mark(word, PushMask);
        if (seesOwnWrites)
        {
            expressions.Written.UnionWith(element.Array.Cells);
        }

        void PushMask()
        {
            il.Push(layout[element.Array.Cells[0]].Ones);
            expressions.ShiftBy(place, OpCodes.Shl);
        }
    }

    private void Checked(Expression value, Domain domain)
    {
        expressions.Value(value);
        il.Offset(-domain.Low);
        il.RequireBelow(domain.Size);
    }

    private void Postpone(Field field, Expression value)
    {
        Patch? patch = patches.FindLast(other => other.Word == field.Word);
        if (patch is null || (patch.Cleared & field.Mask) != 0)
        {
            patches.Add(patch = new Patch(field.Word));
        }

        patch.Cleared |= field.Mask;
        if (value is not Read read)
        {
            patch.Set |= field.Encode(((Constant)value).Value);
            return;
        }

        Field from = layout[read.Variable];
        Move? move = patch.Moves.Find(other => other.Word == from.Word && other.Distance == field.Shift - from.Shift);
        if (move is null)
        {
            patch.Moves.Add(move = new Move(from.Word, field.Shift - from.Shift));
        }

        move.Mask |= from.Mask;
    }

    private void Mark(Action word, Action mask) => marks?.Store(word, () =>
    {
        marks.Load(word);
        mask();
        il.Emit(OpCodes.Or);
    });

    private Action WordAt(int word) => () => il.Emit(OpCodes.Ldc_I4, word * sizeof(ulong));

    private sealed record Patch(int Word)
    {
        public ulong Cleared { get; set; }

        public ulong Set { get; set; }

        public List<Move> Moves { get; } = [];
    }

    /// <summary>Fields of one word of the state before the step that are all copied over the same distance.</summary>
    private sealed record Move(int Word, int Distance)
    {
        public ulong Mask { get; set; }
    }
}
