namespace ExplicitCheck.Models;

/// <summary>Maps a model to one that is easier to search, and lifts runs back. A spec has the same verdict in both.</summary>
internal interface ITransformation
{
    /// <summary>The model that evidence is replayed on.</summary>
    Model Source { get; }

    /// <summary>The model that is searched.</summary>
    Model Result { get; }

    /// <summary>What it does, for the user.</summary>
    string Description { get; }

    /// <summary>The run of <see cref="Source"/> that a run of <see cref="Result"/> stands for.</summary>
    Run Lift(Run run);

    /// <summary>A better guess, if a search of <see cref="Result"/> met the fault only because this one guessed wrong.</summary>
    /// <param name="isBold">Whether few guesses matter more than a close one.</param>
    ITransformation? After(FaultException fault, bool isBold) => null;
}
