namespace ExplicitCheck.Formats.Promela;

/// <summary>Promela statements, and how many of them SPIN counts.</summary>
internal readonly record struct Piece(string Text, int Size = 1);

/// <summary>
/// Packs the statements of an atomic sequence into d_steps, which make the search faster and shallower.
/// SPIN has 2,048 labels for the statements of the d_step at hand and the exits of all the others.
/// </summary>
internal sealed class StepText
{
    private const int LongestStep = 1_000;
    private const int MostCuts = 900;

    private int cuts;

    public Piece Branch(string condition, List<Piece> then, List<Piece> otherwise) =>
        new($"if :: {condition} -> {Body(then)} :: else -> {Body(otherwise)} fi", then.Concat(otherwise).Sum(piece => piece.Size) + 6);

    /// <summary>A branch that is too long for a d_step stands between them.</summary>
    public string Steps(List<Piece> pieces)
    {
        List<string> steps = [];
        for (int start = 0, end; start < pieces.Count; start = end)
        {
            int size = pieces[start].Size;
            for (end = start + 1; end < pieces.Count && size + pieces[end].Size <= LongestStep; end++)
            {
                size += pieces[end].Size;
            }

            bool isPlain = size > LongestStep || (end - start < pieces.Count && ++cuts > MostCuts);
            steps.Add(isPlain ? Plain(pieces[start..end]) : $"d_step {{ {Plain(pieces[start..end])} }}");
        }

        return string.Join("; ", steps);
    }

    private static string Plain(List<Piece> pieces) => string.Join("; ", pieces.Select(piece => piece.Text).DefaultIfEmpty("skip"));

    private string Body(List<Piece> pieces) => pieces.Sum(piece => piece.Size) > LongestStep ? Steps(pieces) : Plain(pieces);
}
