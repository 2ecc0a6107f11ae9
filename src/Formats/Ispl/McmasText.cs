using System.Text;

namespace ExplicitCheck.Formats.Ispl;

/// <summary>Writes a formula as MCMAS does, with brackets that show how it was read.</summary>
internal static class McmasText
{
    public static string Of(SpecSyntax spec)
    {
        var text = new StringBuilder();
        Write(spec.Formula, spec.Logic, text);
        return spec.Logic == Logic.Ltl ? $"(A {text})" : text.ToString();
    }

    private static void Write(FormulaSyntax formula, Logic logic, StringBuilder text)
    {
        string head = formula.Head.Text;
        string? subject = formula.Subject?.Text;
        IReadOnlyList<FormulaSyntax> operands = formula.Operands;
        var (open, between) = (head, operands.Count, subject) switch
        {
            (_, 0, _) => (subject is null ? head : $"{subject}.{head}", ""),
            ("and" or "or", _, _) => (new string('(', operands.Count - 1), head == "and" ? " && " : " || "),
            ("->", _, _) => ("(", " -> "),
            ("U", _, _) => (subject is null ? "(" : $"<{subject}>(", " U "),
            (_, 2, _) => ($"{head}(", " U "),
            (_, _, null) => ($"({head} ", ""),
            ("X" or "F" or "G", _, _) => ($"(<{subject}>{head} ", ""),
            _ => ($"{head}({subject}, ", ""),
        };
        bool hasImplicitQuantifier = logic == Logic.Ltl && subject is not null && operands.Count == 1;
        text.Append(open).Append(hasImplicitQuantifier ? "(A " : "");
        for (int i = 0; i < operands.Count; i++)
        {
            Write(operands[i], logic, text.Append(i > 0 ? between : ""));
            text.Append(i > 0 || operands.Count == 1 ? ")" : "");
        }

        text.Append(hasImplicitQuantifier ? ")" : "");
    }
}
