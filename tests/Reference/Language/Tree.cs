namespace ExplicitCheck.Tests.Reference;

/// <summary>A node of the reference's own syntax tree.</summary>
/// <param name="Kind">The keyword or operator, or a word such as <c>name</c>, <c>binder</c> or <c>list</c>.</param>
/// <param name="Name">The name or the number that it carries, if any.</param>
/// <param name="Span">Its place in the text.</param>
internal sealed record Tree(string Kind, string Name, IReadOnlyList<Tree> Children, Range Span)
{
    public Tree this[int index] => Children[index];

    public IEnumerable<Tree> Descendants => Children.SelectMany(child => child.Descendants).Prepend(this);

    public IEnumerable<Tree> OfKind(string kind) => Children.Where(child => child.Kind == kind);
}

/// <summary>The text is not a model. The reference gives no better diagnosis than that.</summary>
internal sealed class MalformedException(string message) : Exception(message);

/// <summary>A model fault, as the reference's evaluator finds it.</summary>
internal sealed class UndefinedException(string message) : Exception(message);
