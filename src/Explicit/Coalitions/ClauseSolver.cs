namespace ExplicitCheck.Explicit;

/// <summary>
/// Satisfies clauses that come a few at a time, by conflict-driven learning: two watched literals, the first unique implication point,
/// activities, saved phases and restarts. A literal is twice its variable, plus one if it is negated.
/// </summary>
internal sealed class ClauseSolver(Budget budget)
{
    private const double Decay = 0.95, LargestActivity = 1e100;
    private const int FirstRestart = 100, ShortClause = 4;

    private readonly Pile<Variable> variables = new(budget);
    private readonly List<List<Clause>> watchers = [];
    private readonly List<Clause> learnt = [];
    private readonly List<int> trail = [];
    private readonly List<int> levelStarts = [];
    private readonly PriorityQueue<int, double> undecided = new();
    private double bump = 1;
    private int propagated;
    private int mostLearnt = 4000;
    private int work;
    private bool isContradictory;

    public static int Not(int literal) => literal ^ 1;

    /// <summary>The positive literal of a new variable. One that is preferred true is also tried before the others.</summary>
    public int NewVariable(bool preferred)
    {
        budget.PollAt(work++);
        variables.Push(new Variable { Value = preferred, Activity = preferred ? bump / 2 : 0, QueuedAt = -1 });
        watchers.AddRange([], []);
        Enqueue(variables.Count - 1);
        return 2 * (variables.Count - 1);
    }

    /// <summary>In the last solution.</summary>
    public bool IsTrue(int literal) => variables[literal >> 1].Value == ((literal & 1) == 0);

    public void Add(IEnumerable<int> literals)
    {
        budget.PollAt(work++);
        int[] open = [.. literals.Distinct().Where(literal => ValueOf(literal) != false)];
        if (Array.Exists(open, literal => ValueOf(literal) == true))
        {
            return;
        }

        isContradictory |= open.Length == 0;
        if (open.Length == 1)
        {
            Assign(open[0], null);
        }
        else if (open.Length > 1)
        {
            Watch(new Clause(open));
        }
    }

    /// <summary>Whether the clauses have a solution in which the literal is true.</summary>
    public bool Solve(int assumption)
    {
        bool? answer = null;
        for (double conflicts = FirstRestart; answer is null; conflicts *= 1.2)
        {
            answer = isContradictory ? false : Search(assumption, (long)conflicts);
            Backtrack(0);
            Forget();
        }

        return answer.Value;
    }

    private bool? ValueOf(int literal) => variables[literal >> 1].IsAssigned ? IsTrue(literal) : null;

    private bool? Search(int assumption, long conflicts)
    {
        while (conflicts > 0)
        {
            if (Propagate() is Clause conflict)
            {
                isContradictory = levelStarts.Count == 0;
                if (isContradictory)
                {
                    return false;
                }

                conflicts--;
                Learn(conflict);
            }
            else if (ValueOf(assumption) == false)
            {
                return false;
            }
            else if ((ValueOf(assumption) is null ? assumption : NextDecision()) is int decision)
            {
                levelStarts.Add(trail.Count);
                Assign(decision, null);
            }
            else
            {
                return true;
            }
        }

        return null;
    }

    private int? NextDecision()
    {
        while (undecided.TryDequeue(out int number, out double priority))
        {
            ref Variable variable = ref variables[number];
            if (variable.QueuedAt == -priority)
            {
                variable.QueuedAt = -1;
                if (!variable.IsAssigned)
                {
                    return (2 * number) + (variable.Value ? 0 : 1);
                }
            }
        }

        return null;
    }

    private void Enqueue(int number)
    {
        ref Variable variable = ref variables[number];
        if (variable.QueuedAt != variable.Activity)
        {
            undecided.Enqueue(number, -(variable.QueuedAt = variable.Activity));
        }
    }

    private void Assign(int literal, Clause? reason)
    {
        ref Variable variable = ref variables[literal >> 1];
        (variable.IsAssigned, variable.Value, variable.Level, variable.Reason) = (true, (literal & 1) == 0, levelStarts.Count, reason);
        trail.Add(literal);
    }

    private void Watch(Clause clause)
    {
        watchers[clause.Literals[0]].Add(clause);
        watchers[clause.Literals[1]].Add(clause);
    }

