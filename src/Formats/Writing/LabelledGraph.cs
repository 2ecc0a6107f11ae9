namespace ExplicitCheck.Formats;

/// <summary>A whole state graph, as its writers see it. The initial states have the lowest numbers.</summary>
internal sealed record LabelledGraph(int Count, int InitialCount, long Transitions, Func<int, long[]> Values, Func<int, (string Label, int Target)[]> Edges);
