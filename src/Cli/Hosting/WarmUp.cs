namespace ExplicitCheck.Cli;

/// <summary>
/// On a small model, most of the time goes into loading the engine's code. So while the arguments and the model are being
/// read, a spare core runs the engine on a model of two states, and throws the answer away.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is ["check" or "explore" or "compare", ..])
        {
            DeepStack.Start(() => Run(checks: arguments[0] != "explore"));
        }
    }

    /// <summary>The report that the command would print.</summary>
    public static string Run(bool checks)
    {
        var options = new CheckOptions { Engine = Engine.Explicit, Reduction = Reduction.None, Threads = 1, Review = _ => { } };
        var model = new LoadedModel(new ModelFile(Switch()));
        return checks
            ? Screen.Capture(screen => new CheckText(screen, options, isVerbose: false).Finish(Checker.Check(model, options)))
            : Screen.Capture(screen => ExplorationText.Write(screen, Checker.Explore(model, options)));
    }

    private static Model Switch()
    {
        var on = new Variable(0, "on", Domain.Range(0, 1)) { Initial = 0 };
        var agent = new Agent(0, "Switch", [on]);
        Event Turn(int from) => new(from, "turn", [new Clause(agent, [Expressions.Is(on, from)], [new Assign(new Read(on), new Constant(1 - from))])]);
        var isOn = new Atom(Expressions.Is(on, 1));
        Formula knowsOn = Formulas.ForAll(Formulas.Always(Formulas.Implies(isOn, Formulas.Knows(agent, isOn))));
        return new Model
        {
            Variables = [on],
            Agents = [agent],
            Events = [Turn(0), Turn(1)],
            Specs = [new Spec("knows", "", knowsOn) { Premises = [new Premise("", [isOn])] }],
        };
    }
}
