namespace ExplicitCheck.Tests.Por;

/// <summary>Known ways in which reductions go wrong. The checker avoids each, and the audit catches a reduction that does not.</summary>
public class PitfallTests
{
    [Theory]
    [InlineData("idle_for_ever", "staysDark", Verdict.Fails, "idle", "C2")]
    [InlineData("idle_for_ever", "lights", Verdict.Fails, "light", "C3")]
    [InlineData("safety_proviso", "answered", Verdict.Fails, "idle accept", "C2")]
    [InlineData("visible_order", "leftFirst", Verdict.Fails, "Left", "C3")]
    [InlineData("next_operator", "mayLightNext", Verdict.Holds, "step", "none")]
    [InlineData("knower_moves", "knowsAtStart", Verdict.Fails, "step", "CJ")]
    [InlineData("branching_choice", "openWhenLit", Verdict.Holds, "goLeft goRight", "C4")]
    [InlineData("quiet_cycle", "lights", Verdict.Holds, "there", null)]
    [InlineData("product_automaton", "neverSettles", Verdict.Fails, "idle", "C2")]
    [InlineData("inconsistent_labelling", "once", Verdict.Fails, "a key", "C1")]
    public void A_pitfall_is_avoided_and_caught(string name, string spec, Verdict verdict, string firstSet, string? condition)
    {
        LoadedModel model = Cases.Small(name, spec);

        Assert.All(Cases.Reductions, reduction => Assert.Equal(verdict, model.Check(reduction, audit: true).Verdict));
        Assert.Equal(condition, ReductionAudit.Run(model, AtFirst(firstSet))?.Condition);
    }

    [Fact]
    public void A_breach_gives_the_state_and_the_offending_run()
    {
        AuditBreach breach = ReductionAudit.Run(Cases.Small("disabled_rival", "neverMeet"), AtFirst("skip"))!;

        Assert.Equal(["prepare", "meet"], breach.OffendingRun.Steps.Select(step => step.Action));
        Assert.Equal(
            """
            C1 is broken: the set {Left.skip} leaves out meet, which can fire first and disables Left.skip
              state: Left.at = 0, Right.at = 0
              reached by: no step
              offending run: prepare (Right), meet (Left, Right)
            """,
            breach.ToString());
    }

    [Fact]
    public void A_sound_reduction_of_a_user_passes() => Assert.Null(ReductionAudit.Run(
        Cases.Example("tgc", 4, "alone"),
        state => state.Enabled.FirstOrDefault(step => step.Action == "back" && step.Agents[0] != "Train[1]") is AuditedEvent back ? [back] : state.Enabled));

    [Fact]
    public void A_reduction_may_go_by_the_values_of_the_state() => Assert.Equal(
        "C0",
        ReductionAudit.Run(Cases.Small("idle_for_ever", "lights"), state => state.Values["Lamp.on"] == "true" ? [] : state.Enabled)?.Condition);

    [Fact]
    public void Choosing_a_disabled_event_is_refused() =>
        Assert.Throws<ArgumentException>(() => ReductionAudit.Run(Cases.Small("ignoring", "neverDone"), _ => [new AuditedEvent(7, "other", [])]));

    [Fact]
    public void An_audit_that_is_cut_short_gives_no_answer() => Assert.Throws<OperationCanceledException>(() =>
        ReductionAudit.Run(Cases.Example("tgc", 10, "alone"), state => state.Enabled, cancellation: new CancellationToken(canceled: true)));

    /// <summary>Fires the named actions or agents in the initial state, and everything elsewhere.</summary>
    private static Func<AuditedState, IEnumerable<AuditedEvent>> AtFirst(string names)
    {
        int calls = 0;
        return state => calls++ > 0 ? state.Enabled : state.Enabled.Where(step => names.Split(' ').Intersect([step.Action, .. step.Agents]).Any());
    }
}
