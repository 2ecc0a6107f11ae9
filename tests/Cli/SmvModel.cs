using System.Globalization;
using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Cli;

/// <summary>Runs the part of SMV that the export writes. Like NuSMV, it refuses to mix truth values and numbers, and evaluates every case.</summary>
internal sealed class SmvModel
{
    private readonly Dictionary<string, object[]> types = [];
    private readonly Dictionary<string, Term> definitions = [];
    private readonly Dictionary<string, Term> updates = [];
    private readonly Dictionary<string, string[]> reads = [];
    private readonly List<Term> invariants = [];
    private readonly List<Term> initial = [];
    private readonly List<Term> constraints = [];
    private Queue<string> tokens = [];

    public SmvModel(string text)
    {
        foreach (string line in text.Split('\n').Select(line => line.Split("-- ")[0].Trim()))
        {
            if (Regex.Match(line, @"^I?VAR (\w+) : (?:boolean|(-?\d+)\.\.(-?\d+));$") is { Success: true, Groups: var parts })
            {
                types[parts[1].Value] = parts[2].Success
                    ? [.. Enumerable.Sequence(Number(parts[2].Value), Number(parts[3].Value), 1).Cast<object>()]
                    : [false, true];
            }
            else if (Regex.Match(line, @"^(?:(\w+) := |TRANS next\((\w+)\) = )(.*?);?$") is { Success: true, Groups: var sides })
            {
                (sides[1].Success ? definitions : updates)[sides[1].Value + sides[2].Value] = Parse(sides[3].Value, sides[1].Value);
            }
            else if (line.StartsWith("INVARSPEC", StringComparison.Ordinal))
            {
                invariants.Add(Parse(line.Split(" := ")[1]));
            }
            else if (line.Split(' ', 2) is ["INIT" or "TRANS", var condition])
            {
                (line[0] == 'I' ? initial : constraints).Add(Parse(condition));
            }
        }
    }

    private delegate object Term(Dictionary<string, object> state);

    /// <summary>Null if an invariant fails.</summary>
    public int? CountStates()
    {
        List<Dictionary<string, object>> states = [[]];
        foreach (string name in updates.Keys)
        {
            states = [.. states.SelectMany(state => types[name].Select(value => new Dictionary<string, object>(state) { [name] = value })).Where(MayBeInitial)];
        }

        HashSet<string> seen = [.. states.Select(Key)];
        for (int i = 0; i < states.Count; i++)
        {
            if (!invariants.TrueForAll(invariant => (bool)invariant(states[i])))
            {
                return null;
            }

            foreach (Dictionary<string, object> input in types["step"].Select(step => new Dictionary<string, object>(states[i]) { ["step"] = step }))
            {
                var next = updates.ToDictionary(update => update.Key, update => update.Value(input));
                if (constraints.TrueForAll(constraint => (bool)constraint(input)))
                {
                    Assert.All(next, value => Assert.Contains(value.Value, types[value.Key]));
                    states.AddRange(seen.Add(Key(next)) ? [next] : []);
                }
            }
        }

        return states.Count;
    }

    private string Key(Dictionary<string, object> state) => string.Join(',', updates.Keys.Select(name => state[name]));

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static Term Apply(string symbol, Term left, Term right) => state => (symbol, left(state)) switch
    {
        ("&", bool a) => a & (bool)right(state),
        ("|", bool a) => a | (bool)right(state),
        ("=" or "!=", bool a) => a == (bool)right(state) == (symbol == "="),
        ("=" or "!=", long a) => a == (long)right(state) == (symbol == "="),
        ("<", long a) => a < (long)right(state),
        ("<=", long a) => a <= (long)right(state),
        (">", long a) => a > (long)right(state),
        (">=", long a) => a >= (long)right(state),
        ("+", long a) => a + (long)right(state),
        ("-", long a) => a - (long)right(state),
        ("*", long a) => a * (long)right(state),
        ("/", long a) => a / (long)right(state),
        ("mod", long a) => a % (long)right(state),
        _ => throw new InvalidDataException($"'{symbol}' has an operand of the wrong type"),
    };

    /// <summary>A condition that reads a variable with no value yet rules nothing out.</summary>
    private bool MayBeInitial(Dictionary<string, object> state) => initial.TrueForAll(condition => condition(state) is not false);

    private Term Parse(string text, string defined = "")
    {
        tokens = new(Regex.Matches(text, @"-?\d+|\w+|[<>!]=|\S").Select(match => match.Value).Append(";"));
        string[] names = [.. tokens.SelectMany(token => types.ContainsKey(token) ? [token] : reads.GetValueOrDefault(token, [])).Distinct()];
        reads[defined] = names;
        Term term = Chain();
        Assert.Equal([";"], tokens);
        return state => Array.TrueForAll(names, state.ContainsKey) ? term(state) : "undecided";
    }

    /// <summary>The export brackets every operation, so there is no precedence to know.</summary>
    private Term Chain()
    {
        Term left = Primary();
        while (tokens.Peek() is not (")" or ":" or ";"))
        {
            string symbol = tokens.Dequeue();
            left = symbol == "?" ? Choice(left, Before(":"), Chain()) : Apply(symbol, left, Primary());
        }

        return left;
    }

    private static Term Choice(Term condition, Term then, Term otherwise) => state =>
        (condition(state), then(state), otherwise(state)) is var (test, first, second) && (bool)test ? first : second;

    private Term Before(string end)
    {
        Term term = Chain();
        Assert.Equal(end, tokens.Dequeue());
        return term;
    }

    private Term Cases() => tokens.Peek() == "esac" && tokens.Dequeue() is var end
        ? _ => $"no case holds before {end}"
        : Choice(Before(":"), Before(";"), Cases());

    private Term Primary() => tokens.Dequeue() switch
    {
        "(" => Before(")"),
        "case" => Cases(),
        "!" => Choice(Primary(), _ => false, _ => true),
        var word and ("TRUE" or "FALSE") => _ => word == "TRUE",
        var word when char.IsDigit(word[0]) || word[0] == '-' => _ => Number(word),

        // A state keeps the value of each definition, which may be used many times over.
        var name => state => state.TryGetValue(name, out object? value) ? value : state[name] = definitions[name](state),
    };
}
