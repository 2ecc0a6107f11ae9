namespace ExplicitCheck.Formats.Iis;

/// <summary>Reads the <c>sees</c> lines of an attitude.</summary>
internal static class Outlooks
{
    /// <summary>Worlds that see alike share an outlook, since each outlook costs a copy of the formula under BEL, DES or INT.</summary>
    public static List<Outlook> Of(FileElaborator elaborator, AgentInstance attitude, WorldSystem worlds)
    {
        List<Expression> seen = worlds.All.ConvertAll(world => SeenFrom(world.Instance, elaborator, attitude, worlds));
        return [.. Enumerable.Range(0, seen.Count).GroupBy(world => seen[world]).Select(alike => new Outlook(worlds.IsAmong([.. alike]), alike.Key))];
    }

    private static Expression SeenFrom(AgentInstance viewer, FileElaborator elaborator, AgentInstance attitude, WorldSystem worlds)
    {
        List<Expression> cases = [];
        elaborator.World = viewer;
        elaborator.Spend(attitude.Syntax.Members.Count, attitude.Syntax.Name.Span);
        foreach (SeesSyntax sees in attitude.Syntax.Members.OfType<SeesSyntax>())
        {
            elaborator.Unroll(sees.Binders, attitude.Scope, (scope, values) =>
            {
                Expression guard = sees.Guard is null ? Expressions.True : elaborator.Condition(sees.Guard, scope);
                elaborator.IsDead |= guard is Constant { Value: 0 };
                int[] targets = [.. sees.Worlds.SelectMany(syntax => Named(syntax, scope, elaborator, worlds)).Distinct().Order()];
                cases.Add(elaborator.IsDead ? Expressions.False : Expressions.All(guard, worlds.IsAmong(targets)));
                elaborator.IsDead = !Elaborator.IsReal(values);
            });
        }

        elaborator.World = null;
        return Expressions.Any(cases);
    }

    private static IEnumerable<int> Named(ExpressionSyntax syntax, Scope scope, FileElaborator elaborator, WorldSystem worlds)
    {
        Domain type = worlds.Current!.Domain;
        if (syntax is WordSyntax)
        {
            elaborator.Spend(worlds.All.Count, syntax.Span);
            return Enumerable.Range(0, worlds.All.Count);
        }

        if (elaborator.PathOf(syntax, scope) is [{ IsPattern: true } name] && elaborator.Lookup(name) is WorldSymbol { Worlds: { } family })
        {
            List<AgentInstance>? picked = elaborator.HasIndices(name, family.Syntax.Binders.Count) ? elaborator.Pick(family.Instances, name, "world") : null;
            return (picked ?? []).Select(world => elaborator.NumberOf(world.Name, type));
        }

        return elaborator.Constant(syntax, scope, type, "a world that is seen") is long one ? [(int)one] : [];
    }
}
