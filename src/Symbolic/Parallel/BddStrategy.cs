namespace ExplicitCheck;

/// <summary>How the BDD engine shares its work among threads, after Kwiatkowska, Lomuscio and Qu (2010). Each thread has diagrams of its own.</summary>
public enum BddStrategy
{
    /// <summary>One thread does everything.</summary>
    Sequential,

    /// <summary>Each thread explores from one part of the initial states. One thread then checks the union.</summary>
    Semi,

    /// <summary>Each thread explores from one part of the initial states, and checks what it found.</summary>
    Simple,

    /// <summary>The threads take many small parts in turn. Each checks the union of what it found.</summary>
    Merge,

    /// <summary>The threads take many small parts in turn, and check each by itself.</summary>
    Full,
}
