using static ExplicitCheck.Checking.Sketch;

namespace ExplicitCheck.Checking;

/// <summary>Writes models of two or three agents with a few places each, and one spec. The same seed gives the same models.</summary>
internal sealed class RandomModels(SampleFeatures features, int seed)
{
    public const string SpecName = "claim";

    private static readonly string[] Names = ["Ann", "Bob", "Cid"];

    /// <summary>In these, p, q and r are conditions, and a is an agent.</summary>
    private static readonly (SampleFeatures Kind, string[] Shapes)[] Specs =
    [
        (SampleFeatures.Invariants, ["G (p)", "G !(p)", "G (p -> q)", "EF (p && q)"]),
        (SampleFeatures.LinearTime, ["F (p)", "G (p -> F (q))", "(p) U (q)", "G F (p)", "F G (p)", "!F (p && q && F (r))"]),
        (SampleFeatures.BranchingTime, ["AG EF (p)", "AG (p -> EF (q))", "EF (p && EF (q) && EF (r))", "EF (p && EF (q) && EG !(q))"]),
        (SampleFeatures.Knowledge, ["K(a, !(p))", "G (p -> K(a, q))", "G (p -> !K(a, q))", "F K(a, p)"]),
        (SampleFeatures.Deadlock, ["G (p -> deadlock)", "F (p && !deadlock)", "G !deadlock"]),
        (SampleFeatures.Next, ["X (p)", "EX (p)", "G (p -> X (q))"]),
    ];

    private readonly Random random = new(seed);
    private readonly string[] shapes = Specs.Where(spec => features.HasFlag(spec.Kind)).SelectMany(spec => spec.Shapes).ToArray() is [_, ..] some
        ? some
        : throw new ArgumentException("The features name no kind of spec.", nameof(features));

    /// <summary>The last place of each agent of the model that is being written.</summary>
    private int[] ends = [];

    private int AnyAgent => random.Next(ends.Length);

    public Sketch Next()
    {
        ends = [.. Enumerable.Range(0, random.Next(2, Names.Length + 1)).Select(_ => random.Next(1, 4))];
        bool isCyclic = Chance((features & (SampleFeatures.FairAgent | SampleFeatures.FairnessCondition)) != 0 ? 0.8 : 0.15);
        return Of(
            Of(Enumerable.Range(0, ends.Length).Select(agent => Agent(agent, isCyclic))),
            features.HasFlag(SampleFeatures.FairnessCondition) ? Optional("fairness ", Both(Atom(), Atom()), ";\n") : "",
            features.HasFlag(SampleFeatures.FairAgent) ? Optional($"fairness weak {Names[AnyAgent]};\n") : "",
            $"spec {SpecName}: ",
            Spec(shapes[random.Next(shapes.Length)]),
            ";\n");
    }

    private static Sketch Both(Sketch left, Sketch right) => Operator(left, " && ", right);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private bool Faults(double probability) => features.HasFlag(SampleFeatures.Faults) && Chance(probability);

    /// <summary>A tree of steps reaches each place, and a few more go anywhere.</summary>
    private Sketch Agent(int agent, bool isCyclic)
    {
        int end = ends[agent], meeting = random.Next(2 * (end + 1));
        List<(int From, int To)> steps =
        [
            .. Enumerable.Range(1, end).Select(place => (random.Next(place), place)),
            .. Enumerable.Range(0, random.Next(2)).Select(_ => (random.Next(end + 1), random.Next(end + 1))),
        ];
        IEnumerable<Sketch> actions = steps.Select((step, number) =>
        {
            Sketch own = $"action {char.ToLowerInvariant(Names[agent][0])}{number + 1}";
            return Action(agent, number == meeting ? Of("sync meet").Or(own) : own, step.From, step.To);
        });
        return Optional(
            $"agent {Names[agent]} {{\n  var at : 0..", AtMost(end), " = 0;\n", Of(actions),
            isCyclic && Chance(0.8) ? Action(agent, Chance(0.7) ? Of("sync reset").Or("action back") : "action back", end, 0) : "", "}\n");
    }

    private Sketch Action(int agent, Sketch head, int from, int to)
    {
        int other = (agent + random.Next(1, ends.Length)) % ends.Length;
        Sketch wait = Faults(0.1) ? Optional(" && ", Division())
            : Chance(0.2) ? Optional(" && ", Chance(0.7) ? Atom(other) : Operator("(", Atom(other), " || ", Atom(), ")"))
            : "";
        Sketch target = Chance(0.1) ? Operator(Atom(other), " ? ", Of($"{random.Next(ends[agent] + 1)}"), " : ", Of($"{to}")) : AtMost(to);
        Sketch test = Faults(0.1) ? Optional("if ", Division(), " { } ") : "";
        return Optional("  ", head, " when at == ", AtMost(from), wait, " { ", test, "at = ", target, "; }\n");
    }

    private Sketch Spec(string shape)
    {
        Dictionary<char, Sketch> holes = "pqr".ToDictionary(hole => hole, _ => Faults(0.15) ? Division() : Chance(0.2) ? Both(Atom(), Atom()) : Atom());
        holes['a'] = Names[AnyAgent];
        return Filled(shape).Or([.. from plain in shapes where plain.Length < shape.Length from hole in "pq" select Filled(plain.Replace('p', hole))]);

        Sketch Filled(string text) =>
            Of(text.Select((letter, i) => holes.TryGetValue(letter, out Sketch? filling) && !char.IsLetter(text[i - 1]) ? filling : $"{letter}"));
    }

    /// <summary>The last place is asked about most often, which leaves the steps before it invisible.</summary>
    private Sketch Atom(int? of = null)
    {
        int agent = of ?? AnyAgent;
        return Of($"{Names[agent]}.at {(Chance(0.75) ? "==" : "!=")} ", AtMost(Chance(0.5) ? ends[agent] : random.Next(ends[agent] + 1)));
    }

    /// <summary>It is never true, and faults where one agent is a place ahead of another.</summary>
    private Sketch Division()
    {
        int first = AnyAgent, second = (first + random.Next(1, ends.Length)) % ends.Length;
        return Of($"1 / (1 + {Names[first]}.at - {Names[second]}.at) > 1");
    }
}
