using PuppeteerSharp;

namespace ExplicitCheck.Tests.Cli;

/// <summary>Opens reports in headless Chromium.</summary>
public sealed class ReportTests(ReportTests.Browser browser) : IClassFixture<ReportTests.Browser>, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<string> complaints = [];

    public void Dispose()
    {
        scratch.Dispose();
        Assert.Empty(complaints);
    }

    [SkippableFact]
    public async Task A_run_is_stepped_through_with_its_variables()
    {
        await using IPage page = await Open("check", Paths.Example("philosophers.iis"), "-D", "N=3", "--spec", "noDeadlock");

        Assert.Equal(["after step 6 of 6"], await Texts(page, ".evidence .position"));
        Assert.Equal(6, (await Texts(page, ".heads title")).Length);

        await page.ClickAsync(".evidence button");
        Assert.Empty(await Texts(page, ".evidence .changed"));

        await page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal(["starve"], await Texts(page, ".row.current .action title"));
        Assert.Matches(@"^Phil\[\d\]\.athungry$", Assert.Single(await Texts(page, ".evidence .changed")));
    }

    [SkippableFact]
    public async Task Look_alike_states_stand_side_by_side()
    {
        await using IPage page = await Open("check", Paths.Example("tgc.iis"), "--formula", "K(Train[1], !inTunnel(2))");

        Assert.Equal(["Train[1].at", "waiting", "waiting", "seen by Train[1]"], await Texts(page, ".look-alike .seen td"));
        Assert.Equal(["Train[2].at", "waiting", "tunnel", "differs"], (await Texts(page, ".look-alike .changed td"))[..4]);
    }

    [SkippableFact]
    public async Task A_game_has_a_board_and_is_too_large_for_a_graph()
    {
        await using IPage page = await Open("check", Paths.Example("tic_tac_toe.iis"), "--formula", "G !won(cross)", "--por", "none");

        Assert.Equal(["cross", "cross", "cross", "nought", "nought"], (await Texts(page, ".board .piece")).Order());
        Assert.Contains("more than 150 states", (await Texts(page, ".note"))[^1]);
    }

    [SkippableFact]
    public async Task The_graph_marks_the_reduced_part_and_gives_reasons()
    {
        await using IPage page = await Open("compare", Paths.Example("tgc.iis"), "-D", "N=3");

        Assert.Equal((20, 11), ((await Texts(page, ".node")).Length, (await Texts(page, ".node.kept")).Length));
        Assert.Matches("^State 0. Not reduced: C", Assert.Single(await Texts(page, ".reason")));

        await page.ClickAsync(".node.reduced");
        Assert.Matches("Reduced: the other steps can wait for .*back", Assert.Single(await Texts(page, ".reason")));
        Assert.NotEmpty(await Texts(page, ".dropped"));
    }

    [SkippableFact]
    public async Task A_sweep_has_its_plot_and_its_table()
    {
        await using IPage page = await Open("compare", Paths.Example("tgc.iis"), "--sweep", "N=7..8");

        Assert.Contains("alone: states", await Texts(page, "svg text"));
        Assert.Contains("1,280", await Texts(page, "td"));
    }

    [SkippableFact]
    public async Task A_strategy_is_a_table()
    {
        string model = scratch.Write("m.iis", "agent P { var x : 0..2 = 0; action go[i in 1..2] when x == 0 { x = i; } } spec s: !<<P>> F P.x == 2;");

        await using IPage page = await Open("check", model, "--strategies", "ir");

        Assert.Equal(["go[2]", "0"], (await Texts(page, "details td"))[..2]);
    }

    [SkippableFact]
    public async Task Names_stay_text()
    {
        const string Name = "</script><i>&amp;<!--";
        string model = scratch.Write("<i>.iis",
            $"agent `{Name}` {{ var `__proto__` : bool = false; action `{Name}` {{ `__proto__` = true; }} }}\nspec `{Name}`: G !`{Name}`.`__proto__`;");

        await using IPage page = await Open("check", model);

        Assert.Empty(await Texts(page, "i"));
        Assert.Equal(["<i>.iis", Name], await Texts(page, "h1, td a"));
    }

    [SkippableFact]
    public async Task A_fault_has_a_page_too()
    {
        await using IPage page = await Open("check", scratch.Write("m.iis", "agent P { var x : 0..1 = 0; action up { x = x + 1; } } spec s: G P.x < 5;"));

        Assert.Contains("outside the type", Assert.Single(await Texts(page, "h2")));
        Assert.Equal(["up"], await Texts(page, ".action title"));
    }

    private static Task<string[]> Texts(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    private async Task<IPage> Open(params string[] arguments)
    {
        IPage page = await (await browser.Launch()).NewPageAsync();
        Excheck.Run([.. arguments, "--report", scratch["report.html"]]);
        string address = new Uri(scratch["report.html"]).AbsoluteUri;
        page.PageError += (_, error) => complaints.Add(error.Message);
        page.Console += (_, entry) => complaints.Add(entry.Message.Text);
        page.Request += (_, request) => complaints.AddRange(request.Request.Url == address ? [] : [request.Request.Url]);
        await page.GoToAsync(address);
        return page;
    }

    /// <summary>One browser for all the tests, started by the first.</summary>
    public sealed class Browser : IAsyncLifetime
    {
        private IBrowser? running;

        public async Task<IBrowser> Launch() => running ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Scratch.Tool("chromium"),
            Timeout = 120_000,

            // Chromium will not start as root with its sandbox on.
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[]],
        });

        public Task InitializeAsync() => Task.CompletedTask;

        public Task DisposeAsync() => running?.CloseAsync() ?? Task.CompletedTask;
    }
}
