using System.Text.RegularExpressions;

namespace ExplicitCheck.Cli;

/// <summary>Reads what follows <c>expect:</c>: <c>SPEC VERDICT[, COUNTS]</c>, <c>[SPEC] fault</c> or <c>COUNTS</c>, then <c>with OPTIONS</c>.</summary>
internal sealed partial class ExpectationParser
{
    private const string Holds = "holds", Fails = "fails", Fault = "fault", With = "with";

    private static readonly string[] Outcomes = [Holds, Fails, Fault];

    private readonly Expectation line;
    private readonly Capture[] words;
    private int at;

    private ExpectationParser(Expectation line) => (this.line, words) = (line, [.. Words().Matches(line.Text).Cast<Capture>()]);

    private string Next => Peek(0);

    public static Expectation Parse(SourcePosition place, string text)
    {
        var line = new Expectation(place, text);
        try
        {
            return new ExpectationParser(line).Read();
        }
        catch (InputException malformed)
        {
            return line with { Error = malformed.Diagnostics[0] };
        }
    }

    private Expectation Read()
    {
        Word? spec = Outcomes.Contains(Peek(1)) ? Take() : null;
        string? outcome = spec is not null || (Next == Fault && Peek(1) is "" or With or ",") ? Take().Text : null;
        if (outcome is null && !Number().IsMatch(Next) && (Next, Peek(1)) != ("at", "most"))
        {
            throw Next is "" or "," or With ? Error("expected a spec and its verdict, as in 'safe holds'; a count, as in '12 states'; or 'fault'")
                : Next is Holds or Fails ? Error($"name the spec before '{Next}'")
                : char.IsAsciiDigit(Next[0]) ? Error($"'{Next}' is not a whole number")
                : Wanted($"'{Holds}', '{Fails}' or '{Fault}' after the spec '{Take().Text}'", Outcomes);
        }

        List<ExpectedCount> counts = outcome is null ? [Count(hasSpec: false, [])] : [];
        while (outcome != Fault && Skip(","))
        {
            counts.Add(Count(spec is not null, counts));
        }

        return line with
        {
            Spec = spec is { Text: ['`', .. var name, '`'] } ? spec with { Text = name } : spec,
            Verdict = outcome switch { Holds => Verdict.Holds, Fails => Verdict.Fails, _ => null },
            IsFault = outcome == Fault,
            Counts = counts,
            Options = Next == "" ? []
                : Skip(With) ? Options()
                : throw Wanted($"{(outcome == Fault ? "" : "a comma and a count, ")}'{With}' and options, or the end of the line", [With]),
        };
    }

    private ExpectedCount Count(bool hasSpec, List<ExpectedCount> earlier)
    {
        bool isBound = Skip("at") && (Skip("most") ? true : throw Wanted("'most'", ["most"]));
        Word number = Number().IsMatch(Next) ? Take() : throw Wanted("a whole number", []);
        string unit = ExpectedCount.Units.FirstOrDefault(unit => unit == Next || unit == $"{Next}s")
            ?? throw Wanted("'states', 'transitions' or 'deadlocks'", ExpectedCount.Units);
        string? obstacle = hasSpec && unit == ExpectedCount.Deadlocks ? "deadlocks are counted only on a line without a spec"
            : earlier.Exists(count => count.Unit == unit) ? $"the {unit} are given twice"
            : null;
        return obstacle is null && Skip(Next) ? new ExpectedCount(unit, number, isBound) : throw Error(obstacle!);
    }

    /// <summary>Split at blanks outside quotes, as a shell would. A backslash is a character like any other.</summary>
    private Word[] Options() => Next == "" ? throw Wanted($"options of check after '{With}'", []) :
    [
        .. Arguments().Matches(line.Text, words[at].Index).Select(word => word.Groups["open"] is { Success: true } quote
            ? throw new InputException(At(quote.Index).Error("this quote is not closed"))
            : new Word(string.Concat(word.Groups["part"].Captures.Select(part => part.Value)), At(word.Index))),
    ];

    private string Peek(int ahead) => at + ahead < words.Length ? words[at + ahead].Value : "";

    private Word Take() => new(Next, At(words[at++].Index));

    private bool Skip(string word) => Next == word && Take() is not null;

    private SourcePosition At(int index) => line.Source.At(line.Place.Offset + index);

    private InputException Wanted(string what, IEnumerable<string> near) =>
        Error(Next == "" ? $"expected {what}" : $"expected {what}, not '{Next}'{NearNames.Hint(Next, near)}");

    private InputException Error(string message) => new(At(at < words.Length ? words[at].Index : line.Text.Length).Error(message));

    [GeneratedRegex(@"`[^`]+`|[0-9]{1,3}(,[0-9]{3})+\b|,|[^\s,]+")]
    private static partial Regex Words();

    [GeneratedRegex("^[0-9][0-9,]*$")]
    private static partial Regex Number();

    [GeneratedRegex("""('(?<part>[^']*)'|"(?<part>[^"]*)"|(?<part>[^\s'"]+)|(?<open>['"]))+""")]
    private static partial Regex Arguments();
}
