using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Appends a state's successors to the <paramref name="count"/> that are already in <paramref name="targets"/>, and gives the
/// new count. There must be room for one more of each event; further room is checked against <paramref name="capacity"/>,
/// and a negative result says that it ran out. Three states of scratch space lie just before <paramref name="targets"/>.
/// </summary>
internal delegate int SuccessorCode(ref ulong state, ref ulong targets, ref int events, int count, int capacity);

/// <summary>Writes one method of a model's <see cref="SuccessorCode"/>.</summary>
internal sealed class EventEmitter
{
    public const int ScratchStates = 3;

    private const byte TargetsArgument = 2, EventsArgument = 3, CountArgument = 4, CapacityArgument = 5;

    private readonly CodeUnit unit;
    private readonly bool recordsEvents;
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly ExpressionEmitter expressions;
    private readonly Words target;
    private readonly Label outOfRoom;

    private EventEmitter(CodeUnit unit, bool recordsEvents)
    {
        (this.unit, this.recordsEvents) = (unit, recordsEvents);
        method = CodeUnit.NewMethod("Successors", typeof(int), CodeUnit.WordReference, typeof(int).MakeByRefType(), typeof(int), typeof(int));
        il = method.GetILGenerator();
        expressions = new ExpressionEmitter(unit, il);
        target = new Words(il, Width);
        outOfRoom = il.DefineLabel();
    }

    private int Width => unit.Layout.Words;

    public static SuccessorCode Compile(Model model, CodeUnit unit, bool recordsEvents) =>
        unit.Link<SuccessorCode>(new EventEmitter(unit, recordsEvents).Method(DecisionTree.Of(model, unit)));

    /// <summary>Whether two of its clauses may write one variable.</summary>
    public static bool IsContested(Event @event)
    {
        HashSet<Variable> written = [];
        return @event.Clauses.Count > 1 && !@event.Clauses.All(clause => clause.Body.Writes().Distinct().All(written.Add));
    }

    /// <summary>
    /// Whether a clause picks a cell at run time from an array that both it and an earlier clause write. It must see its own write
    /// and not the other's, and neither the state before the step nor the shared target shows that.
    /// </summary>
    private static bool MixesViews(Event @event)
    {
        HashSet<Variable> earlier = [];
        foreach (Clause clause in @event.Clauses.Count > 1 ? @event.Clauses : [])
        {
            HashSet<Variable> own = [.. clause.Body.Writes()];
            IEnumerable<Element> reads = clause.Body.Evaluates().SelectMany(Expressions.Descendants).OfType<Element>();
            if (!clause.IsSimultaneous && earlier.Count > 0 && reads.Any(read => own.Overlaps(read.Array.Cells) && earlier.Overlaps(read.Array.Cells)))
            {
                return true;
            }

            earlier.UnionWith(own);
        }

        return false;
    }

    private DynamicMethod Method(List<DecisionNode> nodes)
    {
        nodes.ForEach(Write);
        il.Emit(OpCodes.Ldarg_S, CountArgument);
        il.Emit(OpCodes.Ret);
        il.MarkLabel(outOfRoom);
        il.Emit(OpCodes.Ldc_I4_M1);
        il.Emit(OpCodes.Ret);
        return method;
    }

    private void Write(DecisionNode node)
    {
        switch (node)
        {
            case Candidate { IsBranchFree: true } attempt:
                Fire(attempt.Event);
                Advance(() => expressions.Junction(isConjunction: true, attempt.Guard));
                break;
            case Candidate attempt:
                expressions.Choices = [.. attempt.Event.Choices.Select(_ => il.DeclareLocal(typeof(long)))];
                Choose(attempt, attempt.Event.Choices.Count == 0 ? null : Interpreter.GuardByChoice(attempt.Event), made: 0);
                break;
            case Dispatch dispatch:
                Switch(dispatch);
                break;
            case Gate gate:
                Label closed = il.DefineLabel();
                expressions.Choices = [];
                expressions.Jump(gate.Condition, when: false, closed);
                gate.Nodes.ForEach(Write);
                il.MarkLabel(closed);
                break;
            case Outlined outlined:
                Call(new EventEmitter(unit, recordsEvents).Method(outlined.Nodes));
                break;
            default:
                throw InternalErrorException.Unhandled(node);
        }
    }

