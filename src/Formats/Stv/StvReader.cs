namespace ExplicitCheck.Formats.Stv;

/// <summary>Reads the model files of STV, the checker for strategic ability.</summary>
internal static class StvReader
{
    /// <summary>What the one formula of a file is called.</summary>
    public const string SpecName = "formula";

    /// <summary>Whether the text starts with <c>FORMULA:</c>, or with <c>Agent</c>, a name and a colon.</summary>
    public static bool Recognizes(string text) => StvLexer.Split(new SourceText("", text), []).Take(3).ToArray()
        is [{ Text: "FORMULA:" }, ..] or [{ Text: "Agent" }, { Kind: LexemeKind.Name }, { Text: ":" }];

    public static ModelFile Read(SourceText source, ReadOptions options)
    {
        List<Diagnostic> warnings = [];
        StvSyntax syntax = StvParser.Parse(source, warnings);
        List<Variable> variables = [];
        List<StvAgent> agents = [];
        HashSet<string> names = [];
        var limit = new UnfoldingLimit();
        foreach (AgentSyntax agent in syntax.Agents)
        {
            agents.Add(names.Add(agent.Name.Text)
                ? new StvAgent(agents.Count, agent, new Unfolding(agent, limit, warnings), variables)
                : throw agent.Name.Refusal($"there is already an agent '{agent.Name.Text}'"));
            InputLimits.Require(variables.Count, InputLimits.Variables, "variables", agent.Name.Position);
        }

        InputLimits.Require(variables.Sum(variable => variable.Domain.Bits), InputLimits.StateBits, "bits in a state", source.At(0));
        return new ModelFile(new Model
        {
            Position = source.At(0),
            Variables = [.. variables],
            Agents = [.. agents.Select(agent => agent.Agent)],
            Events = StvEvents.Of(agents, warnings),
            Specs = SpecsOf(syntax, agents, source, warnings),
            Definitions =
            [
                .. variables.Where(variable => variable.Domain.Absent is not (null or StvTerms.Missing))
                    .Select(variable => new Definition(variable.Name, StvTerms.ValueOf(variable), variable.Domain with { Absent = null })),
            ],
            Warnings = [.. warnings.OrderBy(warning => (warning.Line, warning.Column))],
        })
        { HasUniformStrategies = true };
    }

    /// <summary>A malformed formula becomes a spec that faults, so that it stops only the one who asks for it.</summary>
    private static ValueList<Spec> SpecsOf(StvSyntax syntax, List<StvAgent> agents, SourceText source, List<Diagnostic> warnings)
    {
        Diagnostic? error = syntax.FormulaError;
        try
        {
            if (error is null)
            {
                return syntax.Formula is null ? [] : [new StvFormulas(agents).Translate(syntax.Formula)];
            }
        }
        catch (InputException malformed)
        {
            error = malformed.Diagnostics[0];
        }

        warnings.Add(error with { Severity = Severity.Warning, Message = $"the file's own formula cannot be checked: {error.Message}" });
        SourcePosition position = source.At(error.Line, error.Column);
        return [new Spec(SpecName, syntax.Formula?.Text ?? error.LineText.Trim(), new Atom(new Faulty(error.Message) { Position = position }), position)];
    }
}
