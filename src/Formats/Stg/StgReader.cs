using System.Text.RegularExpressions;

namespace ExplicitCheck.Formats;

/// <summary>Reads the <c>.g</c> format of petrify and Workcraft. What a word means depends on the declarations, so those are gathered first.</summary>
internal sealed partial class StgReader(SourceText source)
{
    private static readonly string[] Directives =
        [".model", ".name", ".inputs", ".outputs", ".internal", ".dummy", ".silent", ".mode", ".initial", ".graph", ".capacity", ".marking", ".end"];

    private readonly OrderedDictionary<string, Signal> signals = [];
    private readonly HashSet<string> dummies = [];
    private readonly OrderedDictionary<string, NetPlace> places = [];
    private readonly OrderedDictionary<string, Transition> transitions = [];
    private readonly Dictionary<(Transition From, Transition To), string> implicitPlaces = [];
    private readonly List<Lexeme[]> graph = [];
    private readonly List<Lexeme> levels = [], marking = [];
    private readonly List<Diagnostic> warnings = [];

    public static bool Recognizes(string text) => GraphDirective().IsMatch(text);

    public SignalGraph Read()
    {
        ReadLines();
        foreach (Lexeme[] line in graph)
        {
            Node from = Declare(line[0]);
            foreach (Lexeme successor in line.Skip(1))
            {
                Connect(from, Declare(successor), successor);
            }
        }

        ReadMarking();
        var net = new Net([.. places.Values], [.. transitions.Values.Select(transition => transition.ToNet())], source.At(0));
        SignalEdge?[] edges = [.. transitions.Values.Select(transition => transition.Edge)];
        return new SignalGraph(net, [.. signals.Values], edges) { StatedLevels = ReadLevels(), Warnings = warnings };
    }

    [GeneratedRegex(@"^[ \t]*\.graph\b", RegexOptions.Multiline)]
    private static partial Regex GraphDirective();

    /// <summary>A brace, or a word. An implicit place and a count may have blanks inside them.</summary>
    [GeneratedRegex(@"[{}]|(?:<[^<>{}]*>|[^\s{}<=]+)(?:\s*=\s*[^\s{}<]*)?|\S")]
    private static partial Regex Words();

    [GeneratedRegex(@"^(?<name>[^-+~/<>{}(),=!*]+)(?<sign>[-+~])?(?:/(?<instance>[0-9]+))?$")]
    private static partial Regex NodeName();

    private IEnumerable<Lexeme[]> Lines()
    {
        int start = 0;
        foreach (string line in source.Text.Split('\n'))
        {
            yield return [.. Words().Matches(line.Split('#', 2)[0]).Select(word => new Lexeme(LexemeKind.Name, word.Value, source.At(start + word.Index)))];
            start += line.Length + 1;
        }
    }

    private void ReadLines()
    {
        bool hasGraph = false, hasEnded = false;
        foreach (Lexeme[] line in Lines().Where(line => line.Length > 0))
        {
            if (hasEnded)
            {
                throw line[0].Refusal("nothing may follow .end");
            }

            if (marking is [{ Text: "{" }, ..] && marking[^1].Text != "}" && line[0].Text[0] != '.')
            {
                marking.AddRange(line);
            }
            else if (line[0].Text[0] == '.')
            {
                hasGraph |= line[0].Text == ".graph";
                hasEnded = line[0].Text == ".end";
                ReadDirective(line[0], line[1..]);
            }
            else
            {
                graph.Add(hasGraph ? line : throw line[0].Refusal($"expected a directive such as .inputs or .graph, not '{line[0].Text}'"));
            }
        }

        // Without this, a file that was cut short would pass for a net that is dead from the start.
        if (!hasGraph || (marking.Count == 0 && !hasEnded))
        {
            throw new InputException(source.At(source.Text.Length).Error($"the file ends without a {(hasGraph ? ".marking" : ".graph")}"));
        }
    }