    private void Call(DynamicMethod callee)
    {
        for (byte argument = 0; argument <= CapacityArgument; argument++)
        {
            il.Emit(OpCodes.Ldarg_S, argument);
        }

        il.Emit(OpCodes.Call, callee);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg_S, CountArgument);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Blt, outOfRoom);
    }

    private void Switch(Dispatch dispatch)
    {
        Label end = il.DefineLabel();
        long low = dispatch.Variable.Domain.Low;
        var labels = new Label[dispatch.Cases[^1].Value - low + 1];
        for (int i = 0; i < labels.Length; i++)
        {
            labels[i] = end;
        }

        dispatch.Cases.ForEach(@case => labels[@case.Value - low] = il.DefineLabel());
        expressions.Raw(dispatch.Variable);
        il.Emit(OpCodes.Conv_I4);
        il.Emit(OpCodes.Switch, labels);
        foreach (DispatchCase @case in dispatch.Cases)
        {
            il.Emit(OpCodes.Br, end);
            il.MarkLabel(labels[@case.Value - low]);
            @case.Nodes.ForEach(Write);
        }

        il.MarkLabel(end);
    }

    /// <summary>A loop for each choice, with each conjunct tested as soon as its choices are made.</summary>
    private void Choose(Candidate attempt, ILookup<int, Expression>? guardByChoice, int made)
    {
        Label skip = il.DefineLabel();
        expressions.JumpUnless(guardByChoice is null ? attempt.Guard : Conjuncts.Of(guardByChoice[made]), skip);
        if (made < attempt.Event.Choices.Count)
        {
            Domain domain = attempt.Event.Choices[made].Domain;
            LocalBuilder choice = expressions.Choices[made];
            Label again = il.DefineLabel();
            il.Push(domain.Low);
            il.Emit(OpCodes.Stloc, choice);
            il.MarkLabel(again);
            Choose(attempt, guardByChoice, made + 1);
            il.Emit(OpCodes.Ldloc, choice);
            il.Emit(OpCodes.Dup);
            il.Offset(1);
            il.Emit(OpCodes.Stloc, choice);
            il.Push(domain.High);
            il.Emit(OpCodes.Blt, again);
        }
        else
        {
            if (made > 0)
            {
                il.Emit(OpCodes.Ldarg_S, CountArgument);
                il.Emit(OpCodes.Ldarg_S, CapacityArgument);
                il.Emit(OpCodes.Bge, outOfRoom);
            }

            Fire(attempt.Event);
            Advance(() => il.Emit(OpCodes.Ldc_I4_1));
        }

        il.MarkLabel(skip);
    }

    private void Fire(Event @event)
    {
        if (Width > 1)
        {
            NextSlot(TargetsArgument, Width * sizeof(ulong));
            target.Bind();
        }

        target.CopyFrom(expressions.Source);
        if (IsContested(@event) || MixesViews(@event))
        {
            FireApart(@event);
        }
        else
        {
            Run(@event.Clauses, target, marks: null);
        }

        if (Width == 1)
        {
            NextSlot(TargetsArgument, sizeof(ulong));
            target.Load(0);
            il.Emit(OpCodes.Stind_I8);
        }

        if (recordsEvents)
        {
            NextSlot(EventsArgument, sizeof(int));
            il.Emit(OpCodes.Ldc_I4, @event.Index);
            il.Emit(OpCodes.Stind_I4);
        }
    }

    private void Run(ValueList<Clause> clauses, Words state, Words? marks)
    {
        var statements = new StatementEmitter(il, unit.Layout, expressions, state, marks);
        foreach (Clause clause in clauses)
        {
            statements.Write(clause);
        }

        statements.Flush();
    }

    /// <summary>Runs each clause on a copy of its own, and merges the fields that it wrote. One written twice is a fault.</summary>
    private void FireApart(Event @event)
    {
        Words copy = Scratch(1), marks = Scratch(2), earlierMarks = Scratch(3);
        Array.ForEach(WordsWrittenBy(@event.Clauses), word => earlierMarks.Store(word, () => il.Push(0L)));
        foreach (Clause clause in @event.Clauses)
        {
            int[] words = WordsWrittenBy([clause]);
            unit.Spend(words.Length);
            copy.CopyFrom(expressions.Source);
            Array.ForEach(words, word => marks.Store(word, () => il.Push(0L)));
            Run([clause], copy, marks);
            foreach (int word in words)
            {
                Combine(marks, OpCodes.And, earlierMarks, word);
                il.RequireBelow(1);
                il.Emit(OpCodes.Pop);
                earlierMarks.Store(word, () => Combine(marks, OpCodes.Or, earlierMarks, word));
                target.Store(word, () =>
                {
                    Combine(copy, OpCodes.Xor, expressions.Source, word);
                    target.Load(word);
                    il.Emit(OpCodes.Xor);
                });
            }
        }
    }

    private int[] WordsWrittenBy(ValueList<Clause> clauses) =>
        [.. clauses.SelectMany(clause => clause.Body.Writes()).Select(variable => unit.Layout[variable].Word).Distinct()];

    private void Combine(Words left, OpCode operation, Words right, int word)
    {
        left.Load(word);
        right.Load(word);
        il.Emit(operation);
    }

    private Words Scratch(int number)
    {
        var scratch = new Words(il, Width);
        il.Emit(OpCodes.Ldarg_S, TargetsArgument);
        il.Emit(OpCodes.Ldc_I4, number * Width * sizeof(ulong));
        il.Emit(OpCodes.Sub);
        scratch.Bind();
        return scratch;
    }

    private void NextSlot(byte buffer, int bytes)
    {
        il.Emit(OpCodes.Ldarg_S, buffer);
        il.Emit(OpCodes.Ldarg_S, CountArgument);
        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Add);
    }

    private void Advance(Action amount)
    {
        amount();
        il.Emit(OpCodes.Ldarg_S, CountArgument);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Starg_S, CountArgument);
    }
}
