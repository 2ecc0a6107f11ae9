using System.Reflection;

namespace ExplicitCheck.Cluster;

/// <summary>A model as data: its text, and each choice that led from there to the model of the search.</summary>
/// <param name="Bounds">The upper end of each variable, since those of a net are guessed.</param>
/// <param name="MonitoredSpec">The place of a spec whose monitors are a part of the state.</param>
/// <param name="Identity">The release, and a fingerprint of what the sender made of it.</param>
[GenerateSerializer]
internal sealed record ModelMessage(
    string Name,
    string Text,
    string? Format,
    Dictionary<string, string> Constants,
    string? Properties,
    (string Importer, string Path, string Name, string Text)[] Imports,
    int Strategies,
    (string[] Names, string[] Formulas)[] Selections,
    long[] Bounds,
    int? MonitoredSpec,
    string Identity)
{
    public static ModelMessage Of(Job job)
    {
        ModelOrigin origin = job.Origin ?? throw new InternalErrorException("A model without a text cannot be sent to workers.");
        (SourceText source, ReadOptions options) = (origin.Source, origin.Options);
        return new(
            source.Name,
            source.Text,
            options.Format,
            new(options.Constants),
            options.Properties?.Text,
            [.. origin.Imports.Select(file => (file.Importer, file.Path, file.Source.Name, file.Source.Text))],
            (int)options.Strategies,
            [.. origin.Selections],
            [.. job.Model.Variables.Select(variable => variable.Domain.High)],
            job.Transformations.OfType<Monitoring>().FirstOrDefault()?.Spec,
            IdentityOf(job.Model));
    }

    public Model Read()
    {
        SourceText? properties = Properties is null ? null : new SourceText("properties", Properties);
        var options = new ReadOptions { Format = Format, Constants = Constants, Properties = properties, Strategies = (Strategies)Strategies };
        var loaded = LoadedModel.Read(new SourceText(Name, Text), options with { Import = Import });
        Model model = Selections.Aggregate(loaded, (whole, selection) => whole.WithSpecs(selection.Names, selection.Formulas)).Model;
        model = Bounding.Of(model) is null ? model : Bounding.WithBounds(model, place => Bounds[place.Index]);
        model = MonitoredSpec is int spec ? new Monitoring(model, spec, new Budget()).Result : model;
        return IdentityOf(model) == Identity ? model : throw new LimitException("the release differs from that of the command");
    }

    /// <summary>A worker reads no file of its own machine.</summary>
    private SourceText Import(SourceText importer, string path) =>
        Array.Find(Imports, file => (file.Importer, file.Path) == (importer.Name, path)) is { Name: not null } found
            ? new SourceText(found.Name, found.Text)
            : throw new InputException(new SourceText(path, "").At(0).Error("it was not sent with the model"));

    private static string IdentityOf(Model model) => Fingerprint.Of(
        typeof(ModelMessage).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion, Fingerprint.Of(model),
            Fingerprint.Of(model.Specs));
}
