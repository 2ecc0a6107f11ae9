namespace ExplicitCheck.Models;

/// <summary>An event with a value for each of its choices.</summary>
internal sealed record Step(Event Event, ValueList<long> Choices)
{
    /// <summary>What runs and exports call it: the event's label, with the choices and the agents' own names for the move.</summary>
    public string Label => Details.ToArray() is [_, ..] details ? $"{Event.Label} ({string.Join(", ", details)})" : Event.Label;

    private IEnumerable<string> Details => Event.Choices.Select(choice => $"{choice.Name} = {choice.Domain.Format(Choices[choice.Index])}")
        .Concat(Event.Clauses.Where(clause => clause.Agent is not null && clause.LocalLabel is not null && clause.LocalLabel != Event.Label)
            .Select(clause => $"{clause.Agent}: {clause.LocalLabel}"));
}

/// <summary>
/// The meaning of a model, written plainly: the slow twin of the engines, and the judge of their evidence.
/// A state is an array with the value of each variable. Faults are thrown as <see cref="FaultException"/>.
/// </summary>
internal static class Interpreter
{
    public static bool Holds(Expression condition, long[] state, IReadOnlyList<long>? choices = null) => Evaluate(condition, state, choices) != 0;

    public static long Evaluate(Expression expression, long[] state, IReadOnlyList<long>? choices = null)
    {
        switch (expression)
        {
            case Constant constant:
                return constant.Value;
            case Read or Element or Faulty:
                return state[Resolve(expression, state, choices).Index];
            case Chosen chosen:
                return choices![chosen.Choice.Index];
            case Not not:
                return Holds(not.Operand, state, choices) ? 0 : 1;
            case All all:
                return Finds(all.Operands, false, state, choices) ? 0 : 1;
            case Any any:
                return Finds(any.Operands, true, state, choices) ? 1 : 0;
            case Conditional choice:
                return Evaluate(Holds(choice.Condition, state, choices) ? choice.Then : choice.Else, state, choices);
            case Sum sum:
                long total = 0;
                foreach (Expression term in sum.Operands)
                {
                    total = Arithmetic.TryAdd(total, Evaluate(term, state, choices), out long next) ? next : throw Overflow(sum);
                }

                return total;
            case Binary binary:
                long left = Evaluate(binary.Left, state, choices), right = Evaluate(binary.Right, state, choices);
                return Arithmetic.TryApply(binary.Operator, left, right, out long result) ? result
                    : throw (right == 0 ? new FaultException(binary.Position, "division by zero") : Overflow(binary));
            default:
                throw InternalErrorException.Unhandled(expression);
        }
    }

    /// <summary>The enabled steps and where they lead, in the order of the events. A deadlock has none.</summary>
    public static IEnumerable<(Step Step, long[] Target)> Successors(Model model, long[] state)
    {
        Watch(model, state);
        return model.Events.SelectMany(@event => EnabledSteps(@event, state)).Select(step => (step, Fire(step, state)));
    }

    /// <summary>Meets any fault of <see cref="Model.Watched"/>.</summary>
    public static void Watch(Model model, long[] state)
    {
        foreach (Expression watched in model.Watched)
        {
            try
            {
                Evaluate(watched, state);
            }
            catch (FaultException fault)
            {
                fault.Observer = model.Agents.FirstOrDefault(agent => agent.Observed.Contains(watched));
                throw;
            }
        }
    }

    public static bool IsDeadlock(Model model, long[] state) => !model.Events.Any(@event => IsEnabled(@event, state));

    public static bool IsEnabled(Event @event, long[] state) =>
        @event.Choices.Count == 0 ? GuardHolds(@event, state, null) : EnabledSteps(@event, state).Any();

    public static bool IsEnabled(Step step, long[] state) => GuardHolds(step.Event, state, step.Choices);

    public static bool IsInitial(Model model, long[] state) =>
        model.Variables.All(variable => variable.Initial is long initial ? state[variable.Index] == initial : variable.Domain.Contains(state[variable.Index]))
        && !Finds(model.InitialConditions, false, state, null);

    /// <param name="goesOn">Asked before each value of a choice is tried. Once it says no, the list is cut short.</param>
    public static IEnumerable<Step> EnabledSteps(Event @event, long[] state, Func<bool>? goesOn = null) =>
        @event.Choices.Count > 0 ? Choose(@event, GuardByChoice(@event), state, new long[@event.Choices.Count], 0, goesOn)
        : GuardHolds(@event, state, null) ? [new Step(@event, [])] : [];

    /// <summary>The conjuncts of a guard, grouped by how many of the event's choices must be made before each can be tested.</summary>
    public static ILookup<int, Expression> GuardByChoice(Event @event) =>
        @event.Guard.ToLookup(conjunct => conjunct.Descendants().OfType<Chosen>().Select(chosen => chosen.Choice.Index + 1).DefaultIfEmpty().Max());