    private void ReadDirective(Lexeme directive, Lexeme[] words)
    {
        switch (directive.Text)
        {
            case ".inputs" or ".outputs" or ".internal":
                SignalKind kind = directive.Text switch { ".inputs" => SignalKind.Input, ".outputs" => SignalKind.Output, _ => SignalKind.Internal };
                Array.ForEach(words, word => signals.Add(NewName(word), new Signal(word.Text, kind, word.Position)));
                InputLimits.Require(signals.Count, InputLimits.Variables, "signals", directive.Position);
                break;
            case ".dummy" or ".silent":
                Array.ForEach(words, DeclareDummy);
                break;
            case ".initial":
                levels.AddRange(words is [{ Text: "state" }, .. var stated] ? stated
                    : throw directive.Refusal("expected '.initial state', then signals such as a !b"));
                break;
            case ".marking":
                marking.AddRange(marking.Count > 0 ? throw directive.Refusal("the marking is given twice")
                    : words is [{ Text: "{" }, ..] ? words
                    : throw directive.Refusal("expected '{' after .marking"));
                break;
            case ".state":
                throw directive.Refusal("this is a state graph, not a signal transition graph");
            case ".graph" or ".end" when words.Length > 0:
                throw words[0].Refusal($"{directive.Text} stands alone on its line");
            case var other when !Directives.Contains(other):
                // A misspelt declaration would silently turn transitions into places.
                string hint = NearNames.Hint(other, Directives);
                warnings.Add(hint.Length == 0 ? directive.Position.Warning($"the unknown directive {other} is ignored")
                    : throw directive.Refusal($"unknown directive {other}{hint}"));
                break;
        }
    }

    private string NewName(Lexeme word) =>
        NodeName().Match(word.Text).Groups["name"].Value != word.Text ? throw word.Refusal($"'{word.Text}' is not a name")
        : signals.ContainsKey(word.Text) || dummies.Contains(word.Text) ? throw word.Refusal($"'{word.Text}' is declared twice")
        : word.Text;

    /// <summary>Some files list the dummy's transitions, as in <c>.dummy h+ h-</c>.</summary>
    private void DeclareDummy(Lexeme word)
    {
        string name = NodeName().Match(word.Text).Groups["name"].Value;
        dummies.Add(name.Length > 0 && name != word.Text && !signals.ContainsKey(name) ? name : NewName(word));
    }

    /// <summary>The key that all spellings of a transition share, such as <c>a+/0</c> for <c>a+</c>, and its edge. A place has no key.</summary>
    private (string? Key, SignalEdge? Edge) Classify(Lexeme word)
    {
        Match match = NodeName().Match(word.Text);
        if (!match.Success)
        {
            throw word.Refusal(word.Text.Contains('(') ? $"'{word.Text}' has a weight, but arcs of a signal transition graph have none"
                : $"'{word.Text}' is neither a place nor a transition");
        }

        string name = match.Groups["name"].Value, sign = match.Groups["sign"].Value, instance = match.Groups["instance"].Value.TrimStart('0');
        if (signals.TryGetValue(name, out Signal? signal))
        {
            var edge = new SignalEdge(signal, sign.Length == 0 ? EdgeDirection.Toggle : (EdgeDirection)sign[0]);
            return ($"{edge.Name}/{instance}", edge);
        }

        // A signal that was hidden is a dummy and keeps its signs.
        return dummies.Contains(name) ? ($"{name}{sign}/{instance}", null)
            : name == word.Text ? (null, null)
            : throw word.Refusal($"'{name}' is not a declared signal{NearNames.Hint(name, signals.Keys)}");
    }

    private Node Declare(Lexeme word)
    {
        var (key, edge) = Classify(word);
        if (key is null)
        {
            return new Node(null, AddPlace(word.Text, word.Position));
        }

        transitions.TryAdd(key, new Transition(word, edge));
        return new Node(transitions[key], -1);
    }

    private int AddPlace(string name, SourcePosition position)
    {
        places.TryAdd(name, new NetPlace(name, 0, position));
        InputLimits.Require(places.Count, InputLimits.Variables, "places", position);
        return places.IndexOf(name);
    }

