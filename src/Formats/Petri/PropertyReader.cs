using System.Globalization;

namespace ExplicitCheck.Formats;

/// <summary>Reads the property XML of the Model Checking Contest against a net.</summary>
internal sealed class PropertyReader(NetNames net)
{
    private static readonly Dictionary<string, BinaryOperator> Comparisons = new()
    {
        ["integer-le"] = BinaryOperator.LessOrEqual,
        ["integer-lt"] = BinaryOperator.Less,
        ["integer-ge"] = BinaryOperator.GreaterOrEqual,
        ["integer-gt"] = BinaryOperator.Greater,
        ["integer-eq"] = BinaryOperator.Equal,
        ["integer-ne"] = BinaryOperator.NotEqual,
    };

    public ValueList<Spec> Read(SourceText source)
    {
        XmlTree root = XmlTree.Read(source, "description", "tags");
        if (root.Name != "property-set" || root.Children.Count == 0)
        {
            throw root.Error(root.Name == "property-set"
                ? "<property-set> holds no <property>"
                : $"a file of properties starts with <property-set>, not <{root.Name}>");
        }

        HashSet<string> names = [];
        return [.. root.Children.Select(property => ReadProperty(property, names))];
    }

    private static XmlTree Only(XmlTree element) => Operands(element, 1)[0];

    private static List<XmlTree> Operands(XmlTree element, int count) =>
        element.Children.Count == count ? element.Children
            : throw element.Error($"<{element.Name}> needs {count} operand{(count == 1 ? "" : "s")}, not {element.Children.Count}");

    private static XmlTree Part(XmlTree element, string name) => element.Child(name) ?? throw element.Error($"<{element.Name}> needs a <{name}>");

    private static List<XmlTree> Some(XmlTree element) => element.Children.Count > 0 ? element.Children : throw element.Error($"<{element.Name}> is empty");

    /// <summary>Conditions on one marking become one atom, which keeps automata small and lets a reduction see when it changes.</summary>
    private static Formula Merged(Formula formula) =>
        formula.Children.All(child => child is Atom) ? new Atom(formula.AsCondition(condition => condition)!) { Text = formula.ToString() } : formula;

    private static (Expression[] Values, IEnumerable<string> Names) Named(XmlTree list, string kind, IReadOnlyDictionary<string, Expression> known) =>
    (
        [
            .. Some(list).Select(item => item.Name != kind ? throw item.Error($"<{list.Name}> holds <{kind}> elements, not <{item.Name}>")
                : known.GetValueOrDefault(item.Text)
                    ?? throw item.Error($"the net has no {kind} with the id '{item.Text}'{NearNames.Hint(item.Text, known.Keys)}")),
        ],
        list.Children.Select(item => Iis.Spellings.Quote(item.Text)));

    private Spec ReadProperty(XmlTree property, HashSet<string> names)
    {
        XmlTree id = property.Name == "property" ? Part(property, "id") : throw property.Error($"expected <property>, not <{property.Name}>");
        if (id.Text.Length == 0 || !names.Add(id.Text))
        {
            throw id.Error(id.Text.Length == 0 ? "the property's id is empty" : $"the id '{id.Text}' is used twice");
        }

        // "All paths, next" alone is both LTL and CTL, which differ if the first marking is dead. Only the id tells them apart.
        Formula formula = ReadFormula(Only(Part(property, "formula")));
        bool isLinear = id.Text.Contains("LTL", StringComparison.Ordinal) && formula.Descendants().Skip(1).All(part => part is not Quantified);
        return new Spec(id.Text, formula.ToString(), (isLinear ? formula : MaximalPaths.Rewrite(formula)).AsStateFormula(), property.Position);
    }

