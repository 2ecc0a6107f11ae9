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
                Variable?[] sources = Fixed(mapping.From, scope), targets = Fixed(mapping.To, scope);
                bool isKnown = !sources.Contains(null) && !targets.Contains(null);
                Report(mapping.From, isKnown && sources.Length != targets.Length ? "these two places differ in type" : null);
                foreach ((Variable from, Variable to) in isKnown && !elaborator.IsDead ? sources.OfType<Variable>().Zip(targets.OfType<Variable>()) : [])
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

        Variable?[] Fixed(ExpressionSyntax place, Scope scope) => Array.ConvertAll(elaborator.Cells(place, scope), cell => FixedCell(place, cell));

        Variable? FixedCell(ExpressionSyntax place, Expression cell)
        {
            Report(place, cell switch
            {
                Faulty fault => fault.Cause,
                Element element when element.Indices.All(index => index is Constant) => $"this index is outside the range of {element.Array.Name}",
                not Read => "a symmetry moves variables, and cells with constant indices",
                _ => null,
            });
            return (cell as Read)?.Variable;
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
