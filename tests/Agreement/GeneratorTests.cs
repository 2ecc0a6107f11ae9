using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Agreement means something only if the random cases are varied and their answers are hard to guess.</summary>
public class GeneratorTests
{
    private static readonly RandomCase[] Cases =
    [
        .. Family.All.SelectMany(family => Enumerable.Range(0, 25).Select(seed => RandomCase.From(family, seed))),
        .. Family.Structured.SelectMany(family => Enumerable.Range(0, Family.StructuredSeeds).Select(seed => RandomCase.From(family, seed))),
    ];

    private static readonly Tree[] Parts = [.. Cases.SelectMany(sample => TreeParser.File(sample.Text).Descendants)];

    [Fact]
    public void Every_keyword_and_operator_is_used()
    {
        string[] kinds = """
            const type var def init justice weak strong spec agent observes action sync enumeration range binder every = if for
            channel send receive final
            literal field set table {} filter in is min max += -= let assert choose procedure unordered lossy
            ? <-> -> ~> || && == != < <= > >= + - * / % ! negative () true false number name . call forall exists count sum
            U R W G F X A E AG AF AX EG EF EX K EK DK CK mu nu deadlock
            """.Split([' ', '\n']);

        Assert.Equal(kinds.Order(), Parts.Select(part => part.Kind).Distinct().Except(["block", "list", "optional"]).Order());
    }

    [Fact]
    public void Every_form_of_a_construct_is_used()
    {
        Dictionary<string, Func<Tree, bool>> forms = new()
        {
            ["a shared variable"] = part => part.Kind == "block" && part.OfKind("agent").Any() && part.OfKind("var").Any(),
            ["a variable with no initial value"] = part => part.Kind == "var" && part[2].Children.Count == 0,
            ["an array of two dimensions"] = part => part.Kind == "var" && part[0].Children.Count == 2,
            ["a named type"] = part => part.Kind == "var" && part[1].Name == "Colour",
            ["a name in backquotes"] = part => part.Name == "y+",
            ["a family of agents"] = part => part.Kind == "agent" && part[0].Children.Count == 1,
            ["a write at an index found at run time"] =
                part => part.Kind == "=" && part[0].Children.Any(index => index.Descendants.Any(read => read.Name == "at")),
            ["an action with a binder"] = part => part.Kind == "action" && part[0].OfKind("binder").Any(),
            ["a sync with a binder"] = part => part.Kind == "sync" && part[0].OfKind("binder").Any(),
            ["a sync with a constant index"] = part => part.Kind == "sync" && part[0].OfKind("number").Any(),
            ["alternative syncs"] = part => part.OfKind("sync").CountBy(clause => clause.Name).Any(label => label.Value > 1),
            ["alternative actions"] = part => part.OfKind("action").CountBy(clause => clause.Name).Any(label => label.Value > 1),
            ["a clause with no guard"] = part => part.Kind == "sync" && part[1].Children.Count == 0,
            ["a clause with no block"] = part => part.Kind == "action" && part[2].Children.Count == 0,
            ["a receive of one message only"] = part => part.Kind == "receive" && part[0].Kind != "list",
            ["a receive of any message"] = part => part.Kind == "receive" && part[0].Kind == "list",
            ["an array of channels"] = part => part.Kind == "channel" && part[0].Children.Count == 1,
            ["an observed channel"] = part => part.Kind == "observes" && part.Descendants.Any(name => name.Name == "c1"),
            ["a channel in a spec"] = part => part.Kind == "spec" && part.Descendants.Any(call => call.Name == "head"),
            ["a field of a field"] = part => part.Kind == "." && part[0].Kind == "." && part[0][1].Name.StartsWith('f'),
            ["a set in a field"] = part => part.Kind == "field" && part[0].Kind == "set",
            ["an array indexed by literals"] = part => part.Kind == "var" && part[0].OfKind("name").Any(),
            ["agents indexed by literals"] = part => part.Kind == "agent" && part.Name == "Keeper",
            ["an action over a set"] = part => part.Kind == "action" && part[0].OfKind("binder").Any(binder => binder[0].Name is "s1" or "x" or "y"),
            ["a choice with a condition"] = part => part.Kind == "choose" && part[1].Kind == "optional",
            ["a choice in a sync"] = part => part.Kind == "sync" && part.Descendants.Any(inner => inner.Kind == "choose"),
            ["a choice under if"] = part => part.Kind == "if" && part.Descendants.Any(inner => inner.Kind == "choose"),
            ["a receive with a condition"] = part => part.Kind == "receive" && part[2].Kind == "optional",
            ["another agent's definition"] = part => part.Kind == "." && part[1].Name == "near",
            ["an observed expression"] = part => part.Kind == "observes" && part[0].OfKind("==").Any(),
            ["an observed range of cells"] =
                part => part.Kind == "observes" && part[0].Descendants.Any(name => name.Kind == "name" && name.OfKind("range").Any()),
            ["the past under knowledge"] = part => part.Kind == "K" && part.Descendants.Any(inner => inner.Name is "once" or "since" or "fired"),
            ["nested past operators"] = part => part.Name is "historically" or "previously" && part.Descendants.Any(inner => inner.Name == "enabled"),
            ["else if"] = part => part.Kind == "if" && part[2].Kind == "if",
            ["an empty loop"] = part => part.Kind == "for" && part[0][0].Children is [{ Name: "1" }, { Name: "0" }],
            ["a formula as an argument"] = part => part.Name == "leadsTo" && part.Descendants.Any(inner => inner.Kind == "K"),
            ["a formula under forall"] = part => part.Kind == "forall" && part.Descendants.Any(inner => inner.Kind is "K" or "F" or "G"),
            ["nested knowledge"] = part => part.Kind == "K" && part[1].Descendants.Any(inner => inner.Kind == "K"),
            ["time under knowledge"] = part => part.Kind == "K" && part[1].Kind is "F" or "G",
            ["alternating fixpoints"] = part => part.Kind == "nu"
                && part.Descendants.Any(inner => inner.Kind == "mu" && inner.Name != part.Name && inner.Descendants.Any(use => use.Name == part.Name)),
        };

        Assert.Empty(forms.Where(form => !Parts.Any(form.Value)).Select(form => form.Key).ToArray());
    }