    private Formula ReadFormula(XmlTree element) => element.Name switch
    {
        "all-paths" => Formulas.ForAll(ReadFormula(Only(element))),
        "exists-path" => Formulas.Exists(ReadFormula(Only(element))),
        "globally" => Formulas.Always(ReadFormula(Only(element))),
        "finally" => Formulas.Eventually(ReadFormula(Only(element))),
        "next" => new Next(ReadFormula(Only(element))),
        "until" when Operands(element, 2) is not null =>
            new Until(ReadFormula(Only(Part(element, "before"))), ReadFormula(Only(Part(element, "reach")))),
        "negation" => Merged(new Negation(ReadFormula(Only(element)))),
        "conjunction" => Merged(new Conjunction([.. Some(element).Select(ReadFormula)])),
        "disjunction" => Merged(new Disjunction([.. Some(element).Select(ReadFormula)])),
        "true" => Formulas.True,
        "false" => Formulas.False,
        "deadlock" => new Deadlock(),
        "is-fireable" => ReadFireable(element),
        "place-bound" =>
            throw element.Error("<place-bound> asks for a number, not a verdict, and is not supported; check a bound with a formula such as G p <= 3"),
        _ when Comparisons.TryGetValue(element.Name, out BinaryOperator comparison) => ReadComparison(comparison, Operands(element, 2)),
        _ => throw element.Error($"<{element.Name}> is not a formula that is supported"),
    };

    private Atom ReadFireable(XmlTree element)
    {
        var (conditions, names) = Named(element, "transition", net.Transitions);
        return new Atom(Expressions.Any(conditions)) { Text = NetEncoding.EnabledName(string.Join(", ", names)) };
    }

    private Atom ReadComparison(BinaryOperator comparison, List<XmlTree> operands)
    {
        var (left, right) = (ReadNumber(operands[0]), ReadNumber(operands[1]));
        return new Atom(Expressions.Binary(comparison, left.Value, right.Value)) { Text = $"{left.Text} {ExpressionText.Symbol(comparison)} {right.Text}" };
    }

    private Number ReadNumber(XmlTree element)
    {
        switch (element.Name)
        {
            case "integer-constant":
                return long.TryParse(element.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
                    ? new Number(new Constant(value), $"{value}", IsOperand: value >= 0)
                    : throw element.Error($"'{element.Text}' is not a whole number of at most 64 bits");
            case "tokens-count":
                var (counts, names) = Named(element, "place", net.Places);
                return new Number(Expressions.Sum(counts, element.Position), string.Join(" + ", names), IsOperand: counts.Length == 1);
            case "integer-sum" or "integer-difference" or "integer-product":
                return Combine(element, [.. Some(element).Select(ReadNumber)]);
            default:
                throw element.Error($"expected a number such as <integer-constant>, <tokens-count> or <integer-sum>, not <{element.Name}>");
        }
    }

    private static Number Combine(XmlTree element, Number[] operands)
    {
        // The difference of one number is its negative, as TAPAAL has it.
        operands = element.Name == "integer-difference" && operands.Length == 1 ? [new Number(new Constant(0), "0", IsOperand: true), .. operands] : operands;
        Expression[] values = Array.ConvertAll(operands, operand => operand.Value);
        var (value, sign) = element.Name switch
        {
            "integer-sum" => (Expressions.Sum(values, element.Position), " + "),
            "integer-product" => (Product(values), " * "),
            _ => (Expressions.Binary(BinaryOperator.Subtract, values[0], Expressions.Sum(values[1..], element.Position), element.Position), " - "),
        };
        return new Number(value, string.Join(sign, operands.Select(operand => operand.IsOperand ? operand.Text : $"({operand.Text})")), IsOperand: false);

        // By halves, so that many factors make no deep tree.
        Expression Product(Expression[] factors) => factors.Length == 1 ? factors[0]
            : Expressions.Binary(BinaryOperator.Multiply, Product(factors[..(factors.Length / 2)]), Product(factors[(factors.Length / 2)..]), element.Position);
    }

    /// <param name="IsOperand">Whether its text needs no brackets beside an operator.</param>
    private sealed record Number(Expression Value, string Text, bool IsOperand);
}
