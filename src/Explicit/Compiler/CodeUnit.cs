using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Generated methods that call each other. The first argument of each is a table of where the cells of arrays lie, and the
/// second is the state. They report any model fault as an <see cref="ArithmeticException"/>, and the interpreter then names it.
/// </summary>
/// <param name="budget">Polled by the code itself, as the runtime compiles each method only when it is first called.</param>
/// <param name="writer">Polled in its place while the code is written.</param>
internal sealed class CodeUnit(StateLayout layout, Budget? budget, Budget? writer = null)
{
    public static readonly Type WordReference = typeof(ulong).MakeByRefType();

    /// <summary>So many methods are compiled in a moment, so they need not poll.</summary>
    private const int UnwatchedMethods = 32;

    private const int NodesPerPoll = 4096;

    /// <summary>The budget of each linked table.</summary>
    private static readonly ConditionalWeakTable<int[], Budget> Budgets = [];

    private readonly List<int> cells = [];
    private readonly Dictionary<VariableArray, int> firstCells = [];
    private int[]? table;
    private int methods;
    private long unpolled;

    public StateLayout Layout { get; } = layout;

    public static DynamicMethod NewMethod(string name, Type result, params Type[] furtherParameters) =>
        new(name, result, [typeof(int[]), WordReference, .. furtherParameters], typeof(CodeUnit).Module, skipVisibility: true);

    /// <summary>The array's place in the table, where each cell has its word times 64 plus its shift.</summary>
    public int FirstCell(VariableArray array)
    {
        if (firstCells.TryAdd(array, cells.Count))
        {
            foreach (Variable cell in array.Cells)
            {
                cells.Add((Layout[cell].Word * 64) + Layout[cell].Shift);
            }
        }

        return firstCells[array];
    }

    /// <summary>Notes work on code of this size.</summary>
    public void Spend(int nodes)
    {
        if ((unpolled += nodes) >= NodesPerPoll)
        {
            unpolled = 0;
            (writer ?? budget)?.Poll();
        }
    }

    /// <summary>Starts a method. In a large unit it polls when it first runs, just after it was compiled, and notes that in the table.</summary>
    public void Begin(ILGenerator il)
    {
        Spend(CodeSize.PerMethod);
        if (++methods <= UnwatchedMethods || budget is null)
        {
            return;
        }

        Label warm = il.DefineLabel();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, cells.Count);
        il.Emit(OpCodes.Ldelem_I4);
        il.Emit(OpCodes.Brtrue, warm);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, cells.Count);
        il.Emit(OpCodes.Call, new Action<int[], int>(FirstRun).Method);
        il.MarkLabel(warm);
        cells.Add(0);
    }

    /// <summary>Call it after all code is written.</summary>
    public T Link<T>(DynamicMethod method)
        where T : Delegate
    {
        table ??= [.. cells];
        if (methods > UnwatchedMethods && budget is not null)
        {
            Budgets.AddOrUpdate(table, budget);
        }

        Spend(CodeSize.PerMethod);
        return method.CreateDelegate<T>(table);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FirstRun(int[] table, int flag)
    {
        table[flag] = 1;
        if (Budgets.TryGetValue(table, out Budget? budget))
        {
            budget.Poll();
        }
    }
}
