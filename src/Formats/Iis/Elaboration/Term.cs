namespace ExplicitCheck.Formats.Iis;

/// <summary>What a piece of syntax means, with its type.</summary>
internal abstract class Term
{
    /// <summary>Stands for what has no meaning, after an error or in code that is never unrolled. It fits any type, so errors do not cascade.</summary>
    public static ValueTerm Unknown { get; } = new(new Faulty("this has no value"), null);

    /// <summary>The type of all integers: ranges matter only where a value is stored.</summary>
    public static Domain Integer { get; } = Domain.Range(0, 0);

    /// <summary>For messages, such as "an integer".</summary>
    public abstract string Description { get; }

    /// <summary>How it is written, if it is known to be a constant set or a constant literal with fields.</summary>
    public string? Text { get; set; }

    public static ValueTerm Truth(Expression condition) => new(condition, Domain.Boolean);

    public static ValueTerm Number(Expression value) => new(value, Integer);

    public static string Describe(Domain type) => type.Kind switch
    {
        DomainKind.Boolean => "a bool",
        DomainKind.Integer => "an integer",
        DomainKind.Set => $"a {Abridge(type)}",
        _ => $"a value of {Abridge(type)}",
    };

    public static string Abridge(Domain type) => type.Literals.Count <= 12 ? type.ToString() : $"{{{string.Join(", ", type.Literals.Take(10))}, ...}}";
}

/// <param name="type">Null for a value that fits any type, because evaluating it is a fault.</param>
internal sealed class ValueTerm(Expression expression, Domain? type) : Term
{
    public Expression Expression { get; } = expression;

    public Domain? Type { get; } = type;

    /// <summary>The literal of the same name, in a format that allows both. It is taken where only it has the right type.</summary>
    public LiteralTerm? Namesake { get; init; }

    /// <summary>Another reading of a field to which literals give different types. Its use picks one.</summary>
    public ValueTerm? Alternative { get; init; }

    public override string Description => Type is null ? "a value" : Describe(Type);
}

/// <summary>A literal of an enumeration. Its number depends on the type that its use gives it.</summary>
internal sealed class LiteralTerm(string name) : Term
{
    public string Name { get; } = name;

    public override string Description => $"the literal '{Name}'";
}

/// <summary>A conditional between literals or sets, which waits for its type as they do.</summary>
internal sealed class ChoiceTerm(Expression condition, Term then, Term otherwise) : Term
{
    public Expression Condition { get; } = condition;

    public Term Then { get; } = then;

    public Term Else { get; } = otherwise;

    public override string Description => Then.Description;
}

/// <summary>What has a temporal, knowledge, fixpoint or coalition operator in it, or <c>deadlock</c>.</summary>
internal sealed class FormulaTerm(Formula formula) : Term
{
    public Formula Formula { get; } = formula;

    public override string Description => "a temporal or knowledge formula";
}