    [Fact]
    public void Each_logic_holds_about_as_often_as_it_fails() =>
        Assert.All(Enum.GetValues<Logic>(), logic =>
        {
            RandomSpec[] specs = [.. Cases.SelectMany(sample => sample.Specs).Where(spec => spec.Logic == logic)];
            Assert.InRange(specs.Count(spec => spec.Holds == true) / (double)specs.Length, 0.3, 0.7);
        });

    [Fact]
    public void A_careless_reduction_gets_many_specs_wrong() =>
        Assert.InRange(Cases.SelectMany(sample => sample.Specs).Average(spec => spec.IsDelicate ? 1 : 0), 0.15, 1);

    [Fact]
    public void Faults_of_each_kind_are_reached_and_only_where_the_family_asks()
    {
        string?[] faults = [.. Enumerable.Range(0, 150).Select(seed => RandomCase.From(Family.Named("faults"), seed).Reference.Fault)];

        Assert.InRange(faults.Average(fault => fault is null ? 0 : 1), 0.25, 0.75);
        Assert.Equal(
            ["a division by zero", "a value outside its type", "an index outside its array", "an overflow", "two writers"],
            faults.OfType<string>().Distinct().Order());
        Assert.All(Enumerable.Range(0, 50), seed => Assert.Null(RandomCase.From(Family.Named("rich"), seed).Reference.Fault));
    }

    [Fact]
    public void A_seed_always_gives_the_same_case() => Assert.Equal(Cases[3].Text, RandomCase.From(Family.All[0], 3).Text);

    [Fact]
    public void Shrinking_keeps_the_problem_and_little_else()
    {
        const string Text = """
            var a : 0..3 = 0;
            agent P { var b : bool = false; action flip { b = !b; } }
            agent Q { action up when a != 7 && a < 4 { if true { a = a + 1; } } }
            spec s: G P.b;
            """;

        string shrunk = Shrinker.Shrink(Text, text => text.Contains("a = a + 1", StringComparison.Ordinal));

        Assert.Equal("agent Q { action up  { if true { a = a + 1; } } }\n", shrunk);
    }
}
