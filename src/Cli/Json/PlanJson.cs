using System.Text.Json;

namespace ExplicitCheck.Cli;

internal static class PlanJson
{
    public static void WritePlan(this Utf8JsonWriter json, Plan plan, IEnumerable<ITransformation> transformations)
    {
        json.WriteStartObject("plan");
        json.WriteObjects("specs", plan.Questions, question =>
        {
            json.WriteString("name", question.Spec.Name);
            json.WriteString("formula", question.Spec.Text);
            json.WriteString("logic", SpecProfile.Of(question.Spec).Logic);
            json.WriteStrings("knowers", SpecProfile.Of(question.Spec).Knowers.Select(agent => agent.Name));
            json.WriteOptional("refusal", question.Refusal?.Reason);
        });
        json.WriteStrings("transformations", transformations.Select(transformation => transformation.Description));
        json.WriteObjects("attempts", plan.Approaches, approach =>
        {
            json.WriteString("role", PlanText.RoleOf(plan, approach));
            json.WriteString("engine", Names.Of(approach.Engine));
            json.WriteString("por", Names.Of(approach.Reduction));
            json.WriteString("search", approach.Method.Name);
            json.WriteObjects("specs", approach.Assignments, assignment =>
            {
                json.WriteString("name", assignment.Spec.Name);
                json.WriteString("whyEngine", assignment.Why.Engine);
                json.WriteString("whyPor", assignment.Why.Reduction);
                json.WriteString("whySearch", assignment.Why.Search);
                json.WriteOptional("note", assignment.Note);
            });
        });
        json.WriteEndObject();
    }
}
