namespace ExplicitCheck;

/// <summary>A model with its specs, ready to be checked. It never changes, so threads may share it.</summary>
public sealed class LoadedModel
{
    internal LoadedModel(ModelFile file)
        : this(file, file.Model)
    {
    }

    internal LoadedModel(ModelFile file, Model model) => (File, Model) = (file, model);

    /// <summary>What the reader found doubtful.</summary>
    public IReadOnlyList<Diagnostic> Warnings => Model.Warnings;

    /// <summary>The specs that a check takes, in their order.</summary>
    public IReadOnlyList<string> SpecNames => [.. Model.Specs.Select(spec => spec.Name)];

    internal ModelFile File { get; }

    internal ModelOrigin? Origin { get; private init; }

    /// <summary>The file's model with the chosen specs.</summary>
    internal Model Model { get; }

    private bool HasUniformStrategies { get; init; }

    /// <summary>Reads a model from a file.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no model.</exception>
    public static LoadedModel Load(string path, LoadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(ModelReader.Load(path), options);
    }

    /// <summary>Reads a model from text.</summary>
    /// <param name="text">The model.</param>
    /// <param name="name">Stands for the file in messages; its extension tells the format, and imports are relative to it.</param>
    /// <param name="options">How to read it.</param>
    /// <exception cref="InputException">The text is no model.</exception>
    public static LoadedModel Parse(string text, string name = "model.iis", LoadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        return Read(new SourceText(name, text), options);
    }

    /// <summary>The same model with other specs: the named ones in the order of the file, and then the formulas.</summary>
    /// <exception cref="InputException">A name is unknown, or a formula malformed.</exception>
    public LoadedModel WithSpecs(IEnumerable<string> names, IEnumerable<string>? formulas = null)
    {
        ArgumentNullException.ThrowIfNull(names);
        string[] chosen = [.. names], texts = [.. formulas ?? []];
        List<Diagnostic> problems = [.. chosen.Except(SpecNames).Select(UnknownSpec)];
        List<Spec> specs = [.. Model.Specs.Where(spec => chosen.Contains(spec.Name))];
        for (int i = 0; i < texts.Length; i++)
        {
            try
            {
                specs.Add(File.ReadFormula(texts.Length == 1 ? "formula" : $"formula{i + 1}", texts[i]));
            }
            catch (InputException malformed)
            {
                problems.AddRange(malformed.Diagnostics);
            }
        }

        ModelOrigin? origin = Origin is null ? null : Origin with { Selections = [.. Origin.Selections, (chosen, texts)] };
        return problems.Count > 0 ? throw new InputException(problems) : Of(File, File.WithSpecs(Model, specs), HasUniformStrategies, origin);
    }

    internal static LoadedModel Read(SourceText source, ReadOptions options)
    {
        ModelFile file = ModelReader.Read(source, options);
        bool isUniform = options.Strategies == Strategies.Auto ? file.HasUniformStrategies : options.Strategies == Strategies.ImperfectInformation;
        return Of(file, file.Model, isUniform, new ModelOrigin(source, options, []) { Imports = file.Imports });
    }

    private static LoadedModel Read(SourceText source, LoadOptions? options)
    {
        options ??= new LoadOptions();
        SourceText? properties = options.Properties is null ? null : ModelReader.Load(options.Properties);
        var reading = new ReadOptions { Format = options.Format, Constants = options.Constants, Properties = properties, Strategies = options.Strategies };
        return Read(source, reading with { HasPlainCoalitions = options.HasPlainCoalitions, Import = new ImportedFiles(Import).Import });

        SourceText Import(string path)
        {
            options.Importing?.Invoke(path);
            return ModelReader.Load(path);
        }
    }

    private static LoadedModel Of(ModelFile file, Model model, bool isUniform, ModelOrigin? origin) =>
        new(file, isUniform ? DeepStack.Run(() => model with { Specs = [.. model.Specs.Select(Uniformity.Impose)] }) : model)
        { HasUniformStrategies = isUniform, Origin = origin };

    internal Diagnostic UnknownSpec(string name)
    {
        string hint = NearNames.Hint(name, SpecNames);
        string known = Model.Specs.Count == 0 ? "; the model has none" : $"; the specs are {string.Join(", ", SpecNames)}";
        return Model.Position.Error($"there is no spec '{name}'{(hint.Length > 0 ? hint : known)}") with { LineText = "" };
    }
}
