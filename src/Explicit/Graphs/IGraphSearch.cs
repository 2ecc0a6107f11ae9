namespace ExplicitCheck.Explicit;

/// <summary>A search that builds a state graph, and can pause so that the part built so far may be checked.</summary>
internal interface IGraphSearch
{
    StateGraph Graph { get; }

    /// <summary>Goes on until the graph has about so many states. True once it is finished, with any proviso met.</summary>
    bool Run(long untilStates = long.MaxValue);
}
