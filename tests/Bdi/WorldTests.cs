using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Bdi;

public class WorldTests
{
    private const string Chain = """
        const START = last;
        actual START;
        world Step[i in 1..3], last { var up : bool = world == last; label high = up; move tick; move flip when world != Step[3] { up = !up; } }
        belief { sees[i in 1..3] Step[i + 1] when i < 3 && world == Step[i]; sees Step[1] when world == last; }
        desire { sees Step[2..3]; }
        intention { sees * when high; }
        """;

    [Fact]
    public void Random_worlds_agree_with_the_product_of_the_paper()
    {
        int holding = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var worlds = new RandomWorlds(seed);
            string text = worlds.Text();
            LoadedModel model = LoadedModel.Parse(text);
            for (int round = 0; round < 6; round++)
            {
                (string formula, bool[] holds) = worlds.Formula(depth: 4);
                holding += holds[0] ? 1 : 0;
                Engines.AssertVerdict(model, formula, holds[0], text);
            }
        }

        Assert.InRange(holding, 45, 135);
    }

    [Theory]
    [InlineData("high && BEL !high", true)]
    [InlineData("BEL BEL BEL world == Step[3]", true)]
    [InlineData("BEL BEL BEL false", false)]
    [InlineData("BEL BEL BEL BEL false", true)]
    [InlineData("DES world == Step[2]", false)]
    [InlineData("EX DES world == Step[2]", true)]
    [InlineData("DES G !high", false)]
    [InlineData("DES (world == Step[3] -> G !high)", true)]
    [InlineData("G (INT false <-> !high)", true)]
    [InlineData("mu(Z: world == Step[3] || !BEL !Z)", true)]
    public void Families_of_worlds_see_what_they_declare(string formula, bool holds) => Engines.AssertVerdict(LoadedModel.Parse(Chain), formula, holds);

    [Fact]
    public void Without_an_actual_world_a_spec_is_read_in_every_world()
    {
        LoadedModel model = LoadedModel.Parse("world a { label p = true; move tick; } world b { move tick; }");
        Engines.AssertVerdict(model, "p", holds: false);
        Engines.AssertVerdict(model, "p <-> world == a", holds: true);
    }

    [Theory]
    [InlineData("world a { move tick; } world b { var on : bool = true; move tick when on { on = false; } }", "the world b has no move here")]
    [InlineData("world a { var x : 0..2 = 0; move tick { x = 1; } move tick when x == 1 { x = 2; } }", "a has two enabled moves for tick")]
    [InlineData("world a { move tick; } belief { move tick; move tick; }", "belief has two enabled moves for tick")]
    public void A_dead_end_or_an_ambiguous_move_is_a_fault(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelFaultException>(() => Checker.Explore(LoadedModel.Parse(text))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("world a { move tick; } spec s: ^BEL true;", "needs worlds and a declaration 'belief { ... }'")]
    [InlineData("world a { move tick; } belief { move ^tock; }", "did you mean 'tick'?")]
    [InlineData("world sunny { move tick; } belief { sees ^suny; }", "did you mean 'sunny'?")]
    [InlineData("world w[i in 1..2] { move tick; } belief { sees ^w[3]; }", "there is no world w[3]")]
    [InlineData("world a { label p = true; move tick; } belief { move ^tick when p; }", "follow the directions alone")]
    [InlineData("world a { move tick when ^BEL true; } belief { }", "only in a spec")]
    [InlineData("world a, b { var ^x : bool; move tick; }", "needs an initial value")]
    [InlineData("world a { var x : bool = true; move tick; } spec s: ^a.x;", "is a world, not an agent")]
    [InlineData("world a { var x : bool = true; move tick; } spec s: ^x;", "formulas see labels")]
    [InlineData("world a { move tick; } belief { } spec s: K(^belief, true);", "is an attitude, not an agent")]
    [InlineData("world a { move tick; } ^agent P { }", "a file with worlds has no agents")]
    [InlineData("world a { move tick; } ^init world == a;", "a file with worlds has no agents")]
    [InlineData("world a { move tick; } actual a; ^actual a;", "already declared")]
    [InlineData("world a { label ^a = true; move tick; }", "already declared as a world")]
    [InlineData("world a { ^action tick; }", "expected 'var', 'label' or 'move'")]
    [InlineData("^world a { }", "no world has a move")]
    [InlineData("^belief { }", "the file declares none")]
    public void A_mistake_gives_one_error_at_its_place(string marked, string message) => Iis.AssertError(marked, message);

    [Fact]
    public void The_words_of_worlds_are_names_elsewhere() => Assert.Equal(
        ["0 0 true", "1 1 true"],
        Iis.States(
            "const INT = 1; def BEL(f) = f; channel c : 0..1 capacity 1; agent belief { var world : bool = BEL(true); action move { send INT to c; } }"));
}
