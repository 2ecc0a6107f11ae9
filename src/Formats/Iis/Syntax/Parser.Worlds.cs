namespace ExplicitCheck.Formats.Iis;

// Worlds and attitudes. All their keywords are contextual.
internal sealed partial class Parser
{
    private WorldsSyntax Worlds()
    {
        Token keyword = Advance();
        List<(Token Name, ExpressionSyntax[] Binders)> names = [];
        do
        {
            Problems.Require(names.Count + 1, InputLimits.Agents, "worlds", Current.Span.Position);
            names.Add((ExpectName(), Bracketed(Binder)));
        }
        while (Accept(","));
        List<DeclarationSyntax> members = Members(WorldMember);
        return new WorldsSyntax(names.ConvertAll(world => new AgentSyntax(keyword, world.Name, world.Binders, members) { Span = From(keyword) }));
    }

    private DeclarationSyntax WorldMember() => Current.Word switch
    {
        "var" => Variable(),
        "label" => new LabelSyntax(NameAfterKeyword(), After("=", Condition)),
        "move" => Action(isSync: true),
        _ => throw UnexpectedMember("var", "label", "move"),
    };

    private DeclarationSyntax AttitudeMember() => Current.Word switch
    {
        "var" => Variable(),
        "sees" => Sees(),
        "move" => Action(isSync: true),
        _ => throw UnexpectedMember("var", "sees", "move"),
    };

    private SeesSyntax Sees()
    {
        Advance();
        return new SeesSyntax(Bracketed(Binder), At("*") ? [new WordSyntax(Advance())] : List(Path), Guard());
    }

    private ActualSyntax Actual()
    {
        Advance();
        return new ActualSyntax(Condition());
    }
}
