namespace ExplicitCheck.Explicit;

/// <summary>The ways to make the protocols of some agents in a synchronous model deterministic, as far as they differ in what can be reached.</summary>
internal static class UniformModels
{
    /// <param name="graph">The whole graph of the model.</param>
    /// <param name="tried">Told how many states a model reaches, once the caller has done with it.</param>
    public static IEnumerable<Model> Of(StateGraph graph, ValueList<Agent> agents, Action<int>? tried = null)
    {
        var repertoires = new Repertoires(new Structure(graph, isWhole: true), new Arena(graph, agents));

        // Counts like an odometer, whose wheels are the local states in the order in which a search meets them.
        List<Wheel> wheels = [];
        do
        {
            int reached = Complete(repertoires, wheels);
            yield return Restricted(repertoires, wheels);
            tried?.Invoke(reached);
            int last = wheels.FindLastIndex(wheel => wheel.Place + 1 < repertoires.In(wheel.State, wheel.Member).Length);
            wheels = last < 0 ? [] : [.. wheels[..last], wheels[last] with { Place = wheels[last].Place + 1 }];
        }
        while (wheels.Count > 0);
    }

    /// <summary>Adds the wheels that a search meets, and counts the states that it reaches.</summary>
    private static int Complete(Repertoires repertoires, List<Wheel> wheels)
    {
        StateGraph graph = repertoires.Arena.Graph;
        Dictionary<(int, int), Wheel> known = wheels.ToDictionary(wheel => (wheel.Member, repertoires.ViewOf(wheel.Member)[wheel.State]));
        var outcome = new StrategySteps(repertoires.Arena, (state, member) => repertoires.In(state, member) switch
        {
            [] => Arena.NoPick,
            [int only] => only,
            var picks => picks[known.Remember((member, repertoires.ViewOf(member)[state]), () =>
            {
                wheels.Add(new Wheel(member, state, 0));
                return wheels[^1];
            }).Place],
        });
        PathTree reached = new PathTree(graph.Count, graph.Budget).From(Enumerable.Range(0, graph.InitialCount));
        reached.Search(outcome.Targets);
        return reached.States.Count();
    }

    private static Model Restricted(Repertoires repertoires, List<Wheel> wheels)
    {
        Arena arena = repertoires.Arena;
        Model model = arena.Graph.Model;
        return model with { Events = [.. model.Events.Select(@event => @event.With(new Clause(null, [.. wheels.Select(wheel => Rule(@event, wheel))], [])))] };

        Expression Rule(Event @event, Wheel wheel)
        {
            Agent agent = arena.Members[wheel.Member];
            long[] state = arena.Graph.Values(wheel.State);
            Choice choice = @event.Choices.Single(choice => choice.Owner == agent);
            string action = arena.NameOf(wheel.Member, repertoires.In(wheel.State, wheel.Member)[wheel.Place]);
            return Expressions.Any(
                Expressions.Any(agent.Seen().Terms.Select(term => Terms.Differ(term, new Constant(Interpreter.Evaluate(term, state))))),
                Expressions.Binary(BinaryOperator.Equal, new Chosen(choice), new Constant(choice.Domain.Literals.ToList().IndexOf(action))));
        }
    }

    /// <summary>A member's pick, by its place in the repertoire, wherever it sees what it sees in the state.</summary>
    private readonly record struct Wheel(int Member, int State, int Place);
}
