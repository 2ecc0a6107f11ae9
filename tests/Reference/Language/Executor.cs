namespace ExplicitCheck.Tests.Reference;

/// <summary>One participant's way through its block so far: its own copy of the state, and the places that it wrote.</summary>
internal sealed record Course(Datum[] Before, Datum[] State, int[] Written)
{
    public Course Storing(int place, Datum value)
    {
        Datum[] next = [.. State];
        next[place] = value;
        return new Course(Before, next, [.. Written, place]);
    }
}

/// <summary>The ways in which a course goes on: none if it is blocked, and several after a choice.</summary>
internal delegate IEnumerable<Course> Effect(Course course);

/// <summary>Gives statements their meaning.</summary>
internal sealed class Executor(Evaluator evaluator)
{
    public Effect Execute(Tree statement, Scope scope)
    {
        (statement, scope) = evaluator.Expand(statement, scope);
        switch (statement.Kind)
        {
            case "=" or "+=" or "-=":
                Value value = evaluator.Compile(statement[1], scope);
                value = statement.Kind == "=" ? value : Evaluator.Operation(statement.Kind[..1], evaluator.Compile(statement[0], scope), value);
                return Store(statement[0], scope, value);
            case "assert":
                Value claim = evaluator.Compile(statement[0], scope);
                return course => claim(course.State).IsTrue ? [course] : throw new UndefinedException("a false assertion");
            case "send":
                return Send(statement, scope);
            case "if":
                Value condition = evaluator.Compile(statement[0], scope);
                Effect then = Execute(statement[1], scope), otherwise = Execute(statement[2], scope);
                return course => (condition(course.State).IsTrue ? then : otherwise)(course);
            case "for":
                Func<Datum[], Datum[]> domain = evaluator.Domain(statement[0][0], scope);
                Func<Datum, Effect> body = Evaluator.Bind(statement[0].Name, scope, inner => Execute(statement[1], inner));
                return course => domain(course.State).Aggregate<Datum, IEnumerable<Course>>([course], (courses, item) => courses.SelectMany(body(item).Invoke));
            default:
                return statement.Kind is "block" or "list" ? Rest([.. statement.Children], scope) : throw new MalformedException("no statement");
        }
    }

    /// <summary>What the sends and receives of a block wait for, as far as that is known before it runs. It is asked before the guard.</summary>
    public IEnumerable<Value> Awaited(Tree block, Scope scope)
    {
        (block, scope) = evaluator.Expand(block, scope);
        HashSet<string> later = [];
        foreach (Tree statement in block.Children)
        {
            bool IsEarly(Tree part) => !part.Descendants.Any(name => name.Kind == "name" && later.Contains(name.Name));
            if (statement.Kind == "call" && IsEarly(statement))
            {
                foreach (Value inner in Awaited(statement, scope))
                {
                    yield return inner;
                }
            }
            else if (statement.Kind == "send" && IsEarly(statement[1]))
            {
                (Storage channel, Func<Datum[], int> place) = evaluator.Locate(statement[1], scope);
                yield return state => state[place(state)].Parts.Length < channel.Capacity;
            }
            else if (statement.Kind == "receive" && IsEarly(statement))
            {
                Func<Course, IEnumerable<(Datum, Course)>> receive = Receive(statement, scope);
                yield return state => receive(new Course(state, state, [])).Any();
            }

            later.Add(statement.Kind is "let" or "choose" or "receive" ? statement.Name : "");
        }
    }

    /// <summary>Storing into a field stores the whole value anew.</summary>
    private Effect Store(Tree target, Scope scope, Value value)
    {
        (target, scope) = evaluator.Expand(target, scope);
        if (evaluator.IsField(target, scope))
        {
            Value whole = evaluator.Compile(target[0], scope);
            return Store(target[0], scope, state =>
            {
                Datum[] fields = [.. whole(state).Parts];
                fields[evaluator.PlaceOfField(whole(state), target[1].Name)] = value(state);
                return whole(state) with { Parts = fields };
            });
        }

        (Storage storage, Func<Datum[], int> place) = evaluator.Locate(target, scope);
        return course => [course.Storing(place(course.State), storage.Type.Checked(value(course.State)))];
    }

    /// <summary>A statement that names a value holds the rest of its block.</summary>
    private Effect Rest(Tree[] statements, Scope scope)
    {
        if (statements is not [Tree first, .. Tree[] others])
        {
            return course => [course];
        }

        if (first.Kind is not ("let" or "choose" or "receive"))
        {
            Effect head = Execute(first, scope), tail = Rest(others, scope);
            return course => head(course).SelectMany(tail.Invoke);
        }

        Func<Course, IEnumerable<(Datum Value, Course Course)>> ways = first.Kind == "receive" ? Receive(first, scope) : Choose(first, scope);
        Func<Datum, Effect> rest = Evaluator.Bind(first.Name, scope, inner => Rest(others, inner));
        return course => ways(course).SelectMany(way => rest(way.Value)(way.Course));
    }

    private Func<Course, IEnumerable<(Datum, Course)>> Choose(Tree statement, Scope scope)
    {
        if (statement.Kind == "let")
        {
            Value value = evaluator.Compile(statement[0], scope);
            return course => [(value(course.State), course)];
        }

        Func<Datum[], Datum[]> domain = evaluator.Domain(statement[0][0], scope);
        Func<Datum, Value> suits = Condition(statement.Name, statement[1], scope);
        return course => domain(course.State).Where(value => suits(value)(course.State).IsTrue).Select(value => (value, course));
    }

    private Func<Datum, Value> Condition(string name, Tree optional, Scope scope) =>
        Evaluator.Bind<Value>(name, scope, inner => optional.Children is [Tree condition] ? evaluator.Compile(condition, inner) : _ => true);

    private Effect Send(Tree statement, Scope scope)
    {
        (Storage channel, Func<Datum[], int> place) = evaluator.Locate(statement[1], scope);
        Value message = evaluator.Compile(statement[0], scope);
        return course =>
        {
            int cell = place(course.State);
            if (course.State[cell].Parts.Length == channel.Capacity)
            {
                return [];
            }

            Datum[] messages = [.. course.State[cell].Parts, channel.Type.Checked(message(course.State))];
            Course sent = course.Storing(cell, Datum.Sequence(channel.IsUnordered ? messages.Order() : messages));
            return channel.IsLossy ? [sent, course] : [sent];
        };
    }

    private Func<Course, IEnumerable<(Datum, Course)>> Receive(Tree statement, Scope scope)
    {
        (Storage channel, Func<Datum[], int> place) = evaluator.Locate(statement[1], scope);
        Value? wanted = statement[0].Kind == "list" ? null : evaluator.Compile(statement[0], scope);
        Func<Datum, Value> suits = Condition(statement.Name, statement[2], scope);
        return course =>
        {
            int cell = place(course.State);
            Datum[] messages = course.State[cell].Parts;
            return
                from message in channel.IsUnordered ? messages.Distinct() : messages.Take(1)
                where (wanted is null || wanted(course.State) == message) && suits(message)(course.Before).IsTrue
                select (message, course.Storing(cell, Datum.Sequence(messages.Where((_, i) => i != Array.IndexOf(messages, message)))));
        };
    }
}
