namespace ExplicitCheck.Explicit;

/// <summary>
/// Looks for a strategy over local states. It tries any strategy first; then asks what the members could win if they saw everything;
/// and then, in turn, learns from the runs that beat its candidate and finds a candidate that avoids all that it has learnt.
/// </summary>
internal sealed class StrategySearch
{
    private readonly ILabels labels;
    private readonly Formula path;
    private readonly UniformStrategy candidate;
    private PathProperty losing;
    private ProductSearch trial;
    private StateSet? winnable;
    private StrategyConstraints? constraints;

    public StrategySearch(ILabels labels, Coalition formula)
    {
        (this.labels, path) = (labels, formula.Path.PushNegation());
        candidate = new UniformStrategy(new Repertoires(labels.Structure, labels.ArenaOf(formula.Agents)));
        losing = new PathProperty(candidate.Arena.Graph, path, false, labels.Surely);
        trial = NewTrial();
    }

    /// <summary>Whether one strategy wins from all of the states. What is learnt serves later calls too.</summary>
    public bool Wins(int[] starts)
    {
        int? question = null;
        while (winnable is null || Array.TrueForAll(starts, start => winnable[start]))
        {
            candidate.Arena.Graph.Budget.Poll();
            int[] lost = Array.FindAll(starts, trial.HasRun);
            if (lost.Length == 0)
            {
                return true;
            }

            if (constraints is null)
            {
                Bound();
                constraints = new StrategyConstraints(candidate);
            }
            else if (!constraints.Improve(trial, lost, question ??= constraints.NewQuestion()))
            {
                return false;
            }

            trial = NewTrial();
        }

        return false;
    }

    /// <summary>Good until the next call.</summary>
    public IStrategy WinnerFrom(int[] starts) =>
        Wins(starts) ? candidate : throw new InternalErrorException("A strategy that was found cannot be found again.");

    private ProductSearch NewTrial() => new(losing, new StrategySteps(candidate.Arena, candidate.PickIn), FairnessTables.None(candidate.Arena.Graph));

    /// <summary>A run that leaves the winning region of perfect information is as good as lost, so it may end there.</summary>
    private void Bound()
    {
        if (path is not (Until or Release) || !path.Children.All(Formulas.IsStateFormula))
        {
            return;
        }

        var region = new WinningRegion(labels, candidate.Arena, path, candidate.Repertoires);
        winnable = region.States;
        var inside = new FixpointVariable("`winnable`");
        Formula bounded = path is Until until ? until with { Left = inside } : (Release)path with { Right = inside };
        losing = new PathProperty(candidate.Arena.Graph, bounded, false, (formula, truth) =>
            formula != inside ? labels.Surely(formula, truth) : truth ? region.States : region.States.Complement());
        Follow(region, winnable.And(labels.Surely(path.Children[path is Until ? 1 : 0], false)));
    }

    /// <summary>Starts from the picks that serve best with perfect information, by a vote of the states that look alike.</summary>
    private void Follow(WinningRegion region, StateSet undecided)
    {
        const int Veto = -4;
        (Arena arena, Repertoires repertoires) = (candidate.Arena, candidate.Repertoires);
        for (int member = 0; member < arena.Members.Count; member++)
        {
            Partition view = repertoires.ViewOf(member);
            for (int local = 0; local < view.Count; local++)
            {
                int[] picks = repertoires.Of(member, local);
                if (picks.Length < 2)
                {
                    continue;
                }

                long[] votes = new long[picks.Length];
                foreach (int state in view.Members(local))
                {
                    arena.Graph.Budget.PollAt(state);
                    ReadOnlySpan<int> targets = undecided[state] ? arena.Targets(state) : default, moves = arena.Moves(state);
                    for (int edge = 0; edge < targets.Length; edge++)
                    {
                        if (Array.BinarySearch(picks, arena.Picks(moves[edge])[member]) is >= 0 and int place)
                        {
                            votes[place] += region.IsProgress(state, targets[edge]) ? 1 : region.States[targets[edge]] ? 0 : Veto;
                        }
                    }
                }

                candidate[member, local] = picks[Array.IndexOf(votes, votes.Max())];
            }
        }
    }
}
