namespace ExplicitCheck.Formats.Iis;

/// <summary>Finds the text that a conjunct of a guard comes from. Few are ever asked for, so the guard is then elaborated again.</summary>
internal sealed class Wording(SymbolTable symbols, ActionSyntax action, Scope scope)
{
    private const int Longest = 300;

    private readonly List<(IEnumerable<Expression> Conjuncts, Func<string?> Text)> known = [];

    /// <summary>The queues that the clause receives from.</summary>
    public List<Channel> Received { get; } = [];

    public static string? Quote(ExpressionSyntax syntax, Scope scope) => Quotation.Of(syntax, scope, Longest);

    public void Add(IEnumerable<Expression> conjuncts, Func<string?> text) => known.Add((conjuncts, text));

    public string? Of(Expression conjunct) => DeepStack.Run(() =>
        known.Find(entry => entry.Conjuncts.Contains(conjunct)).Text?.Invoke() ?? (action.Guard is null ? null : In(action.Guard, conjunct)));

    private string? In(ExpressionSyntax syntax, Expression conjunct)
    {
        if (syntax is ParenthesesSyntax or InfixSyntax { Operator.Text: "&&" })
        {
            return syntax.Children.Select(operand => In(operand, conjunct)).FirstOrDefault(text => text is not null);
        }

        // Whether a head was known to exist changes the form of a conjunct, so both forms are tried.
        foreach (bool areHeadsKnown in (bool[])[false, true])
        {
            var elaborator = new FileElaborator(symbols, new Problems());
            elaborator.NonEmpty.UnionWith(areHeadsKnown ? Received : []);
            if (elaborator.Condition(syntax, scope).Conjuncts().Contains(conjunct))
            {
                return Quote(syntax, scope);
            }
        }

        return null;
    }
}
