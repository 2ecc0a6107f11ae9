namespace ExplicitCheck.Formats.Iis;

/// <summary>Makes the permutation that a <c>symmetry</c> declares. Variables that it does not mention stay where they are.</summary>
internal static class SymmetryBuilder
{
    public static DeclaredSymmetry Build(FileElaborator elaborator, SymmetrySyntax syntax, IReadOnlyList<Variable> variables)
    {
        Dictionary<Variable, Variable> images = [];
        HashSet<Variable> taken = [];
        elaborator.Spend(variables.Count, syntax.Span);
        elaborator.Unroll(syntax.Binders, Scope.Top, (scope, _) =>
        {
            foreach (MappingSyntax mapping in syntax.Mappings)
            {
                if (Fixed(mapping.From, scope) is Variable from && Fixed(mapping.To, scope) is Variable to && !elaborator.IsDead)
                {
                    string? problem = from.Domain != to.Domain ? $"{from} and {to} differ in type"
                        : !images.TryAdd(from, to) ? $"this symmetry moves {from} twice"
                        : !taken.Add(to) ? $"this symmetry moves two variables to {to}"
                        : null;
                    Report(mapping.From, problem);
                }
            }
        });
        if (!elaborator.Problems.HasErrors && taken.FirstOrDefault(variable => !images.ContainsKey(variable)) is Variable overwritten)
        {
            elaborator.Error(syntax.Label.Span, $"this symmetry moves a variable to {overwritten}, but does not say where that one goes");
        }

        var permutation = new Permutation([.. variables.Select(variable => images.GetValueOrDefault(variable, variable).Index)]);
        return new DeclaredSymmetry(syntax.Label.Text, permutation, syntax.Label.Span.Position);

        Variable? Fixed(ExpressionSyntax place, Scope scope)
        {
            ValueTerm term = elaborator.Place(place, scope);
            Report(place, term.Expression switch
            {
                Faulty fault => fault.Cause,
                Element element when element.Indices.All(index => index is Constant) => $"this index is outside the range of {element.Array.Name}",
                Element => "a symmetry moves variables, and cells with constant indices",
                _ => null,
            });
            return (term.Expression as Read)?.Variable;
        }

        void Report(ExpressionSyntax place, string? problem)
        {
            if (problem is not null)
            {
                elaborator.ErrorIfLive(place.Span, problem);
            }
        }
    }
}
