using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Checking;

/// <summary>The check-points as lines to append to a model, in our language, Promela or SMV.</summary>
internal static class ResponseExport
{
    private static readonly string[] PromelaWords =
        ("active always assert atomic bit bool break byte c_code c_decl c_expr c_state c_track chan d_step do else empty enabled equivalent eval eventually "
        + "false fi for full goto hidden if implies in init inline int len local ltl mtype nempty never next nfull notrace np_ od of pc_value pid printf "
        + "printm priority proctype provided release return run select short show skip stronguntil timeout trace true typedef unless unsigned until "
        + "weakuntil xr xs U V W X").Split(' ');

    private static readonly string[] SmvWords =
        ("A ABF ABG AF AG ASSIGN AX BU COMPASSION COMPUTE CONSTANTS CTLSPEC DEFINE E EBF EBG EF EG EX F FAIRNESS FALSE FROZENVAR G H IN INIT INVAR INVARSPEC "
        + "ISA IVAR JUSTICE LTLSPEC MAX MIN MODULE NAME O PSLSPEC S SPEC T TRANS TRUE U V VAR X Y Z abs array bool boolean case count esac extend in init "
        + "integer max min mod next of process real resize self signed sizeof swconst union unsigned uwconst word word1 xnor xor").Split(' ');

    public static IEnumerable<string> Lines(Extraction extraction, LtlSyntax syntax)
    {
        Dictionary<Signal, string> names =
            NamesOf(extraction.Kept.SelectMany(pair => pair.Inputs.Append(pair.Output)).Select(edge => edge.Signal).Distinct(), syntax);
        var writer = new ResponseWriter(syntax, signal => names[signal]);
        string comment = syntax == LtlSyntax.NuSmv ? "--" : "//";
        yield return $"{comment} Check-points over Boolean signals. A pair tagged F may need strong fairness.";
        foreach (var (signal, name) in names.Where(entry => syntax != LtlSyntax.Iis && entry.Key.Name != entry.Value))
        {
            yield return $"{comment} The signal {signal.Name} is called {name} here.";
        }

        foreach (var (index, pair) in extraction.Kept.Index())
        {
            bool isWeakened = pair.IsImmediate && syntax == LtlSyntax.Spin;
            yield return $"{comment} {pair}{(isWeakened ? $", weakened to F. A SPIN that is built with X (-DNXT) takes {writer.Pair(pair)}" : "")}";
            yield return Declaration(syntax, $"checkpoint{index + 1}", writer.Pair(isWeakened ? pair with { IsImmediate = false } : pair));
        }

        yield return $"{comment} {extraction.Merged}";
        string merged = Declaration(syntax, "merged", writer.Merged(extraction));
        if (extraction.Tautology is not null || syntax == LtlSyntax.Spin)
        {
            string why = extraction.Tautology is string reason ? $"is a tautology: {reason}" : "needs X";
            yield return $"{comment} The merged formula is a comment, since it {why}.";
            merged = $"{comment} {merged}";
        }

        yield return merged;
    }

    private static string Declaration(LtlSyntax syntax, string name, string formula) => syntax switch
    {
        LtlSyntax.Iis => $"spec {name}: {formula};",
        LtlSyntax.Spin => $"ltl {name} {{ {formula} }}",
        LtlSyntax.NuSmv => $"LTLSPEC NAME {name} := {formula};",
        _ => throw InternalErrorException.Unhandled(syntax),
    };

    /// <summary>A signal keeps its name where the language allows it, and no two get the same.</summary>
    private static Dictionary<Signal, string> NamesOf(IEnumerable<Signal> signals, LtlSyntax syntax)
    {
        HashSet<string> taken = [.. syntax == LtlSyntax.Spin ? PromelaWords : SmvWords];
        Dictionary<Signal, string> names = [];
        foreach (Signal signal in signals.OrderBy(signal => Identifier(signal.Name) != signal.Name))
        {
            string name = Identifier(signal.Name);
            while (!taken.Add(name))
            {
                name += "_";
            }

            names[signal] = syntax == LtlSyntax.Iis ? Spellings.Quote(signal.Name) : name;
        }

        return names;
    }

    private static string Identifier(string name) =>
        (char.IsAsciiDigit(name[0]) ? "_" : "") + string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
}
