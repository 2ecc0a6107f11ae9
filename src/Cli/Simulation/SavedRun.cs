using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Reads a run from a document that <c>--json</c> or the simulator wrote, and finds it again in a model.</summary>
internal static class SavedRun
{
    private const int DeepestNesting = 4096;

    /// <param name="spec">Whose evidence to take; by default the first that has a run, of a failing spec if there is one.</param>
    /// <exception cref="InputException">The file has no run, or one that the model cannot take.</exception>
    public static Run Load(Model model, string path, string? spec, Budget budget)
    {
        SourceText source = ModelReader.Load(path);
        try
        {
            using var document = JsonDocument.Parse(source.Text, new JsonDocumentOptions { MaxDepth = DeepestNesting });
            Trace trace = Find(document.RootElement, spec)
                ?? throw Refusal(source, spec is null ? "the file has no run" : $"the file has no run for the spec '{spec}'");
            return Follow(model, trace, cause => Refusal(source, cause + Hint(document.RootElement)), budget);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw Refusal(source, "this is not a document that 'check --json' or the simulator's 'save' wrote");
        }
    }

    private static InputException Refusal(SourceText source, string cause) => new(source.At(0).Error(cause) with { LineText = "" });

    /// <summary>Other constants are the usual reason why a run does not fit. A document that names none may be from before they were recorded.</summary>
    private static string Hint(JsonElement root)
    {
        Dictionary<string, string> saved = root.TryGetProperty("constants", out JsonElement constants)
            ? Values(constants).DistinctBy(constant => constant.Variable).ToDictionary(constant => constant.Variable, constant => constant.Value)
            : [];
        bool areSame = saved.ToHashSet().SetEquals(Invocation.Current.Constants);
        return saved.Count == 0 ? areSame ? "; are the constants the same?" : "; the file names no -D, so try without"
            : areSame ? ""
            : $"; it was saved with {Invocation.Options(saved)}, so give the same here";
    }

    private static Trace? Find(JsonElement root, string? name)
    {
        if (!root.TryGetProperty("specs", out JsonElement specs))
        {
            return (root.TryGetProperty("error", out JsonElement error) ? error : root).TryGetProperty("run", out JsonElement run) ? Read(run) : null;
        }

        return specs.EnumerateArray()
            .Where(spec => name is null || spec.GetProperty("name").ValueEquals(name))
            .SelectMany(IEnumerable<JsonElement> (spec) => spec.TryGetProperty("runs", out JsonElement runs) ? runs.EnumerateArray() : [spec])
            .OrderBy(result => !result.GetProperty("verdict").ValueEquals("fails"))
            .Select(result => result.TryGetProperty("evidence", out JsonElement evidence) ? RunOf(evidence) : null)
            .FirstOrDefault(trace => trace is not null);
    }

    /// <summary>The node's run, and after it that of a child which goes on from its end.</summary>
    private static Trace RunOf(JsonElement evidence)
    {
        Trace own = evidence.TryGetProperty("run", out JsonElement run) ? Read(run) : new Trace(Values(evidence.GetProperty("state")), [], null);
        Trace? rest = own.LoopStart is not null || evidence.GetProperty("lookAlikes").GetArrayLength() > 0 ? null
            : evidence.GetProperty("children").EnumerateArray()
                .Where(child => (child.TryGetProperty("afterSteps", out JsonElement after) ? after.GetInt32() : 0) == own.Steps.Count)
                .Select(RunOf)
                .FirstOrDefault(trace => trace.Steps.Count > 0);
        return rest is null ? own : new Trace(own.Start, [.. own.Steps, .. rest.Steps], own.Steps.Count + rest.LoopStart);
    }

    private static Trace Read(JsonElement run) => new(
        Values(run.GetProperty("start")),
        [.. run.GetProperty("steps").EnumerateArray()
            .Select(step => new TraceStep(step.GetProperty("action").GetString(), [], Values(step.GetProperty("changes"))))],
        run.TryGetProperty("loopStart", out JsonElement loop) ? loop.GetInt32() : null);

    private static List<VariableValue> Values(JsonElement values) =>
        [.. values.EnumerateObject().Select(value => new VariableValue(value.Name, value.Value.GetString() ?? ""))];

    private static Run Follow(Model model, Trace trace, Func<string, InputException> refusal, Budget budget)
    {
        var walk = new Walk(model, StartOf(model, trace.Start) ?? throw refusal("the run does not start in an initial state of this model"));
        foreach (TraceStep saved in trace.Steps)
        {
            budget.Poll();
            List<Step> enabled = walk.Enabled();
            List<Step> named = enabled.FindAll(step => step.Label == saved.Action);
            Step? found = named.Find(step => Traces.Changes(model, walk.State, Interpreter.Fire(step, walk.State)).ToHashSet().SetEquals(saved.Changes));
            if (found is null && (saved.Action is not null || enabled.Count > 0))
            {
                string cause = saved.Action is null ? "the state is no deadlock" : named.Count == 0
                    ? $"{saved.Action} is not enabled" : $"{saved.Action} has another effect";
                throw refusal($"step {walk.Length + 1} of the run is no step of this model: {cause}");
            }

            walk.Take(found);
        }

        Run run = walk.Run;
        return trace.LoopStart is not int loop || (loop >= 0 && loop < walk.Length && run.States[loop].SequenceEqual(walk.State))
            ? run with { LoopStart = trace.LoopStart }
            : throw refusal("the run's loop does not close in this model");
    }

    private static long[]? StartOf(Model model, IReadOnlyList<VariableValue> values)
    {
        ILookup<string, string> texts = values.ToLookup(value => value.Variable, value => value.Value);
        Dictionary<Collection, long[]?> members =
            model.Collections.ToDictionary(whole => whole, whole => ValueText.Members(whole.Element, texts[whole.Name].FirstOrDefault("")));
        long?[] state = [.. model.Variables.Select(variable => variable.Collection is { } whole
            ? members[whole]?.Count(member => member - whole.Element.Low == variable.Index - whole.Cells[0].Index)
            : ValueText.Parse(variable.Domain, texts[variable.Name].FirstOrDefault("")))];
        long[] start = [.. state.OfType<long>()];
        return start.Length == state.Length && Interpreter.IsInitial(model, start) && values.Count == Traces.State(model, start).Count ? start : null;
    }
}
