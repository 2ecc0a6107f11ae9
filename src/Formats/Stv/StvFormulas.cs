namespace ExplicitCheck.Formats.Stv;

/// <summary>Translates the formula of a file.</summary>
internal sealed class StvFormulas(IReadOnlyList<StvAgent> agents)
{
    /// <summary>The most combinations of truth values that an entropy operator may have to tell apart.</summary>
    public const int EntropyOutcomes = 32;

    private const int EntropyValuations = 100_000;

    public Spec Translate(FormulaSyntax syntax)
    {
        ValueList<Agent> coalition = [.. syntax.Coalition.Select(AgentOf).Distinct()];

        // A formula that is just a number has to equal 1, where a guard has only to differ from 0.
        Formula goal = syntax.Condition is NameTerm or NumberTerm
            ? new Atom(Expressions.Binary(BinaryOperator.Equal, new StvTerms(Read).Number(syntax.Condition), new Constant(1)))
            : Translate(syntax.Condition);
        Formula path = syntax.IsAlways ? Formulas.Always(goal) : Formulas.Eventually(goal);
        Formula formula = coalition.Count == 0 ? Formulas.ForAll(path) : new Coalition(coalition, path);
        return new Spec(StvReader.SpecName, syntax.Text, TreeLimits.Checked(formula, syntax.Position), syntax.Position);
    }

    private static bool IsEpistemic(TermSyntax term) =>
        term is KnowsTerm or EntropyTerm || (term is OperatorTerm operation && operation.Operands.Any(IsEpistemic));

    private static Formula AtLeast(int count, ArraySegment<Formula> facts)
    {
        if (count <= 0 || count > facts.Count)
        {
            return count <= 0 ? Formulas.True : Formulas.False;
        }

        if (facts.Count == 1)
        {
            return facts[0];
        }

        ArraySegment<Formula> left = facts[..(facts.Count / 2)], right = facts[left.Count..];
        int fewest = Math.Max(0, count - right.Count), most = Math.Min(count, left.Count);
        return Formulas.Or(Enumerable.Range(fewest, most - fewest + 1).Select(share => Formulas.And(AtLeast(share, left), AtLeast(count - share, right))));
    }

    /// <summary>Every combination of truth values that the operands may have, and perhaps more.</summary>
    private static IEnumerable<ValueList<bool>> Outcomes(Formula[] operands)
    {
        Expression[] conditions = [.. operands.OfType<Atom>().Select(atom => atom.Condition)];
        Variable[] read = [.. conditions.SelectMany(Expressions.Reads).Distinct()];
        if (conditions.Length < operands.Length || conditions.Any(new Bounds().MayFault)
            || read.Aggregate(1.0, (product, variable) => product * variable.Domain.Size) > EntropyValuations)
        {
            return Enumerable.Range(0, 1 << Math.Min(operands.Length, 30))
                .Select(ValueList<bool> (bits) => [.. operands.Select((_, i) => ((bits >> i) & 1) != 0)]);
        }

        long[] state = new long[read.Select(variable => variable.Index + 1).DefaultIfEmpty().Max()];
        return Enumerable.Range(0, read.Aggregate(1, (product, variable) => product * (int)variable.Domain.Size)).Select(OutcomeOf).Distinct();

        ValueList<bool> OutcomeOf(int valuation)
        {
            foreach (Variable variable in read)
            {
                (valuation, int offset) = Math.DivRem(valuation, (int)variable.Domain.Size);
                state[variable.Index] = variable.Domain.Low + offset;
            }

            return [.. conditions.Select(condition => Interpreter.Holds(condition, state))];
        }
    }

    private Formula Translate(TermSyntax term) => term switch
    {
        KnowsTerm knows => Formulas.Knows(AgentOf(knows.Head), Translate(knows.Operand)),
        EntropyTerm entropy => TreeLimits.Checked(Entropy(entropy), term.Head.Position),
        OperatorTerm { Head.Text: "!" } not when IsEpistemic(not) => Formulas.Not(Translate(not.Operands[0])),
        OperatorTerm { Head.Text: "&&" } all when IsEpistemic(all) => Formulas.And(all.Operands.Select(Translate)),
        OperatorTerm { Head.Text: "||" } any when IsEpistemic(any) => Formulas.Or(any.Operands.Select(Translate)),
        _ => new Atom(new StvTerms(Read).Condition(term)),
    };

    /// <summary>The entropy is the logarithm of the number of outcomes that the agent cannot rule out.</summary>
    private Formula Entropy(EntropyTerm entropy)
    {
        Agent agent = AgentOf(entropy.Head);
        Formula[] operands = [.. entropy.Operands.Select(Translate)];
        Formula[] possible =
        [
            .. Outcomes(operands).Take(EntropyOutcomes + 1).Select(outcome =>
                Formulas.Not(Formulas.Knows(agent, Formulas.Or(operands.Select((operand, i) => outcome[i] ? Formulas.Not(operand) : operand))))),
        ];
        InputLimits.Require(possible.Length, EntropyOutcomes, "combinations of truth values under one &H", entropy.Head.Position);
        int bound = entropy.Bits < 0 ? 0 : 1 << Math.Min(entropy.Bits, 30);
        return entropy.IsUpperBound ? Formulas.Not(AtLeast(bound + 1, possible)) : AtLeast(bound, possible);
    }

    private Agent AgentOf(Lexeme name) =>
        agents.FirstOrDefault(agent => agent.Agent.Name == name.Text)?.Agent
        ?? throw name.Refusal($"there is no agent '{name.Text}'{NearNames.Hint(name.Text, agents.Select(agent => agent.Agent.Name))}");

    /// <summary>A name means the variable of the last agent in which it has a value.</summary>
    private Expression Read(Lexeme name)
    {
        Expression? value = null;
        foreach (StvAgent agent in agents)
        {
            if (agent.Variables.TryGetValue(name.Text, out Variable? variable))
            {
                value = value is not null && variable.Domain.Absent is long absent
                    ? Expressions.Conditional(Expressions.Is(variable, absent), value, new Read(variable))
                    : StvTerms.ValueOf(variable);
            }
        }

        return value
            ?? throw name.Refusal($"no agent has a variable '{name.Text}'{NearNames.Hint(name.Text, agents.SelectMany(agent => agent.Variables.Keys))}");
    }
}
