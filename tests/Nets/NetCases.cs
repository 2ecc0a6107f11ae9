using System.Text.Json;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Nets;

/// <summary>Small nets written in a line, random ones, and the recorded cases.</summary>
internal static class NetCases
{
    public static CheckOptions Plain { get; } = new() { Engine = Engine.Explicit, Reduction = Reduction.None, Threads = 1 };

    public static CheckOptions[] Ways { get; } =
    [
        Plain, Plain with { Reduction = Reduction.Ample }, Plain with { Reduction = Reduction.Stubborn }, Plain with { Reduction = Reduction.Auto },
        Plain with { Engine = Engine.Bdd },
    ];

    public static string Document(string content, string type = "ptnet") =>
        $"<pnml xmlns='http://www.pnml.org/version-2009/grammar/pnml'><net id='n' type='http://www.pnml.org/version-2009/grammar/{type}'>\n"
        + $"<page id='g'>\n{content}\n</page></net></pnml>";

    /// <param name="places">Such as <c>p=2 q</c>.</param>
    /// <param name="transitions">Each such as <c>t: p p > q</c>, where a repeat is a weight.</param>
    public static string Pnml(string places, params IEnumerable<string> transitions) => Document(string.Concat(
    [
        .. Words(places).Select(place => place.Split('=')).Select(parts =>
            $"<place id='{parts[0]}'>{(parts.Length > 1 ? $"<initialMarking><text>{parts[1]}</text></initialMarking>" : "")}</place>"),
        .. transitions.Select(transition => transition.Split(':', '>')).SelectMany(IEnumerable<string> (parts) =>
        [
            $"<transition id='{parts[0]}'/>",
            .. Words(parts[1]).Select(place => $"<arc source='{place}' target='{parts[0]}'/>"),
            .. Words(parts[2]).Select(place => $"<arc source='{parts[0]}' target='{place}'/>"),
        ]),
    ]));

    public static LoadedModel Net(string places, params IEnumerable<string> transitions) => LoadedModel.Parse(Pnml(places, transitions), "net.pnml");

    /// <summary>A semicolon stands for the end of a line.</summary>
    public static LoadedModel Stg(string text) => LoadedModel.Parse(text.Replace(';', '\n'), "net.g");

    public static Verdict VerdictOf(this LoadedModel model, string formula, CheckOptions? options = null) =>
        Checker.Check(model.WithSpecs([], [formula]), options ?? Plain)[0].Run.Verdict;

    public static Verdict AsVerdict(bool holds) => holds ? Verdict.Holds : Verdict.Fails;

    public static JsonElement[] Recorded(string folder) =>
        [.. JsonElement.Parse(File.ReadAllText(Paths.Shared($"cases/{folder}/expected.json"))).EnumerateArray()];

    public static LoadedModel Load(string folder, JsonElement recorded, string? properties = null)
    {
        string path = Paths.Shared($"cases/{folder}/{recorded.GetProperty("file").GetString()}");
        return LoadedModel.Load(path, new LoadOptions { Properties = properties is null ? null : Path.Combine(Path.GetDirectoryName(path)!, properties) });
    }

    public static string RandomPnml(Random random)
    {
        int places = random.Next(2, 6);
        string Some(int least) => string.Join(' ', Enumerable.Range(0, random.Next(least, 4)).Select(_ => $"p{random.Next(places)}"));

        // The last transition never fires, but it hides bounds from the state equation.
        return Pnml(
            string.Join(' ', Enumerable.Range(0, places).Select(place => $"p{place}={random.Next(4)}").Append("key")),
            [.. Enumerable.Range(0, random.Next(2, 6)).Select(transition => $"t{transition}: {Some(1)} > {Some(0)}"), $"cheat: key > key {Some(0)}"]);
    }

    /// <summary>The token game with no bounds at all; null past so many markings.</summary>
    public static HashSet<ValueList<long>>? Markings(Net net, int limit)
    {
        HashSet<ValueList<long>> seen = [[.. net.Places.Select(place => place.Tokens)]];
        Queue<ValueList<long>> pending = new(seen);
        while (seen.Count <= limit && pending.TryDequeue(out ValueList<long>? marking))
        {
            foreach (NetTransition transition in net.Transitions.Where(transition => transition.Inputs.All(arc => marking[arc.Place] >= arc.Weight)))
            {
                ValueList<long> next = [.. marking.Select((tokens, place) => tokens - Weight(transition.Inputs, place) + Weight(transition.Outputs, place))];
                if (seen.Add(next))
                {
                    pending.Enqueue(next);
                }
            }
        }

        return seen.Count <= limit ? seen : null;
    }

    private static long Weight(IEnumerable<NetArc> arcs, int place) => arcs.Where(arc => arc.Place == place).Sum(arc => arc.Weight);

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
