using System.Globalization;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Language;

/// <summary>Every reader answers damaged input with a model or with errors that have a place. FUZZ_ROUNDS sets a longer run.</summary>
public class FuzzTests
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS") ?? "500", CultureInfo.InvariantCulture);

    /// <summary>Far above any honest reading, even on a busy machine.</summary>
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);

    [SkippableTheory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public async Task A_damaged_file_is_read_or_refused(string format)
    {
        List<SourceText> samples = Samples.Of(format);
        await Fuzz(
            seed => samples[seed % samples.Count].Text, text => Use(ModelReader.Read(new SourceText("fuzz", text), new ReadOptions { Format = format }).Model));
    }

    /// <summary>Random models have every construct of the language, which the examples need not.</summary>
    [Fact]
    public async Task A_damaged_model_with_structured_data_is_read_or_refused()
    {
        string[] samples = [.. Enumerable.Range(0, 18).Select(seed =>
            new ModelWriter(new Cast(Family.Structured[seed % Family.Structured.Count], new Dice(seed))).Write())];
        await Fuzz(
            seed => samples[seed % samples.Length], text => Use(ModelReader.Read(new SourceText("fuzz", text), new ReadOptions { Format = "iis" }).Model));
    }

    [Fact]
    public async Task A_damaged_formula_is_read_or_refused()
    {
        ModelFile file = Iis.File("var p : bool; var a[0..2] : 0..2; agent P[i in 1..2] { var at : {idle, busy}; action go[k in 1..2]; }");
        string[] formulas =
        [
            "G (P[1].at == busy -> K(P[2], a[a[0]] + 1 < 3) && CK({P[*]}, E (p U X !p)))",
            "forall(i in 1..2: <<P[i], P[1..2]>> F (p ? P[i].at : idle) != busy) <-> nu(Z: count(j in 0..2: a[j] % 2 == 0) > 1 W AX Z || deadlock)",
            "G (since(!fired(P[1].go[2]), once(p)) -> previously(enabled(go)) || historically(size({j in 0..2: a[j] in {0, 1}}) > min(i in 1..2: a[i])))",
        ];
        await Fuzz(seed => formulas[seed % formulas.Length], text => file.ReadFormula("fuzz", text));
        await Fuzz(seed => formulas[seed % formulas.Length], text => FormulaReader.Read(file.Model, "fuzz", text));
    }

    private static async Task Fuzz(Func<int, string> sample, Action<string> read)
    {
        int accepted = 0;
        Dictionary<string, string> failures = [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            string original = sample(seed), text = Mutations.Apply(original, new Random(seed));
            Exception? error = await Record.ExceptionAsync(() => Task.Run(() => read(text)).WaitAsync(Hang));
            accepted += error is null ? 1 : 0;
            if (error is not null && !(error is InputException { Diagnostics: [_, ..] errors } && errors.All(HasPlace)))
            {
                string changed = string.Join('\n', text.Split('\n').Except(original.Split('\n')).Take(3));
                failures.TryAdd(error.StackTrace ?? "", $"Seed {seed}, with the lines\n{changed}\n{string.Join('\n', error.ToString().Split('\n').Take(6))}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.InRange(accepted, Rounds / 100, Rounds - (Rounds / 10));
    }

    private static bool HasPlace(Diagnostic error) =>
        error is { File: "fuzz", Line: > 0, Column: > 0, Message.Length: > 0 } && error.Column <= error.LineText.Length + 1;

    /// <summary>What a reader accepts must be a model that engines can take: sound in its types, and without a crash in its first steps.</summary>
    private static void Use(Model model)
    {
        Assert.All(model.Variables, variable => Assert.True(variable.Domain.Size > 0 && variable.Domain.Contains(variable.Initial ?? variable.Domain.Low)));
        long[] state = [.. model.Variables.Select(variable => variable.Initial ?? variable.Domain.Low)];
        Exception? error = Record.Exception(() => model.IsSynchronous ? null : Interpreter.Successors(model, state).Take(100).ToList());
        Assert.True(error is null or FaultException, error?.ToString());
    }
}
