namespace ExplicitCheck.Checking;

/// <summary>A text that knows its simpler variants. These need not be models; whoever shrinks one reads them to see.</summary>
internal sealed record Sketch(string Text, Sketch[] Parts, Sketch[] Substitutes)
{
    private static readonly Sketch Nothing = "";

    /// <summary>Whether any one of the parts that are no plain text can stand for the whole.</summary>
    private bool IsOperator { get; init; }

    public static implicit operator Sketch(string text) => new(text, [], []);

    public static Sketch Of(params IEnumerable<Sketch> parts) => new("", [.. parts], []);

    public static Sketch Optional(params IEnumerable<Sketch> parts) => new("", [.. parts], [Nothing]);

    public static Sketch Operator(params IEnumerable<Sketch> parts) => Of(parts) with { IsOperator = true };

    /// <summary>A number that may fall to zero.</summary>
    public static Sketch AtMost(int number) => new($"{number}", [], [.. Enumerable.Range(0, number).Select(lower => (Sketch)$"{lower}")]);

    public Sketch Or(params Sketch[] simpler) => this with { Substitutes = [.. simpler, .. Substitutes] };

    /// <summary>Takes simpler variants, the shortest first, for as long as one still has the property.</summary>
    public Sketch Shrink(Func<Sketch, bool> isKept)
    {
        Sketch smallest = this;

        // Those that have just failed would mostly fail again, so they go last.
        for (int failed = 0; ;)
        {
            (int Place, Sketch Variant)[] simpler = [.. smallest.Simpler().OrderBy(variant => variant.ToString().Length).Index()];
            (failed, Sketch? next) = simpler.Skip(failed).Concat(simpler.Take(failed)).FirstOrDefault(entry => isKept(entry.Variant));
            if (next is null)
            {
                return smallest;
            }

            smallest = next;
        }
    }

    public override string ToString() => Text + string.Concat<Sketch>(Parts);

    private IEnumerable<Sketch> Simpler() => Substitutes.Concat(Parts.Where(part => IsOperator && part.Parts.Length > 0)).Concat(
        Parts.SelectMany((part, place) => part.Simpler().Select(simpler => this with { Parts = [.. Parts[..place], simpler, .. Parts[(place + 1)..]] })));
}
