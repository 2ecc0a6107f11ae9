namespace ExplicitCheck.Formats;

/// <summary>A model as a reader leaves it, with the way to read further formulas against it.</summary>
internal class ModelFile(Model model)
{
    public const string GoalName = "goal";

    public Model Model { get; } = model;

    /// <summary>One for each <c>import</c> in the file and in those that it imports.</summary>
    public IReadOnlyList<ImportedFile> Imports { get; init; } = [];

    /// <summary>What a plan must reach, if the file says.</summary>
    public Spec? Goal { get; init; }

    /// <summary>Whether the format's coalitions have imperfect information unless the user says otherwise.</summary>
    public bool HasUniformStrategies { get; init; }

    /// <summary>Whether its author wrote each action, and can declare final states, so that warnings about either can be acted on.</summary>
    public virtual bool IsWrittenAsActions => false;

    /// <summary>Reads a formula in the syntax of the language. A format with rules of its own rewrites the result.</summary>
    /// <exception cref="InputException">The formula is malformed, or names what the model lacks.</exception>
    public virtual Spec ReadFormula(string name, string text) => FormulaReader.Read(Model, name, text);

    /// <summary>Reads a value of any type but bool, as a formula could name it. Null if the text is anything else.</summary>
    public virtual ValueParts? ReadValue(string text) => FormulaReader.ReadValue(Model, text);

    /// <summary>Reads what a plan must reach. Fairness has no bearing on that.</summary>
    public virtual Spec ReadGoal(string text) => ReadFormula(GoalName, text);

    /// <summary>The model to check these specs on. A format may keep in its states only what they read.</summary>
    /// <param name="current">This file's model, perhaps with other specs.</param>
    public virtual Model WithSpecs(Model current, IReadOnlyList<Spec> specs) => current with { Specs = [.. specs] };
}
