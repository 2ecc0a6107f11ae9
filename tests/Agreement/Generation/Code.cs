using System.Globalization;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>The text of an expression or formula, with only the parentheses that the language's levels need.</summary>
/// <param name="Level">That of its outermost operator, from 1, the loosest.</param>
/// <param name="Low">With <paramref name="High"/>, the bounds of an integer.</param>
internal sealed record Code(string Text, int Level = Code.Primary, long Low = 0, long High = 1)
{
    public const int Primary = 13;
    private const int Prefixed = 7;
    private const int Unary = 12;

    /// <summary>The text for a place where <c>x in s</c> would start a binder.</summary>
    public string Unbound => Text.Split(' ') is [_, "in", ..] ? $"({Text})" : Text;

    public static Code Number(long value) => new(value.ToString(CultureInfo.InvariantCulture), value < 0 ? Unary : Primary, value, value);

    public static Code Infix(Code left, string @operator, Code right)
    {
        int level = @operator switch
        {
            "<->" => 2,
            "->" or "~>" => 3,
            "||" => 4,
            "&&" => 5,
            "U" or "R" or "W" => 6,
            "==" or "!=" => 8,
            "<" or "<=" or ">" or ">=" or "in" or "is" => 9,
            "+" or "-" => 10,
            _ => 11,
        };

        // The left side of an until is closed, since `E p U q` is an error.
        (int leftLevel, int rightLevel) = level switch
        {
            3 => (4, 3),
            6 => (left.Text.Contains('A') || left.Text.Contains('E') ? Prefixed + 1 : Prefixed, 6),
            2 or 8 or 9 => (level + 1, level + 1),
            _ => (level, level + 1),
        };
        return new Code($"{left.At(leftLevel)} {@operator} {right.At(rightLevel)}", level);
    }

    public static Code Chain(string @operator, IEnumerable<Code> operands) => operands.Aggregate((left, right) => Infix(left, @operator, right));

    public static Code Conditional(Code condition, Code then, Code otherwise) =>
        new($"{condition.At(2)} ? {then} : {otherwise}", 1, Math.Min(then.Low, otherwise.Low), Math.Max(then.High, otherwise.High));

    public static Code Prefix(string @operator, Code operand) => new($"{@operator} {operand.At(Prefixed)}", Prefixed);

    public static Code operator !(Code operand) => operand.Level == Prefixed ? new($"!{operand}", Prefixed) : new($"!{operand.At(Unary)}", Unary);

    public static Code operator &(Code left, Code right) => Infix(left, "&&", right);

    public static Code operator |(Code left, Code right) => Infix(left, "||", right);

    public static Code operator -(Code operand) => new($"-{operand.At(Primary)}", Unary, -operand.High, -operand.Low);

    public static Code operator +(Code left, Code right) => Infix(left, "+", right).Within(left.Low + right.Low, left.High + right.High);

    public static Code operator -(Code left, Code right) => Infix(left, "-", right).Within(left.Low - right.High, left.High - right.Low);

    public static Code operator *(Code left, Code right) =>
        Infix(left, "*", right).Within(left.Low * right.Low, left.Low * right.High, left.High * right.Low, left.High * right.High);

    public static Code operator /(Code left, Code right) =>
        right.Low > 0 ? Infix(left, "/", right).Within(left.Low, left.High, 0) : Infix(left, "/", right).Within(left.Low, left.High, -left.Low, -left.High);

    public static Code operator %(Code left, Code right)
    {
        long largest = Math.Max(Math.Abs(right.Low), Math.Abs(right.High)) - 1;
        return Infix(left, "%", right).Within(left.Low < 0 ? -largest : 0, left.High > 0 ? largest : 0);
    }

    public Code Implies(Code conclusion) => Infix(this, "->", conclusion);

    public Code Is(string comparison, long value) => Infix(this, comparison, Number(value));

    public Code Within(params long[] extremes) => this with { Low = extremes.Min(), High = extremes.Max() };

    public bool Fits(long low, long high) => low <= Low && High <= high;

    public override string ToString() => Text;

    public string At(int level) => Level >= level ? Text : $"({Text})";
}
