namespace ExplicitCheck.Models;

/// <summary>Writes an expression in the syntax of the language.</summary>
internal static class ExpressionText
{
    public static string Of(Expression expression) => Of(expression, null);

    /// <param name="type">The type that a constant in this place has, where that is known.</param>
    public static string Of(Expression expression, Domain? type) => expression switch
    {
        Constant constant => type?.Format(constant.Value) ?? $"{constant.Value}",
        Read read => read.Variable.Name,
        Element { Array: { HoldsCollections: true } array } element when array.Domain.Kind == DomainKind.Boolean =>
            $"{Of(element.Indices[^1], array.IndexType(element.Indices.Count - 1))} in {array.Name}"
            + (element.Indices.Count > 1 ? $"[{string.Join(", ", element.Indices.SkipLast(1).Select((index, i) => Of(index, array.IndexType(i))))}]" : ""),
        Element element => $"{element.Array.Name}[{string.Join(", ", element.Indices.Select((index, i) => Of(index, element.Array.IndexType(i))))}]",
        Chosen chosen => chosen.Choice.Name,
        Not not => "!" + Operand(not.Operand, not, Domain.Boolean),
        All all => Join(" && ", all, Domain.Boolean),
        Any any => Join(" || ", any, Domain.Boolean),
        Sum sum => Join(" + ", sum, null),
        Binary binary => Join($" {Symbol(binary.Operator)} ", binary, binary.IsComparison ? TypeOf(binary.Left) ?? TypeOf(binary.Right) : null),
        Conditional choice =>
            $"{Operand(choice.Condition, choice, Domain.Boolean)} ? {Operand(choice.Then, choice, type)} : {Operand(choice.Else, choice, type)}",
        Faulty faulty => $"<fault: {faulty.Cause}>",
        Past past => past.Text ?? $"{past.Kind.ToString().ToLowerInvariant()}({Join(", ", past, Domain.Boolean)})",
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    public static string Symbol(BinaryOperator @operator) => @operator switch
    {
        BinaryOperator.Subtract => "-",
        BinaryOperator.Multiply => "*",
        BinaryOperator.Divide => "/",
        BinaryOperator.Remainder => "%",
        BinaryOperator.Equal => "==",
        BinaryOperator.NotEqual => "!=",
        BinaryOperator.Less => "<",
        BinaryOperator.LessOrEqual => "<=",
        BinaryOperator.Greater => ">",
        BinaryOperator.GreaterOrEqual => ">=",
        _ => throw InternalErrorException.Unhandled(@operator),
    };

    private static string Join(string separator, Expression parent, Domain? type) =>
        string.Join(separator, parent.Children.Select(child => Operand(child, parent, type)));

    private static string Operand(Expression operand, Expression parent, Domain? type) =>
        Tightness(operand) > Tightness(parent) ? Of(operand, type) : $"({Of(operand, type)})";

    private static int Tightness(Expression expression) => expression switch
    {
        Conditional => 0,
        Any => 1,
        All => 2,
        Binary { IsComparison: true } or Read { Variable.Collection.Capacity: null } or Element { Array.HoldsCollections: true } => 3,
        Sum or Binary { Operator: BinaryOperator.Subtract } => 4,
        Binary => 5,
        Not => 6,
        _ => 7,
    };

    /// <summary>The type that tells how to write a constant beside it; null for a number.</summary>
    public static Domain? TypeOf(Expression expression) => expression switch
    {
        Read read => read.Variable.Domain,
        Element element => element.Array.Domain,
        Chosen chosen => chosen.Choice.Domain,
        Not or All or Any or Past or Binary { IsComparison: true } => Domain.Boolean,
        Conditional choice => TypeOf(choice.Then) ?? TypeOf(choice.Else),
        _ => null,
    };
}
