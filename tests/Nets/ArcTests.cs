using ExplicitCheck.Models;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

/// <summary>Inhibitor, read and reset arcs and capacities, against a token game that shares no code with the reader.</summary>
public class ArcTests
{
    private static readonly string[] Kinds = ["in", "in", "in", "out", "out", "out", "out", "read", "inhibitor", "inhibitor", "reset"];

    [Fact]
    public void Random_nets_behave_as_the_token_game_in_every_engine_and_reduction()
    {
        int played = 0, reduced = 0;
        for (int seed = 0; played < 60; seed++)
        {
            var game = new TokenGame(new Random(seed));
            if (game.Markings(limit: 300) is not { Count: > 4 } markings)
            {
                continue;
            }

            LoadedModel net = LoadedModel.Parse(game.Pnml, "net.pnml");
            Variable[] overfull = [.. net.Model.Variables.Where(place => markings.Any(marking => marking[place.Index] > place.Domain.High))];
            Assert.All(overfull, place => Assert.Equal((seed, BoundKind.Guessed), (seed, place.Bound)));
            played++;
            int deadlocks = markings.Count(marking => !game.Next(marking).Any());
            Assert.All([Plain, Plain with { Engine = Engine.Bdd }], way =>
            {
                Exploration found = Checker.Explore(net, way);
                Assert.Equal((seed, markings.Count, deadlocks), (seed, found.States, found.Deadlocks));
            });

            long most = markings.Max(marking => marking[0] + marking[1]);
            (string Formula, bool Holds)[] known =
            [
                ($"G p0 + p1 <= {most}", true),
                ($"G p0 + p1 < {most}", false),
                ("G !deadlock", deadlocks == 0),
                ("EF (enabled(t0) && p2 == 0)", markings.Any(marking => game.Fire(0, marking) is not null && marking[2] == 0)),
            ];
            string[] formulas = [.. known.Select(spec => spec.Formula), "G F enabled(t1)", "F G p0 > 0", "AG EF p1 > 0"];
            IReadOnlyList<Comparison> comparisons = Checker.Compare(net.WithSpecs([], formulas), Plain);
            Assert.All(comparisons, comparison => Assert.True(comparison.Agree, $"seed {seed}: {comparison.Formula}"));
            Assert.All(
                known.Zip(comparisons), pair => Assert.All(pair.Second.Runs, run => Assert.Equal((seed, AsVerdict(pair.First.Holds)), (seed, run.Verdict))));
            reduced += comparisons.Any(comparison => comparison.Runs.Any(run => run.States < markings.Count)) ? 1 : 0;
        }

        Assert.True(reduced > 10, $"only {reduced} nets were reduced");
    }

    [Fact]
    public void Capacities_inhibitors_and_resets_prove_bounds()
    {
        Net net = PnmlReader.Read(new SourceText("net", Document("""
            <place id='capped' capacity='5'/><place id='inhibited'/><place id='refilled'/><place id='sometimes'/><transition id='t'/><transition id='u'/>
            <arc source='t' target='capped' weight='2'/><arc source='t' target='sometimes'/><arc source='sometimes' target='u' type='reset'/>
            <arc source='t' target='inhibited' weight='2'/><arc source='inhibited' target='t' type='inhibitor' weight='6'/>
            <arc source='u' target='refilled' weight='9'/><arc source='refilled' target='u' type='reset'/>
            """)));
        Assert.Equal([5, 7, 9, null], PlaceBounds.Of(net));
    }

    private sealed class TokenGame
    {
        private readonly long[] start, capacities;
        private readonly (string Kind, int Place, int Weight)[][] transitions;

        public TokenGame(Random random)
        {
            start = [.. Enumerable.Range(0, random.Next(3, 8)).Select(_ => (long)random.Next(3))];
            capacities = Array.ConvertAll(start, tokens => random.Next(3) == 0 ? tokens + random.Next(3) : 0);
            transitions = [.. Enumerable.Range(0, random.Next(3, 7)).Select(_ => Enumerable.Range(0, random.Next(1, 5)).Select(_ => Arc()).ToArray())];

            (string, int, int) Arc() => (Kinds[random.Next(Kinds.Length)], random.Next(start.Length), random.Next(4) == 0 ? random.Next(2, 5) : 1);
        }

        public string Pnml => Document(string.Concat(
        [
            .. start.Select((tokens, place) => $"<place id='p{place}' initialMarking='{tokens}' capacity='{capacities[place]}'/>"),
            .. transitions.SelectMany((arcs, t) => arcs.Select(arc => arc.Kind == "out"
                ? $"<arc source='t{t}' target='p{arc.Place}' weight='{arc.Weight}'/>"
                : $"<arc source='p{arc.Place}' target='t{t}' weight='{arc.Weight}' type='{(arc.Kind == "in" ? "normal" : arc.Kind)}'/>")
                .Append($"<transition id='t{t}'/>")),
        ]));

        public ValueList<long>? Fire(int transition, ValueList<long> marking)
        {
            ILookup<string, (string Kind, int Place, int Weight)> arcs = transitions[transition].ToLookup(arc => arc.Kind);
            long[] next = [.. marking];
            arcs["in"].ToList().ForEach(arc => next[arc.Place] -= arc.Weight);
            bool isEnabled = next.All(tokens => tokens >= 0)
                && arcs["read"].All(arc => marking[arc.Place] >= arc.Weight) && arcs["inhibitor"].All(arc => marking[arc.Place] < arc.Weight);
            arcs["reset"].ToList().ForEach(arc => next[arc.Place] = 0);
            arcs["out"].ToList().ForEach(arc => next[arc.Place] += arc.Weight);
            return isEnabled && next.Zip(capacities).All(place => place.Second == 0 || place.First <= place.Second) ? new(next) : null;
        }

        public IEnumerable<ValueList<long>> Next(ValueList<long> marking) => transitions.Select((_, t) => Fire(t, marking)).OfType<ValueList<long>>();

        /// <summary>Null past so many.</summary>
        public HashSet<ValueList<long>>? Markings(int limit)
        {
            HashSet<ValueList<long>> seen = [[.. start]];
            for (Queue<ValueList<long>> pending = new(seen); seen.Count <= limit && pending.TryDequeue(out ValueList<long>? marking);)
            {
                Next(marking).Where(seen.Add).ToList().ForEach(pending.Enqueue);
            }

            return seen.Count <= limit ? seen : null;
        }
    }
}
