using System.Reflection.Emit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Generated methods that call each other. The first argument of each is a table of where the cells of arrays lie, and the
/// second is the state. They report any model fault as an <see cref="ArithmeticException"/>, and the interpreter then names it.
/// </summary>
internal sealed class CodeUnit(StateLayout layout)
{
    public static readonly Type WordReference = typeof(ulong).MakeByRefType();

    private readonly List<int> cells = [];
    private readonly Dictionary<VariableArray, int> firstCells = [];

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

    /// <summary>Call it after all code is written.</summary>
    public T Link<T>(DynamicMethod method)
        where T : Delegate => method.CreateDelegate<T>(cells.ToArray());
}