    private void Connect(Node from, Node to, Lexeme word)
    {
        int place = Math.Max(from.Place, to.Place);
        if (from.Transition is not null && to.Transition is not null)
        {
            place = AddPlace(implicitPlaces[(from.Transition, to.Transition)] = $"<{from.Transition.Word.Text},{to.Transition.Word.Text}>", word.Position);
        }
        else if (from.Transition is null && to.Transition is null)
        {
            throw word.Refusal($"this arc joins two places, '{places.GetAt(from.Place).Key}' and '{word.Text}'; is a signal or a dummy not declared?");
        }

        from.Transition?.Outputs.Add(place);
        to.Transition?.Inputs.Add(place);
    }

    private void ReadMarking()
    {
        if (marking.Count > 0 && marking[^1].Text != "}")
        {
            throw marking[0].Refusal("the marking does not end with '}'");
        }

        HashSet<string> marked = [];
        foreach (Lexeme word in marking.Skip(1).SkipLast(1))
        {
            string[] parts = word.Text.Split('=', 2, StringSplitOptions.TrimEntries);
            string name = parts[0] is ['<', .. var pair, '>'] ? ImplicitPlace(pair, word) : parts[0];
            NetPlace place = places.GetValueOrDefault(name) ?? IsolatedPlace(word with { Text = name });
            places[name] = marked.Add(name)
                ? place with { Tokens = parts.Length == 1 ? 1 : Net.ReadCount(parts[1], "a count of tokens", word.Position) }
                : throw word.Refusal($"the place '{name}' is marked twice; write {name}=2 for two tokens");
        }
    }

    /// <summary>Editors write no line for a place without arcs. It may also be a slip, hence the warning.</summary>
    private NetPlace IsolatedPlace(Lexeme word)
    {
        if (Classify(word).Key is not null)
        {
            throw word.Refusal($"'{word.Text}' is a transition, and only a place holds tokens");
        }

        warnings.Add(word.Position.Warning($"the place '{word.Text}' is marked but has no arcs{NearNames.Hint(word.Text, places.Keys)}"));
        return places.GetAt(AddPlace(word.Text, word.Position)).Value;
    }

    private string ImplicitPlace(string pair, Lexeme word)
    {
        Transition?[] ends =
            [.. pair.Split(',', StringSplitOptions.TrimEntries).Select(end => transitions.GetValueOrDefault(Classify(word with { Text = end }).Key ?? ""))];
        return ends is [Transition from, Transition to] && implicitPlaces.TryGetValue((from, to), out string? name)
            ? name
            : throw word.Refusal($"the graph has no arc between two transitions that <{pair}> could stand for");
    }

    private Dictionary<Signal, bool> ReadLevels()
    {
        Dictionary<Signal, bool> stated = [];
        foreach (Lexeme word in levels)
        {
            string name = word.Text.StartsWith('!') ? word.Text[1..] : word.Text;
            Signal signal = signals.GetValueOrDefault(name) ?? throw word.Refusal($"'{name}' is not a declared signal{NearNames.Hint(name, signals.Keys)}");
            if (!stated.TryAdd(signal, name == word.Text))
            {
                throw word.Refusal($"the initial level of '{name}' is given twice");
            }
        }

        return stated;
    }

    /// <summary>A transition, or else the place of that index.</summary>
    private readonly record struct Node(Transition? Transition, int Place);

    /// <param name="word">Its first spelling, which becomes its name.</param>
    private sealed class Transition(Lexeme word, SignalEdge? edge)
    {
        public Lexeme Word { get; } = word;

        public SignalEdge? Edge { get; } = edge;

        public SortedSet<int> Inputs { get; } = [];

        public SortedSet<int> Outputs { get; } = [];

        public NetTransition ToNet() => new(Word.Text, Arcs(Inputs), Arcs(Outputs), Word.Position);

        private static NetArc[] Arcs(SortedSet<int> places) => [.. places.Select(place => new NetArc(place, 1))];
    }
}