    /// <summary>The state after an enabled step.</summary>
    public static long[] Fire(Step step, long[] state)
    {
        long[] target = [.. state];
        foreach (Write write in WritesOf(step, target))
        {
            target[write.Variable.Index] = write.After;
        }

        return target;
    }

    /// <summary>Lists what an enabled step changes, in the order of the variables, at a cost that does not grow with the state.</summary>
    /// <param name="state">A clause sees its own writes in it, and they are undone afterwards. So no other thread may be reading it.</param>
    public static void FindChanges(Step step, long[] state, List<Change> changes)
    {
        changes.Clear();
        changes.AddRange(WritesOf(step, state).Where(write => write.After != write.Before).Select(write => new Change(write.Variable.Index, write.After)));
        changes.Sort();
    }

    private static Dictionary<Variable, Write>.ValueCollection WritesOf(Step step, long[] state)
    {
        Dictionary<Variable, Write> writes = [];
        foreach (Clause clause in step.Event.Clauses)
        {
            try
            {
                Execute(clause.Body, clause, state);
            }
            catch (FaultException fault)
            {
                fault.Event = step.Event;
                throw;
            }
            finally
            {
                foreach (Write write in writes.Values)
                {
                    state[write.Variable.Index] = write.Before;
                }
            }
        }

        return writes.Values;

        void Execute(IEnumerable<Statement> body, Clause clause, long[] view)
        {
            foreach (Statement statement in body)
            {
                switch (statement)
                {
                    case Branch branch:
                        Execute(Holds(branch.Condition, view, step.Choices) ? branch.Then : branch.Else, clause, view);
                        break;
                    case ChannelStatement channelStep:
                        Execute(channelStep.Expansion, clause, view);
                        break;
                    case Assign assign:
                        Variable variable = Resolve(assign.Target, view, step.Choices);
                        long value = Checked(assign, variable, Evaluate(assign.Value, view, step.Choices));
                        Write first = writes.GetValueOrDefault(variable) ?? new Write(variable, clause, view[variable.Index], value);
                        if (!ReferenceEquals(first.Writer, clause))
                        {
                            string name = variable.Collection?.Name ?? variable.Name;
                            throw new FaultException(assign.Position, $"{first.Writer.Agent} and {clause.Agent} both write {name} in one step");
                        }

                        writes[variable] = first with { After = value };
                        if (!clause.IsSimultaneous)
                        {
                            view[variable.Index] = value;
                        }

                        break;
                    default:
                        throw InternalErrorException.Unhandled(statement);
                }
            }
        }
    }

    private static long Checked(Assign assign, Variable variable, long value) =>
        variable.Domain.Contains(value) ? value
        : throw new FaultException(assign.Position, $"the value {value} is outside the type {variable.Domain} of {variable}") { Overflowing = variable };

    private static IEnumerable<Step> Choose(Event @event, ILookup<int, Expression> guard, long[] state, long[] choices, int made, Func<bool>? goesOn)
    {
        if (!guard[made].All(conjunct => Holds(conjunct, state, choices)))
        {
            yield break;
        }

        if (made == choices.Length)
        {
            yield return new Step(@event, [.. choices]);
            yield break;
        }

        Domain domain = @event.Choices[made].Domain;
        for (choices[made] = domain.Low; choices[made] <= domain.High && goesOn?.Invoke() != false; choices[made]++)
        {
            foreach (Step step in Choose(@event, guard, state, choices, made + 1, goesOn))
            {
                yield return step;
            }
        }
    }

    private static bool GuardHolds(Event @event, long[] state, IReadOnlyList<long>? choices)
    {
        try
        {
            return !Finds(@event.Guard, false, state, choices);
        }
        catch (FaultException fault)
        {
            fault.Event = @event;
            throw;
        }
    }

    private static bool Finds(ValueList<Expression> operands, bool value, long[] state, IReadOnlyList<long>? choices)
    {
        foreach (Expression operand in operands)
        {
            if (Holds(operand, state, choices) == value)
            {
                return true;
            }
        }

        return false;
    }

    private static Variable Resolve(Expression place, long[] state, IReadOnlyList<long>? choices)
    {
        if (place is not Element element)
        {
            return place is Read read ? read.Variable : throw new FaultException(place.Position, ((Faulty)place).Cause);
        }

        long offset = 0;
        for (int i = 0; i < element.Indices.Count; i++)
        {
            long index = Evaluate(element.Indices[i], state, choices);
            Interval dimension = element.Array.Dimensions[i];
            offset = dimension.Contains(index)
                ? (offset * dimension.Size) + (index - dimension.Low)
                : throw new FaultException(element.Position, $"the index {index} is outside the range {dimension} of {element.Array.Name}");
        }

        return element.Array.Cells[(int)offset];
    }

    private static FaultException Overflow(Expression expression) => new(expression.Position, "the result does not fit in 64 bits");

    private sealed record Write(Variable Variable, Clause Writer, long Before, long After);
}
