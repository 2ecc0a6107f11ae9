namespace ExplicitCheck.Cli.Lsp;

/// <summary>The keywords of each language, with what a hover says of them.</summary>
internal static class Glossary
{
    private const string Shared = """
        A: On every run from here.
        E: On some run from here.
        X: In the next state.
        F: Now or at some later time.
        G: Now and for ever.
        U: `p U q` says that q comes to hold, and p holds until then.
        AX: In every next state.
        EX: In some next state.
        AF: On every run, at some time.
        EF: On some run, at some time.
        AG: In every state that can be reached from here.
        EG: On some run, for ever.
        K: `K(a, f)` says that f holds in every reachable state that looks the same to agent a.
        DK: Distributed knowledge: what a group would know if it pooled what its members see.
        if
        true
        false

        """;

    public static IReadOnlyDictionary<string, string> Iis { get; } = Entries(Shared + """
        import: Brings in the declarations of another file, whose path is relative to this one.
        const: A constant, which `-D NAME=VALUE` overrides; with indices, a table.
        type: A name for a range, a type of sets, or an enumeration, whose literals may have fields.
        set: `set of T` is the type of all sets of values of T.
        symmetry: Claims that the values of these types, or these variables, can be permuted.
        var: A variable. Without an initial value, every value starts a run.
        channel: A bounded queue, written by `send` and read by `receive`.
        unordered: A receive takes any message of this channel, and not only the oldest.
        lossy: Each send to this channel may lose its message at once.
        into: `receive from c into x: condition` names the message, and takes only one that meets the condition.
        def: A macro for an expression or a formula.
        block: A macro for statements. An argument may be a place.
        let: Names the value that an expression has now, to the end of the block.
        choose: `choose x in domain: condition` goes on with any such value, each in an event of its own.
        assert: A model fault if a reachable step finds the condition false.
        is: `v is vote` says that v has the literal vote, whatever its fields.
        size: The number of members of a set.
        min: The least of two integers, or with `min(x in domain: e)` of all e.
        max: The greatest of two integers, or with `max(x in domain: e)` of all e.
        fired: The last step was this action.
        enabled: This action can fire now.
        once: At some time up to now.
        historically: At every time up to now.
        since: `since(f, g)` says that g held at some time up to now, and f ever after that.
        previously: Before the last step; false at the start.
        init: A condition on the initial states.
        final: The deadlocks that are intended.
        fairness: Restricts the runs that count.
        weak: Each of these agents that stays enabled moves in the end.
        strong: Each of these agents that is enabled infinitely often moves infinitely often.
        spec: A formula that must hold in every initial state.
        agent: A process, which knows only its own variables and what it observes.
        observes: Adds variables, or the values of expressions, to what this agent sees, and so to what it knows.
        action: A step of this agent alone.
        sync: A step that every agent with this label takes together.
        when: The step is enabled only where this condition holds.
        deadlock: True in a state where no step is enabled.
        forall: `forall(i in domain: f)` says that f holds for every i.
        exists: `exists(i in domain: f)` says that f holds for some i.
        count: `count(i in domain: c)` is the number of i for which c holds.
        sum: `sum(i in domain: e)` adds up e over all i.
        mu: The least fixpoint.
        nu: The greatest fixpoint.
        EK: Every member of the group knows.
        CK: Common knowledge: all know, all know that all know, and so on.
        R: `p R q` says that q holds up to and including the first state with p, or for ever.
        W: `p W q` says that p holds until q does, or for ever.
        world: Declares worlds; in a condition or a formula, it names the world at hand.
        actual: The world in which specs are read.
        belief: Says which worlds `BEL` ranges over.
        desire: Says which worlds `DES` ranges over.
        intention: Says which worlds `INT` ranges over.
        move: The step of a world or an attitude in one direction.
        label: A proposition of this world.
        sees: The worlds that are seen while a condition holds.
        BEL: In every world that is believed possible.
        DES: In every world that is desired.
        INT: In every world that is intended.
        in
        else
        for
        bool
        of
        capacity
        send
        to
        receive
        from
        head
        length
        """);

    public static IReadOnlyDictionary<string, string> Ispl { get; } = Entries(Shared + """
        Semantics: `MultiAssignment`, the default, or `SingleAssignment`.
        MultiAssignment: In each step, one enabled evolution line of each agent fires.
        SingleAssignment: In each step, one enabled evolution line for each variable fires.
        Obsvars: The environment's variables that every agent sees.
        Lobsvars: The environment's further variables that this agent sees.
        RedStates: The local states in which this agent does not behave as it should.
        GreenStates: The local states that are not red.
        Action: The action that an agent takes in this step.
        Protocol: The actions that are allowed: those of every line that holds.
        Other: Counts only where no other protocol line holds.
        Evolution: How variables change. Where no line is enabled, they stay as they are.
        Evaluation: Names the propositions that formulas use.
        InitStates: Every valuation that meets this condition is an initial state.
        Fairness: Each formula here holds infinitely often on a fair run.
        LTL: Starts a formula about all infinite runs.
        CTL*: Starts a formula that mixes path quantifiers and temporal operators freely.
        GK: Every member of the group knows.
        GCK: Common knowledge: all know, all know that all know, and so on.
        O: `O(a, f)` says that f holds in every reachable state that is green for agent a.
        Agent
        Environment
        Vars
        Actions
        Groups
        Formulae
        end
        boolean
        and
        or
        """);

    private static Dictionary<string, string> Entries(string lines) =>
        lines.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(": ", 2))
            .ToDictionary(parts => parts[0], parts => parts.ElementAtOrDefault(1) ?? "");
}
