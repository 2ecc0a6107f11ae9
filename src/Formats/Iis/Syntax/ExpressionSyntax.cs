namespace ExplicitCheck.Formats.Iis;

/// <summary>An expression, formula, type or agent as it was written. The parser keeps its height within the nesting limit.</summary>
internal abstract class ExpressionSyntax
{
    protected ExpressionSyntax(TextSpan span, params ExpressionSyntax[] children)
    {
        (Span, Children) = (span, children);
        foreach (ExpressionSyntax child in children)
        {
            Height = Math.Max(Height, child.Height + 1);
        }
    }

    public TextSpan Span { get; }

    /// <summary>In the order of the text.</summary>
    public IReadOnlyList<ExpressionSyntax> Children { get; }

    public int Height { get; }
}

internal sealed class NumberSyntax(TextSpan span, long value) : ExpressionSyntax(span)
{
    public long Value { get; } = value;
}

/// <summary><c>true</c>, <c>false</c>, <c>deadlock</c>, the type <c>bool</c>, or the <c>*</c> that stands for every index.</summary>
internal sealed class WordSyntax(Token word) : ExpressionSyntax(word.Span)
{
    public string Word { get; } = word.Text;
}

internal sealed class NameSyntax(Token name) : ExpressionSyntax(name.Span)
{
    public Token Name { get; } = name;
}

internal sealed class ParenthesesSyntax(TextSpan span, ExpressionSyntax inner) : ExpressionSyntax(span, inner)
{
    public ExpressionSyntax Inner => Children[0];
}

internal sealed class IndexSyntax(TextSpan span, ExpressionSyntax target, ExpressionSyntax[] indices) : ExpressionSyntax(span, [target, .. indices])
{
    public ExpressionSyntax Target => Children[0];

    public IReadOnlyList<ExpressionSyntax> Indices { get; } = indices;
}

internal sealed class MemberSyntax(ExpressionSyntax target, Token member) : ExpressionSyntax(target.Span.To(member.Span), target)
{
    public ExpressionSyntax Target => Children[0];

    public Token Member { get; } = member;
}

/// <summary>The children are the arguments.</summary>
internal sealed class CallSyntax(TextSpan span, Token name, ExpressionSyntax[] arguments) : ExpressionSyntax(span, arguments)
{
    public Token Name { get; } = name;
}

/// <summary>An agent's definition with arguments, such as <c>Proc[1].near(2)</c>.</summary>
internal sealed class MemberCallSyntax(TextSpan span, MemberSyntax callee, ExpressionSyntax[] arguments) : ExpressionSyntax(span, [callee, .. arguments])
{
    public MemberSyntax Callee { get; } = callee;

    public IReadOnlyList<ExpressionSyntax> Arguments { get; } = arguments;
}

/// <summary><c>!</c>, <c>-</c>, a temporal operator or a path quantifier.</summary>
internal sealed class PrefixSyntax(Token @operator, ExpressionSyntax operand) : ExpressionSyntax(@operator.Span.To(operand.Span), operand)
{
    public Token Operator { get; } = @operator;

    public ExpressionSyntax Operand => Children[0];
}

/// <summary>Two operands; or any number for <c>&amp;&amp;</c>, <c>||</c> and <c>+</c>, so that a long chain is not a deep tree.</summary>
internal sealed class InfixSyntax(Token @operator, params ExpressionSyntax[] operands) : ExpressionSyntax(operands[0].Span.To(operands[^1].Span), operands)
{
    public Token Operator { get; } = @operator;
}

internal sealed class ConditionalSyntax(ExpressionSyntax condition, ExpressionSyntax then, ExpressionSyntax otherwise)
    : ExpressionSyntax(condition.Span.To(otherwise.Span), condition, then, otherwise);

internal sealed class RangeSyntax(ExpressionSyntax low, ExpressionSyntax high) : ExpressionSyntax(low.Span.To(high.Span), low, high);

/// <summary>A list in braces: the literals of a type, the members of a set, or a group of agents.</summary>
internal sealed class SetSyntax(TextSpan span, ExpressionSyntax[] members) : ExpressionSyntax(span, members);

/// <summary>A literal that is declared with fields. The children are their types.</summary>
internal sealed class VariantSyntax(TextSpan span, Token name, Token[] fields, ExpressionSyntax[] types) : ExpressionSyntax(span, types)
{
    public Token Name { get; } = name;

    public IReadOnlyList<Token> Fields { get; } = fields;
}

/// <summary><c>set of T</c>.</summary>
internal sealed class SetTypeSyntax(TextSpan span, ExpressionSyntax element) : ExpressionSyntax(span, element);

/// <summary><c>{x in DOMAIN: condition}</c>.</summary>
internal sealed class ComprehensionSyntax(TextSpan span, BinderSyntax binder, ExpressionSyntax condition) : ExpressionSyntax(span, binder, condition)
{
    public BinderSyntax Binder { get; } = binder;

    public ExpressionSyntax Condition => Children[1];
}

/// <summary><c>v is vote</c>.</summary>
internal sealed class IsSyntax(ExpressionSyntax operand, Token literal) : ExpressionSyntax(operand.Span.To(literal.Span), operand)
{
    public Token Literal { get; } = literal;
}

/// <summary>The entries of a table, in square brackets.</summary>
internal sealed class RowSyntax(TextSpan span, ExpressionSyntax[] entries) : ExpressionSyntax(span, entries);

/// <summary><c>i in 1..N</c>.</summary>
internal sealed class BinderSyntax(Token name, ExpressionSyntax type) : ExpressionSyntax(name.Span.To(type.Span), type)
{
    public Token Name { get; } = name;

    public ExpressionSyntax Type => Children[0];
}

/// <summary><c>forall</c>, <c>exists</c>, <c>count</c>, <c>sum</c>, <c>min</c> or <c>max</c>.</summary>
internal sealed class QuantifierSyntax(TextSpan span, Token keyword, ExpressionSyntax[] binders, ExpressionSyntax body)
    : ExpressionSyntax(span, [.. binders, body])
{
    public Token Keyword { get; } = keyword;

    public IReadOnlyList<ExpressionSyntax> Binders { get; } = binders;

    public ExpressionSyntax Body => Children[^1];
}

/// <summary><c>K</c>, <c>EK</c>, <c>DK</c>, <c>CK</c>, or the <c>&lt;&lt;</c> of a coalition.</summary>
internal sealed class AgentOperatorSyntax(TextSpan span, Token @operator, ExpressionSyntax agents, ExpressionSyntax operand)
    : ExpressionSyntax(span, agents, operand)
{
    public Token Operator { get; } = @operator;

    public ExpressionSyntax Agents => Children[0];

    public ExpressionSyntax Operand => Children[1];
}

internal sealed class FixpointSyntax(TextSpan span, Token keyword, Token variable, ExpressionSyntax body) : ExpressionSyntax(span, body)
{
    public Token Keyword { get; } = keyword;

    public Token Variable { get; } = variable;

    public ExpressionSyntax Body => Children[0];
}
