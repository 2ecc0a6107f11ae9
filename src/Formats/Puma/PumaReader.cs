namespace ExplicitCheck.Formats.Puma;

/// <summary>Reads InPUMA, the puzzle language of "Symbolic Model Checking in Puzzle Games".</summary>
internal static class PumaReader
{
    /// <summary>Whether the text starts with <c>Init {</c>.</summary>
    public static bool Recognizes(string text) => PumaLexer.Lexicon.Split(new SourceText("", text)).Take(2).ToArray() is [{ Text: "Init" }, { Text: "{" }];

    public static ModelFile Read(SourceText source)
    {
        PuzzleSyntax puzzle = new PumaParser(source).Parse();
        var storage = new Storage();
        List<Diagnostic> warnings = [];
        ValueList<Variable> variables = RunInit(puzzle.Init, storage, warnings);
        var translator = new Translator(storage, (cell, _) => new Read(variables[cell]));
        Spec goal = GoalOf(puzzle.Goals, translator, source);
        return new ModelFile(new Model
        {
            Position = source.At(0),
            Variables = variables,
            Arrays = storage.ArraysOver(variables),
            Agents = [],
            Events = new RuleExpansion(translator, variables, warnings).Expand(puzzle, storage),
            Specs = [new Spec("solvable", $"EF ({goal.Text})", new Quantified(IsUniversal: false, new Until(Formulas.True, goal.Formula)), goal.Position)],
            Warnings = [.. warnings],
        })
        { Goal = goal };
    }

    private static ValueList<Variable> RunInit(List<InitSyntax> statements, Storage storage, List<Diagnostic> warnings)
    {
        Dictionary<int, Constant> values = [];
        var translator =
            new Translator(storage, (cell, at) => values.GetValueOrDefault(cell) ?? throw at.Refusal($"{storage.Variables[cell]} has no value yet"));
        foreach (InitSyntax statement in statements)
        {
            switch (statement)
            {
                case StructSyntax type:
                    storage.Define(type);
                    break;
                case DeclarationSyntax declaration:
                    storage.Declare(declaration);
                    break;
                case AssignmentSyntax assignment:
                    List<(int Cell, Expression Value)> writes = translator.Assignment(assignment);
                    RefuseOutsideRead(translator);
                    writes.ForEach(
                        write => values[write.Cell] = write.Value as Constant ?? throw assignment.Value.Head.Refusal("the result does not fit in 64 bits"));
                    if (writes.Count == 0 && warnings.Count < InputLimits.Errors)
                    {
                        warnings.Add(assignment.Target.Head.Position.Warning("this cell is outside its array, so the assignment is dropped"));
                    }

                    break;
                default:
                    throw InternalErrorException.Unhandled(statement);
            }
        }

        return [.. storage.Variables.Select(variable => new Variable(variable.Index, variable.Name, variable.Domain)
        {
            Initial = values.GetValueOrDefault(variable.Index)?.Value
                ?? throw new InputException(variable.Position.Error($"Init leaves {variable} without a value")),
            Position = variable.Position,
        })];
    }

    private static Spec GoalOf(List<GoalSyntax> goals, Translator translator, SourceText source)
    {
        SourcePosition position = goals.FirstOrDefault()?.Condition.Head.Position ?? source.At(0);
        Expression condition = TreeLimits.Checked(Expressions.All(goals.ConvertAll(goal => translator.Condition(goal.Condition))), position);
        RefuseOutsideRead(translator);
        string text = goals.Count switch { 0 => "true", 1 => goals[0].Text, _ => string.Join(" && ", goals.Select(goal => $"({goal.Text})")) };
        return new Spec(ModelFile.GoalName, text, new Atom(condition) { Text = text }, position);
    }

    private static void RefuseOutsideRead(Translator translator)
    {
        if (translator.OutsideRead is Lexeme place)
        {
            throw place.Refusal("this reads outside its array");
        }
    }
}
