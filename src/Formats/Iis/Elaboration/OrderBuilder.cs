namespace ExplicitCheck.Formats.Iis;

/// <summary>Lists the variables that an <c>order</c> names.</summary>
internal static class OrderBuilder
{
    public static List<Variable> Build(FileElaborator elaborator, OrderSyntax syntax)
    {
        List<Variable> variables = [];
        elaborator.Unroll(syntax.Binders, Scope.Top, (scope, _) =>
        {
            foreach ((ExpressionSyntax place, Expression cell) in syntax.Places.SelectMany(place => elaborator.Cells(place, scope), ValueTuple.Create))
            {
                switch (cell)
                {
                    case Read read when !elaborator.IsDead:
                        variables.Add(read.Variable);
                        break;
                    case Faulty fault:
                        elaborator.ErrorIfLive(place.Span, fault.Cause);
                        break;
                    case not Read:
                        elaborator.ErrorIfLive(place.Span, "an order lists variables, and cells with constant indices inside their arrays");
                        break;
                }
            }
        });
        return variables;
    }
}
