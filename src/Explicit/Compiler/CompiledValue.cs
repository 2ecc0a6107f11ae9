using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>One of <see cref="Model.Watched"/> on a packed state, as machine code. Safe on any thread.</summary>
internal sealed class CompiledValue
{
    private readonly Model model;
    private readonly StateLayout layout;
    private readonly ValueCode code;

    public CompiledValue(Model model, CodeUnit unit, Expression expression)
    {
        DynamicMethod method = CodeUnit.NewMethod("Value", typeof(long));
        ILGenerator il = method.GetILGenerator();
        new ExpressionEmitter(unit, il).Value(expression);
        il.Emit(OpCodes.Ret);
        (this.model, layout, code) = (model, unit.Layout, unit.Link<ValueCode>(method));
    }

    private delegate long ValueCode(ref ulong state);

    /// <exception cref="FaultException">It faults in the state.</exception>
    public long In(ReadOnlySpan<ulong> state)
    {
        try
        {
            return code(ref MemoryMarshal.GetReference(state[..layout.Words]));
        }
        catch (ArithmeticException)
        {
            Interpreter.Watch(model, layout.Unpack(state));
            throw new InternalErrorException("A compiled expression met a fault that the interpreter does not.");
        }
    }
}
