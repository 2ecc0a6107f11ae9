namespace ExplicitCheck.Models;

/// <summary>What an engine must tell for evidence to be built. Every state passed is reachable, and came from the engine.</summary>
internal interface IEvidenceOracle
{
    /// <summary>The truth of a closed subformula of the spec; null if the engine has not settled it in that state.</summary>
    /// <param name="formula">A <see cref="Quantified"/>, <see cref="Knowledge"/>, <see cref="Fixpoint"/> or <see cref="Coalition"/>.</param>
    bool? Truth(Formula formula, long[] state);

    /// <summary>
    /// A fair lasso from the state that satisfies the path formula of a true E, or breaks that of a false A. A finite run will do if
    /// <see cref="RunValuation"/> finds that it decides the formula, and a fair run goes on from its end. In a model with justice
    /// conditions, the engine is then also asked for that run, as the witness of <c>E G true</c>.
    /// </summary>
    Run Witness(Quantified formula, long[] state);

    /// <summary>A reachable state that agrees with this one on all that the agents see, and in which the operand is false; null if there is none.</summary>
    long[]? LookAlike(ValueList<Agent> agents, Formula operand, long[] state);

    /// <summary>For false common knowledge: a short chain of states, each like the one before to its agent, with the operand false in the last.</summary>
    IReadOnlyList<(Agent Agent, long[] State)> Chain(Knowledge formula, long[] state);

    /// <summary>A short finite run from an initial state to this one.</summary>
    Run RunTo(long[] state);

    /// <summary>For a true coalition: a strategy that the engine has checked on the model restricted to it; null if it gives none.</summary>
    Strategy? StrategyFor(Coalition formula, long[] state) => null;
}
