using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace ExplicitCheck.Formats;

/// <summary>An XML element with its position. Names are local: a namespace prefix is dropped.</summary>
internal sealed partial class XmlTree
{
    private XmlTree(string name, SourcePosition position) => (Name, Position) = (name, position);

    public string Name { get; }

    public SourcePosition Position { get; }

    /// <summary>Without the declarations of namespaces.</summary>
    public List<(string Name, string Value)> Attributes { get; } = [];

    public List<XmlTree> Children { get; } = [];

    /// <summary>The text directly inside it, trimmed.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Reads a document without a DTD, so that no entity is expanded and no other file is opened.</summary>
    /// <param name="skipped">Elements that are left out, with all inside them.</param>
    public static XmlTree Read(SourceText source, params string[] skipped)
    {
        if (string.IsNullOrWhiteSpace(source.Text))
        {
            throw new InputException(source.At(0).Error("the file is empty"));
        }

        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true };
        try
        {
            // XML forbids blank lines before its declaration, but they are harmless, and pasting leaves them.
            int blanks = source.Text.Length - source.Text.AsSpan().TrimStart().Length;
            var (line, column, _) = source.Locate(blanks);
            (settings.LineNumberOffset, settings.LinePositionOffset) = (line - 1, column - 1);
            using var reader = XmlReader.Create(new StringReader(WithoutExpectations(source.Text[blanks..])), settings);
            reader.MoveToContent();
            XmlTree root = ReadElement(reader, source, skipped);
            reader.MoveToContent();
            return root;
        }
        catch (XmlException error)
        {
            int declaration = error.LineNumber == 0 ? source.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) : -1;
            throw new InputException(declaration >= 0
                ? source.At(declaration).Error("a document type declaration (DTD) is not read; remove the <!DOCTYPE>")
                : source.At(error.LineNumber, error.LinePosition).Error($"malformed XML: {PositionInMessage().Replace(error.Message, "")}"));
        }
    }

    public string? Attribute(string name) => Attributes.Find(attribute => attribute.Name == name).Value;

    public string Required(string attribute) =>
        Attribute(attribute) is { Length: > 0 } value ? value : throw Error($"<{Name}> needs the attribute '{attribute}'");

    /// <summary>The one child of that name, or null.</summary>
    public XmlTree? Child(string name) => Children.FindAll(child => child.Name == name) switch
    {
        [] => null,
        [var only] => only,
        var several => throw several[1].Error($"<{Name}> may hold only one <{name}>"),
    };

    public InputException Error(string message) => new(Position.Error(message));

    /// <summary>XML forbids two dashes in a comment, and the options of a test start with them.</summary>
    private static string WithoutExpectations(string text) => !text.Contains(CommentSyntax.Expect, StringComparison.Ordinal) ? text
        : string.Create(text.Length, text, (blanked, whole) =>
        {
            whole.CopyTo(blanked);
            foreach (var (offset, line) in CommentSyntax.Xml.Lines(whole).Where(line => line.Text.StartsWith(CommentSyntax.Expect, StringComparison.Ordinal)))
            {
                blanked.Slice(offset, line.Length).Fill(' ');
            }
        });

    /// <summary>Leaves the reader on what follows the element.</summary>
    private static XmlTree ReadElement(XmlReader reader, SourceText source, string[] skipped)
    {
        var place = (IXmlLineInfo)reader;
        var element = new XmlTree(reader.LocalName, source.At(place.LineNumber, place.LinePosition - 1));
        InputLimits.Require(reader.Depth, InputLimits.Nesting, "levels of nesting", element.Position);
        bool isEmpty = reader.IsEmptyElement;
        while (reader.MoveToNextAttribute())
        {
            if (reader.Name != "xmlns" && reader.Prefix is not ("xmlns" or "xml" or "xmi"))
            {
                element.Attributes.Add((reader.LocalName, reader.Value.Trim()));
            }
        }

        StringBuilder? text = null;
        for (reader.Read(); !isEmpty && reader.NodeType != XmlNodeType.EndElement;)
        {
            if (reader.NodeType != XmlNodeType.Element)
            {
                text = reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? (text ?? new()).Append(reader.Value) : text;
                reader.Read();
            }
            else if (skipped.Contains(reader.LocalName))
            {
                reader.Skip();
            }
            else
            {
                element.Children.Add(ReadElement(reader, source, skipped));
            }
        }

        if (!isEmpty)
        {
            reader.Read();
        }

        element.Text = text?.ToString().Trim() ?? "";
        return element;
    }

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex PositionInMessage();
}