    /// <summary>Assigns all that follows. Returns a clause that has become false, if one has.</summary>
    private Clause? Propagate()
    {
        for (; propagated < trail.Count; propagated++)
        {
            budget.PollAt(work++);
            int falsified = Not(trail[propagated]);
            List<Clause> watching = watchers[falsified];
            for (int i = watching.Count - 1; i >= 0; i--)
            {
                Clause clause = watching[i];
                if (clause.IsForgotten || MovesWatch(clause, falsified))
                {
                    watching[i] = watching[^1];
                    watching.RemoveAt(watching.Count - 1);
                }
                else if (ValueOf(clause.Literals[0]) is not bool first)
                {
                    Assign(clause.Literals[0], clause);
                }
                else if (!first)
                {
                    return clause;
                }
            }
        }

        return null;
    }

    /// <summary>Puts the false literal second, and replaces it by one that is not false, if the clause needs and has one.</summary>
    private bool MovesWatch(Clause clause, int falsified)
    {
        int[] literals = clause.Literals;
        (literals[0], literals[1]) = (literals[0] == falsified ? literals[1] : literals[0], falsified);
        for (int i = ValueOf(literals[0]) == true ? literals.Length : 2; i < literals.Length; i++)
        {
            if (ValueOf(literals[i]) != false)
            {
                (literals[1], literals[i]) = (literals[i], falsified);
                watchers[literals[1]].Add(clause);
                return true;
            }
        }

        return false;
    }

    /// <summary>Resolves the conflict until one literal of the last level is left, and goes back to where that one follows.</summary>
    private void Learn(Clause conflict)
    {
        List<int> earlier = [];
        int place = trail.Count, open = 0;
        Clause? clause = conflict;
        do
        {
            foreach (int literal in clause!.Literals.AsSpan(clause == conflict ? 0 : 1))
            {
                ref Variable variable = ref variables[literal >> 1];
                if (!variable.IsSeen && variable.Level > 0)
                {
                    (variable.IsSeen, variable.Activity) = (true, variable.Activity + bump);
                    open += variable.Level == levelStarts.Count ? 1 : 0;
                    earlier.AddRange(variable.Level == levelStarts.Count ? [] : [literal]);
                }
            }

            place = trail.FindLastIndex(place - 1, literal => variables[literal >> 1].IsSeen);
            (variables[trail[place] >> 1].IsSeen, clause) = (false, variables[trail[place] >> 1].Reason);
        }
        while (--open > 0);

        var lesson = new Clause([Not(trail[place]), .. earlier.OrderByDescending(literal => variables[literal >> 1].Level)]);
        earlier.ForEach(literal => variables[literal >> 1].IsSeen = false);
        Backtrack(earlier.Count == 0 ? 0 : variables[lesson.Literals[1] >> 1].Level);
        Assign(lesson.Literals[0], lesson);
        if (earlier.Count > 0)
        {
            Watch(lesson);
            learnt.AddRange(lesson.Literals.Length > ShortClause ? [lesson] : []);
        }

        if ((bump /= Decay) > LargestActivity)
        {
            Rescale();
        }
    }

    private void Rescale()
    {
        bump /= LargestActivity;
        undecided.Clear();
        for (int number = 0; number < variables.Count; number++)
        {
            (variables[number].Activity, variables[number].QueuedAt) = (variables[number].Activity / LargestActivity, -1);
            Enqueue(number);
        }
    }

    private void Backtrack(int level)
    {
        if (level == levelStarts.Count)
        {
            return;
        }

        propagated = levelStarts[level];
        for (int i = propagated; i < trail.Count; i++)
        {
            variables[trail[i] >> 1].IsAssigned = false;
            Enqueue(trail[i] >> 1);
        }

        trail.RemoveRange(propagated, trail.Count - propagated);
        levelStarts.RemoveRange(level, levelStarts.Count - level);
    }

    /// <summary>Drops the longer half of the learnt clauses once there are many.</summary>
    private void Forget()
    {
        if (learnt.Count > mostLearnt)
        {
            learnt.Sort((one, other) => one.Literals.Length - other.Literals.Length);
            learnt[(learnt.Count / 2)..].ForEach(clause => clause.IsForgotten = true);
            learnt.RemoveAll(clause => clause.IsForgotten);
            mostLearnt += mostLearnt / 10;
        }
    }

    private struct Variable
    {
        public Clause? Reason;
        public double Activity;

        /// <summary>The activity of its one valid entry in the queue; negative if it has none.</summary>
        public double QueuedAt;

        public int Level;

        /// <summary>Kept when it is unassigned, as the value to try first.</summary>
        public bool Value;

        public bool IsAssigned;
        public bool IsSeen;
    }

    /// <summary>The first two literals are watched. As a reason, it implies its first.</summary>
    private sealed class Clause(int[] literals)
    {
        public int[] Literals => literals;

        public bool IsForgotten { get; set; }
    }
}
