namespace ExplicitCheck.Cli;

/// <summary>The report of <c>check --plan</c>: the specs, and then the attempts with the reason for each choice.</summary>
internal static class PlanText
{
    public static string RoleOf(Plan plan, Approach approach) =>
        plan.Approaches.TakeWhile(earlier => !ReferenceEquals(earlier, approach)).SelectMany(earlier => earlier.Assignments).Select(served => served.Question)
            .ToHashSet().IsSupersetOf(approach.Assignments.Select(assignment => assignment.Question))
            ? approach.Share is null ? "reserve" : "rival"
            : "leader";

    public static void Write(Screen screen, Plan plan, IEnumerable<ITransformation> transformations)
    {
        foreach ((Spec spec, RunResult? refusal) in plan.Questions)
        {
            var profile = SpecProfile.Of(spec);
            string knowers = profile.Knowers.Count == 0 ? "" : $", about {string.Join(", ", profile.Knowers)}";
            Row(screen, spec.Name + ": ",
                profile.Logic + knowers + (refusal is null ? "" : $"; not for the {Names.Of(refusal.Engine)} engine: {refusal.Reason}"));
        }

        foreach (ITransformation transformation in transformations)
        {
            Row(screen, "the model: ", transformation.Description);
        }

        foreach ((int place, Approach approach) in plan.Approaches.Index())
        {
            screen.WriteLine();
            Row(screen, $"attempt {place + 1}: ", RoleOf(plan, approach));
            foreach (var alike in approach.Assignments.GroupBy(assignment => (assignment.Why, assignment.Note), assignment => assignment.Spec.Name))
            {
                (Rationale why, string? note) = alike.Key;
                Row(screen, "  for     ", string.Join(", ", alike));
                Row(screen, "  engine  ", $"{Names.Of(approach.Engine)}: {why.Engine}");
                Row(screen, "  por     ", $"{Names.Of(approach.Reduction)}: {why.Reduction}");
                Row(screen, "  search  ", $"{approach.Method.Name}: {why.Search}");
                if (note is not null)
                {
                    Row(screen, "  note    ", note);
                }
            }
        }
    }

    private static void Row(Screen screen, string label, string text) =>
        screen.WriteWrapped(new Line(label, label.StartsWith(' ') ? Palette.Faint : Palette.Strong), new Line().AddWords(text));
}
