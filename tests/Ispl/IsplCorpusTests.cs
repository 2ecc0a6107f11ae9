using ExplicitCheck.Formats.Ispl;

namespace ExplicitCheck.Tests.Ispl;

public class IsplCorpusTests
{
    /// <summary>Our verdicts on the files where MCMAS's are doubtful, each worked out from the file; null for a type error.</summary>
    private static readonly Dictionary<string, string?> Doubtful = new()
    {
        ["arithmetic_on_boolean"] = null,
        ["atl_fair_escape"] = "TTTTFFTTT",
        ["atl_until"] = "TFT",
        ["atl_until_name_clash"] = "T",
        ["bit_not_in_evaluation"] = "T",
        ["bit_on_integer"] = null,
        ["condition_bang_equal"] = "T",
        ["count_range_of_five"] = "T",
        ["count_range_of_one"] = "T",
        ["count_range_of_three"] = "T",
        ["deadlock_atl_always"] = "FFF",
        ["division_by_zero"] = "TFTF",
        ["division_is_real"] = "FTTTFF",
        ["fair_atom_reused"] = "FFFFFTF",
        ["fair_temporal_af"] = "F",
        ["lobsvars_in_assignment"] = "T",
        ["lobsvars_in_sum"] = "T",
        ["precedence_ctlstar"] = "TTTTFTTTT",
        ["precedence_ctlstar_greedy"] = "TTTTTFFTTTT",
        ["precedence_ltl"] = "TFFFTTTTFFTT",
        ["protocol_empty_environment_1"] = "TF",
        ["protocol_empty_environment_3"] = "TF",
        ["range_overflow_atl"] = "FFFF",
        ["range_overflow_atl_reach"] = "FF",
    };

    /// <summary>Together these take longer than all the other files.</summary>
    private static readonly string[] Slow = ["software_development", "03-escrow", "04-zero-coupon-bond"];

    [SkippableTheory]
    [InlineData(Engine.Bdd, long.MaxValue, false, 109)]
    [InlineData(Engine.Bdd, long.MaxValue, true, 4)]
    [InlineData(Engine.Explicit, 100_000, false, 106)]
    [InlineData(Engine.Explicit, 100_000, true, 4)]
    public void AnswersAreThoseOfMcmas(Engine engine, long mostStates, bool isSlow, int files)
    {
        Skip.If(isSlow && Environment.GetEnvironmentVariable("EXCHECK_SLOW") is null, "set EXCHECK_SLOW=1 for the slow files");
        IsplCase[] cases =
            [.. IsplCorpus.Answered.Where(entry => entry.States < mostStates && Slow.Contains(Path.GetFileNameWithoutExtension(entry.File)) == isSlow)];
        Assert.Equal(files, cases.Length);
        Assert.All(cases, entry =>
        {
            LoadedModel model = LoadedModel.Load(entry.Path);
            Assert.Equal((entry.Verdicts, entry.States), (IsplCorpus.Verdicts(model, engine), IsplCorpus.States(model, engine)));
        });
    }

    [SkippableTheory]
    [InlineData(Engine.Bdd)]
    [InlineData(Engine.Explicit)]
    public void WhereMcmasIsDoubtfulWeGiveTheDocumentedAnswer(Engine engine) => Assert.All(IsplCorpus.All.Where(entry => entry.IsDoubtful), entry =>
    {
        if (Doubtful[Path.GetFileNameWithoutExtension(entry.File)] is string verdicts)
        {
            Assert.Equal(verdicts, IsplCorpus.Verdicts(LoadedModel.Load(entry.Path), engine));
        }
        else
        {
            Assert.Contains("is needed here", Assert.Throws<InputException>(() => LoadedModel.Load(entry.Path)).Message, StringComparison.Ordinal);
        }
    });

    [SkippableFact]
    public void EachMistakeIsReportedOnItsLine() => Assert.All(IsplCorpus.All.Where(entry => entry is { Verdicts: null, IsDoubtful: false }), entry =>
    {
        Diagnostic first = Assert.Throws<InputException>(() => LoadedModel.Load(entry.Path)).Diagnostics[0];
        Assert.Matches($"^line {first.Line}\\b", entry.Entry.GetProperty("error").GetString());
    });

    [SkippableFact]
    public void FormulasAreReadAsMcmasDoesUnlessAWarningSaysOtherwise() =>
        Assert.All(IsplCorpus.All.Where(entry => entry.Entry.TryGetProperty("parsed_as", out _)), entry =>
    {
        LoadedModel model = LoadedModel.Load(entry.Path);
        foreach (var (spec, parsed) in ((IsplFile)model.File).Syntax.Specs.Zip(entry.Entry.GetProperty("parsed_as").EnumerateArray()))
        {
            bool isWarned = model.Warnings.Any(warning => warning.Line == spec.Position.Warning("").Line
                && warning.Message.StartsWith("MCMAS would read", StringComparison.Ordinal));
            Assert.True(isWarned != (parsed.GetString() == McmasText.Of(spec)), $"{spec.Text} is read as {McmasText.Of(spec)}, and by MCMAS as {parsed}");
        }
    });
}
