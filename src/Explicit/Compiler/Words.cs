using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>A packed state in generated code: a local if it is one word, so that it stays in a register, and else a reference.</summary>
internal sealed class Words(ILGenerator il, int count)
{
    private readonly LocalBuilder local = il.DeclareLocal(count == 1 ? typeof(ulong) : typeof(ulong).MakeByRefType());

    /// <summary>Takes the address on the stack as where the words are.</summary>
    public void Bind()
    {
        if (count == 1)
        {
            il.Emit(OpCodes.Ldind_I8);
        }

        il.Emit(OpCodes.Stloc, local);
    }

    /// <summary>The type in which <see cref="Push"/> hands the state to another method.</summary>
    public Type Type => local.LocalType;

    public bool IsInRegister => count == 1;

    public void Push() => il.Emit(OpCodes.Ldloc, local);

    /// <summary>Takes from the stack what <see cref="Push"/> put there.</summary>
    public void Pop() => il.Emit(OpCodes.Stloc, local);

    public void Load(int word) => Load(Offset(word));

    /// <param name="offset">Pushes the word's offset in bytes.</param>
    public void Load(Action offset)
    {
        il.Emit(OpCodes.Ldloc, local);
        if (count > 1)
        {
            offset();
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldind_I8);
        }
    }

    public void Store(int word, Action value) => Store(Offset(word), value);

    public void Store(Action offset, Action value)
    {
        if (count == 1)
        {
            value();
            il.Emit(OpCodes.Stloc, local);
            return;
        }

        il.Emit(OpCodes.Ldloc, local);
        offset();
        il.Emit(OpCodes.Add);
        value();
        il.Emit(OpCodes.Stind_I8);
    }

    public void CopyFrom(Words source)
    {
        if (count == 1)
        {
            Store(0, () => source.Load(0));
            return;
        }

        il.Emit(OpCodes.Ldloc, local);
        source.Push();
        il.Emit(OpCodes.Ldc_I4, count * sizeof(ulong));
        il.Emit(OpCodes.Cpblk);
    }

    private Action Offset(int word) => () => il.Emit(OpCodes.Ldc_I4, word * sizeof(ulong));
}
