namespace ExplicitCheck.Formats.Iis;

/// <summary>Expands a definition once for each list of integer arguments. A game repeats one large condition in every move.</summary>
internal sealed partial class FileElaborator
{
    /// <summary>A reused expression is not counted towards the nesting of its place, so it must be shallow.</summary>
    private const int DeepestReused = 24;

    private readonly Dictionary<string, Reusable> expansions = [];

    protected override Term Argument(ArgumentBinding argument)
    {
        int heads = UnguardedHeads;
        Term term = argument.Set ?? base.Argument(argument);
        argument.Set = IsDead || NonEmpty.Count > 0 || UnguardedHeads > heads ? argument.Set : term as SetTerm;
        return term;
    }

    /// <summary>The number of nodes; null if it is too deep.</summary>
    private static long? ShallowSize(Expression expression, int depth)
    {
        long? size = depth > DeepestReused ? null : 1;
        for (int i = 0; size is not null && i < expression.Children.Count; i++)
        {
            size += ShallowSize(expression.Children[i], depth + 1);
        }

        return size;
    }

    private static bool IsArithmetic(ExpressionSyntax syntax, Scope scope, int depth) => depth < DeepestReused && syntax switch
    {
        NameSyntax name => scope.Find(name.Name.Text) switch
        {
            ArgumentBinding argument => IsArithmetic(argument.Argument, argument.Scope, depth + 1),
            ValueBinding binding => binding.Value is ValueTerm { Expression: Models.Constant },
            _ => false,
        },
        NumberSyntax or ParenthesesSyntax or InfixSyntax { Operator.Text: "+" or "-" or "*" } =>
            syntax.Children.All(operand => IsArithmetic(operand, scope, depth + 1)),
        _ => false,
    };

    /// <summary>Names an expansion, if nothing but the name decides its result.</summary>
    private string? KeyOf(DefinitionSymbol definition, IReadOnlyList<ExpressionSyntax> arguments, Scope scope)
    {
        if (IsInSpec || Symbols.Worlds is not null || NonEmpty.Count > 0 || Problems.HasErrors || !Symbols.HasVariables)
        {
            return null;
        }

        string key = !IsDead ? "live" : IsPruning ? "skipped" : "dead";
        foreach (ExpressionSyntax argument in arguments)
        {
            if (!IsArithmetic(argument, scope, 0) || Elaborate(argument, scope) is not ValueTerm { Expression: Constant value, Type.Kind: DomainKind.Integer })
            {
                return null;
            }

            key += $" {value.Value}";
        }

        return $"{key}: {definition.Owner?.Index} {definition.Name.Text}";
    }

    private ValueTerm? Reuse(string? key, TextSpan use)
    {
        if (key is null || !expansions.TryGetValue(key, out Reusable? known))
        {
            return null;
        }

        Spend(known.Size, use);
        return known.Term;
    }

    private void Remember(string? key, Term term)
    {
        if (key is not null && term is ValueTerm value && ShallowSize(value.Expression, 0) is long size)
        {
            expansions[key] = new Reusable(value, size);
        }
    }

    private sealed record Reusable(ValueTerm Term, long Size);
}
