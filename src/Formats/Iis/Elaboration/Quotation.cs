using System.Text;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Gives back what the user wrote, on one line, without comments, and with binders and parameters filled in.</summary>
internal sealed class Quotation(int longest)
{
    /// <summary>How many times longer than its quotation a text may be, for its comments and indentation.</summary>
    private const long Slack = 4;

    private readonly StringBuilder text = new();
    private int arguments;

    /// <summary>Null if it is longer than so many characters.</summary>
    public static string? Of(TextSpan span, int longest = int.MaxValue)
    {
        var quotation = new Quotation(longest);
        return quotation.Append(span, [], Scope.Top) ? quotation.text.ToString() : null;
    }

    /// <inheritdoc cref="Of(TextSpan, int)"/>
    public static string? Of(ExpressionSyntax syntax, Scope scope, int longest)
    {
        var quotation = new Quotation(longest);
        return quotation.Append(syntax, scope, isWhole: true) ? quotation.text.ToString() : null;
    }

    private static void FindBound(ExpressionSyntax syntax, Scope scope, List<Token> found)
    {
        if (syntax is NameSyntax name && scope.Find(name.Name.Text) is ArgumentBinding or ValueBinding { Value: not FormulaTerm })
        {
            found.Add(name.Name);
        }

        scope = syntax is FixpointSyntax fixpoint ? Hide(scope, fixpoint.Variable) : scope;
        foreach (ExpressionSyntax child in syntax.Children)
        {
            FindBound(child, scope, found);
            scope = child is BinderSyntax binder ? Hide(scope, binder.Name) : scope;
        }
    }

    private static Scope Hide(Scope scope, Token name) => scope.With(new ValueBinding(name.Text, new FormulaTerm(Formulas.True)));

    private bool Append(ExpressionSyntax syntax, Scope scope, bool isWhole)
    {
        if (syntax.Span.Length > Slack * longest || ++arguments > longest)
        {
            return false;
        }

        if (syntax is NameSyntax name && scope.Find(name.Name.Text) is ArgumentBinding argument)
        {
            return Append(argument.Argument, argument.Scope, isWhole);
        }

        List<Token> bound = [];
        if (scope.HasBindings)
        {
            FindBound(syntax, scope, bound);
        }

        bool needsParentheses = !isWhole && syntax is InfixSyntax or PrefixSyntax or ConditionalSyntax or AgentOperatorSyntax { Operator.Text: "<<" }
            or CallSyntax { Name.Text: "BEL" or "DES" or "INT" };
        text.Append(needsParentheses ? "(" : "");
        bool fits = Append(syntax.Span, bound, scope);
        text.Append(needsParentheses ? ")" : "");
        return fits;
    }

    private bool Append(TextSpan span, List<Token> bound, Scope scope)
    {
        var lexer = new Lexer(span, new Problems());
        int end = span.Start, next = 0;
        for (Token token; (token = lexer.Next()).Kind != TokenKind.End; end = token.Span.End)
        {
            text.Append(token.Span.Start > end && text[^1] != '(' && token.Fixed != ")" ? " " : "");
            Binding? binding = next < bound.Count && bound[next].Span.Start == token.Span.Start ? scope.Find(bound[next++].Text) : null;
            if (binding is ValueBinding value && Elaborator.TextOf(value.Value) is string constant)
            {
                text.Append(constant);
            }
            else if (binding is not ArgumentBinding argument)
            {
                text.Append(span.Source.Text, token.Span.Start, token.Span.Length);
            }
            else if (!Append(argument.Argument, argument.Scope, isWhole: false))
            {
                return false;
            }

            if (text.Length > longest)
            {
                return false;
            }
        }

        return true;
    }
}
