using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>A model and the reference's answers, to hold the product against.</summary>
/// <param name="Verdicts">For each spec; null where evaluating the spec is a fault.</param>
internal sealed record Trial(LoadedModel Model, (long States, long Transitions, long Deadlocks) Size, bool HasFault, IReadOnlyList<bool?> Verdicts)
{
    /// <summary>The runs that were right, each with the place of its spec.</summary>
    public List<(int Spec, RunResult Run)> Agreed { get; } = [];

    /// <summary>Whether a spec speaks of the past, so that a search stores more states than the model has.</summary>
    public bool HasMonitors { get; init; }

    public static Trial Of(string text, StateSpace space, bool hasFault, IEnumerable<bool?> verdicts, string name = "model.iis") =>
        new(LoadedModel.Parse(text, name), (space.Count, space.Transitions, space.Deadlocks), hasFault, [.. verdicts]);

    public static Trial Of(RandomCase sample) => Of(sample.Text, sample.Reference, sample.Specs.Select(spec => spec.Holds));

    /// <summary>With the answers of the reference that reads models, for one that means the same.</summary>
    public static Trial Of(LoadedModel loaded, Models.Model same)
    {
        ReferenceChecker? reference = Faultless(() => new ReferenceChecker(same));
        return reference is null
            ? new(loaded, default, HasFault: true, [.. same.Specs.Select(_ => (bool?)null)])
            : new(loaded, (reference.Space.Count, reference.Space.Transitions, reference.Space.Deadlocks), HasFault: false,
                [.. same.Specs.Select(spec => Faultless<bool?>(() => reference.Holds(spec.Formula)))]);

        static T? Faultless<T>(Func<T> work)
        {
            try
            {
                return work();
            }
            catch (Models.FaultException)
            {
                return default;
            }
        }
    }

    /// <summary>Null if the text is no model, or too large a one.</summary>
    public static Trial? TryRead(string text)
    {
        try
        {
            LoadedModel.Parse(text);
            var reference = new TextChecker(new TextModel(text), 4 * RandomCase.MostStates);
            IEnumerable<bool?> verdicts = reference.Model.File.OfKind("spec").Select(spec => reference.Holds(spec[0]));
            return reference.Space.Count == 0 ? null : Of(text, reference, verdicts);
        }
        catch (Exception exception) when (exception is InputException or MalformedException or UndefinedException or TooManyStatesException or OverflowException
            or IndexOutOfRangeException)
        {
            return null;
        }
    }

    public static bool StoppedEarly(RunResult run) => run.Reason?.Contains("stopped", StringComparison.Ordinal) == true;

    /// <summary>A variable that nothing uses multiplies the states, up to about so many, and changes no verdict.</summary>
    public Trial Enlarged(string text, int states)
    {
        long copies = states / Size.States;
        return this with
        {
            Model = LoadedModel.Parse($"{text}var idle : 1..{copies};\n"),
            Size = (copies * Size.States, copies * Size.Transitions, copies * Size.Deadlocks),
        };
    }

    /// <summary>What is wrong with the counts; null if nothing is.</summary>
    public string? Explore(CheckOptions options) => Attempt(HasFault, () =>
    {
        Exploration found = Checker.Explore(Model, options);
        return HasFault ? "missed fault"
            : found.IsComplete && (found.States, found.Transitions, found.Deadlocks) == Size ? null
            : $"wrong counts: {found} for {Size}";
    });

    /// <summary>What is wrong with the verdicts; null if nothing is. The kind of problem stands before the first colon.</summary>
    public string? Check(Way way)
    {
        // One spec's search would meet a fault for all the others.
        IEnumerable<int[]> batches = Enumerable.Range(0, Verdicts.Count)
            .GroupBy(spec => HasFault || Verdicts[spec] is null ? spec : -1)
            .Select(batch => batch.ToArray());
        return batches.Select(batch => Check(way, batch)).FirstOrDefault(problem => problem is not null);
    }

    private static Trial Of(string text, TextChecker reference, IEnumerable<bool?> verdicts) =>
        Of(text, reference.Space, reference.Fault is not null, verdicts) with
        {
            HasMonitors = TreeParser.File(text).Descendants.Any(part => History.IsMonitor(part, reference.Model.Top)),
        };

    private static string? Attempt(bool hasFault, Func<string?> check)
    {
        try
        {
            return check();
        }
        catch (ModelFaultException fault)
        {
            return hasFault ? null : $"false fault: {fault.Message}";
        }
        catch (Exception exception)
        {
            return $"{exception.GetType().Name}: {exception.Message}\n{string.Join('\n', exception.StackTrace!.Split('\n').Take(4))}";
        }
    }

    private string? Check(Way way, int[] specs)
    {
        bool hasFault = HasFault || Verdicts[specs[0]] is null;
        if (hasFault && way.Options is null)
        {
            // So would one run of a comparison.
            Reduction[] reductions = [Reduction.Ample, Reduction.Stubborn, Reduction.Auto];
            Way[] apart = [Way.Unreduced, Way.Diagrams, .. reductions.Select(kind => Way.Check(Engine.Explicit, kind))];
            return apart.Select(one => Check(one, specs)).FirstOrDefault(problem => problem is not null);
        }

        return Attempt(hasFault, () => specs.Zip(way.Run(Model.WithSpecs(specs.Select(spec => Model.SpecNames[spec]))))
            .SelectMany(pair => pair.Second.Select(run => Judge(pair.First, run, hasFault)))
            .FirstOrDefault(problem => problem is not null));
    }

    private string? Judge(int spec, RunResult run, bool hasFault)
    {
        string? problem = run.Verdict == Verdict.Unknown ? "unknown"
            : hasFault && !StoppedEarly(run) ? "missed fault"
            : Verdicts[spec] is bool holds && holds != (run.Verdict == Verdict.Holds) ? $"wrong {run.Verdict}"
            : run.Verdict == Verdict.Fails && run.Evidence is null ? "no evidence"
            : run.Reduction == Reduction.None && !StoppedEarly(run) && (HasMonitors ? run.States < Size.States : run.States != Size.States) ? "wrong size"
            : null;
        if (problem is null)
        {
            Agreed.Add((spec, run));
        }

        return problem is null ? null
            : $"{problem} from {run.Engine}, {run.Reduction}: {Model.SpecNames[spec]}, {run.States} of {Size.States} states, {run.Reason}";
    }
}
