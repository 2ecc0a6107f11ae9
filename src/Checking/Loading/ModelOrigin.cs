namespace ExplicitCheck;

/// <summary>All that another process needs to load the same model.</summary>
/// <param name="Selections">The arguments of each <see cref="LoadedModel.WithSpecs"/> since it was read.</param>
internal sealed record ModelOrigin(SourceText Source, ReadOptions Options, IReadOnlyList<(string[] Names, string[] Formulas)> Selections)
{
    public IReadOnlyList<ImportedFile> Imports { get; init; } = [];
}
