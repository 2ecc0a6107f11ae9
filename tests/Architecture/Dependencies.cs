using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Architecture;

/// <param name="Folder">The first folder below the project's own; empty for a file at its top.</param>
internal sealed record Declared(string Project, string Folder, string Name, bool IsPublic);

/// <summary>Which of the product's types use which, from signatures and compiled code. A nested type counts as the one around it.</summary>
internal static partial class Dependencies
{
    private const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    public static IReadOnlyList<string> Projects { get; } =
        [.. Directory.GetFiles(Path.Combine(Paths.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .Select(file => Path.GetFileNameWithoutExtension(file))];

    public static IReadOnlyList<(Declared User, Declared Used)> All { get; } = Find();

    private static (Declared, Declared)[] Find()
    {
        Dictionary<Type, Declared> declared = Projects.SelectMany(TypesOf).ToDictionary();
        return
        [
            .. declared.SelectMany(user => UsedBy(user.Key).SelectMany(Parts).Where(declared.ContainsKey).Select(used => (user.Value, declared[used])))
            .Distinct(),
        ];
    }

    private static IEnumerable<(Type, Declared)> TypesOf(string project)
    {
        string root = Path.Combine(Paths.Root, "src", project);
        ILookup<string, string> folders = (
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            let path = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)
            where path[0] is not ("bin" or "obj")
            let text = File.ReadAllText(file)
            let space = Namespace().Match(text).Groups[1].Value
            from match in Declaration().Matches(text)
            select KeyValuePair.Create($"{space}.{match.Groups[1].Value}", path.Length > 1 ? path[0] : "")).ToLookup(type => type.Key, type => type.Value);
        return
            from type in Assembly.Load(project == "Cli" ? "excheck" : $"ExplicitCheck.{project}").GetTypes()
            from folder in folders[type.FullName!.Split('`')[0]].Take(type.IsNested ? 0 : 1)
            select (type, new Declared(project, folder, type.Name, type.IsPublic));
    }

    private static IEnumerable<Type?> UsedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Own).Select(field => field.FieldType),
        .. type.GetMembers(Own).OfType<MethodBase>().SelectMany(method => NamedIn(method).Append(method)).SelectMany(Mentioned),
        .. type.GetNestedTypes(Own).SelectMany(UsedBy),
    ];

    private static IEnumerable<Type?> Mentioned(MemberInfo member) => member switch
    {
        Type type => [type],
        MethodInfo method =>
            [method.DeclaringType, method.ReturnType, .. method.GetGenericArguments(), .. method.GetParameters().Select(one => one.ParameterType)],
        _ => [member.DeclaringType],
    };

    private static IEnumerable<Type> Parts(Type? type) => type switch
    {
        null or { IsGenericParameter: true } => [],
        { HasElementType: true } => Parts(type.GetElementType()),
        { IsConstructedGenericType: true } => type.GenericTypeArguments.Append(type.GetGenericTypeDefinition()).SelectMany(Parts),
        _ => type.IsNested ? Parts(type.DeclaringType) : [type],
    };

    /// <summary>The types, fields and methods in a method's instructions.</summary>
    private static IEnumerable<MemberInfo> NamedIn(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            OperandType operand = Operands[code[at] == 0xFE ? (short)((code[at++] << 8) | code[at++]) : code[at++]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                Type[]? arguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
                yield return method.Module.ResolveMember(BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), arguments)!;
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*?(?:class|struct|interface|enum|record(?: struct)?|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
