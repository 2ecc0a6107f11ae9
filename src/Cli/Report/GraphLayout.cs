using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;

namespace ExplicitCheck.Cli;

/// <summary>A layered drawing of a graph, in SVG's coordinates.</summary>
/// <param name="Paths">
/// For each edge, the data of an SVG path that leaves room for its arrowhead. It runs from the node with the lower number to the
/// other, whichever way the edge points.
/// </param>
internal sealed record GraphLayout(double Width, double Height, IReadOnlyList<(double X, double Y)> Centres, IReadOnlyList<string> Paths)
{
    public const double Radius = 13;

    private const double ArrowLength = 7;
    private const double Margin = 6;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Null if the layout takes longer than it is given.</summary>
    public static GraphLayout? Of(int nodes, IReadOnlyList<(int Source, int Target)> edges, TimeSpan patience, Budget budget)
    {
        var graph = new GeometryGraph { Margins = Margin };
        Node[] circles = [.. Enumerable.Range(0, nodes).Select(_ => new Node(CurveFactory.CreateCircle(Radius, default)))];

        // Nodes are numbered breadth first, so these directions give layers by depth, and no cycle that Msagl would break anywhere.
        Edge[] arrows = [.. edges.Select(edge => new Edge(circles[Math.Min(edge.Source, edge.Target)], circles[Math.Max(edge.Source, edge.Target)]))];
        Array.ForEach(circles, graph.Nodes.Add);
        foreach ((Edge arrow, (int source, int target)) in arrows.Zip(edges))
        {
            var head = new Arrowhead { Length = ArrowLength };
            (arrow.EdgeGeometry.SourceArrowhead, arrow.EdgeGeometry.TargetArrowhead) = source > target ? (head, null) : ((Arrowhead?)null, head);
            graph.Edges.Add(arrow);
        }

        var settings = new SugiyamaLayoutSettings { NodeSeparation = 16, LayerSeparation = 44 };
        settings.EdgeRoutingSettings.EdgeRoutingMode = EdgeRoutingMode.SugiyamaSplines;
        var cancel = new CancelToken();
        Pending<bool> layout = DeepStack.Start(() =>
        {
            new LayeredLayout(graph, settings).Run(cancel);
            return true;
        });
        try
        {
            for (TimeSpan end = budget.Elapsed + patience; !layout.FinishesWithin(PollInterval); budget.Poll())
            {
                if (budget.Elapsed > end)
                {
                    return null;
                }
            }
        }
        finally
        {
            cancel.Canceled = true;
        }

        layout.Result();
        graph.UpdateBoundingBox();
        Rectangle box = graph.BoundingBox;
        (double X, double Y) Place(Point point) => (Math.Round(point.X - box.Left, 1), Math.Round(box.Top - point.Y, 1));
        string Text(Point point) => $"{Place(point).X} {Place(point).Y}";
        return new GraphLayout(
            Math.Ceiling(box.Width),
            Math.Ceiling(box.Height),
            [.. circles.Select(circle => Place(circle.Center))],
            [.. arrows.Select(arrow => $"M{Text(arrow.Curve.Start)}{Draw(arrow.Curve, Text)}")]);
    }

    private static string Draw(ICurve curve, Func<Point, string> text) => curve switch
    {
        Curve pieces => string.Concat(pieces.Segments.Select(piece => Draw(piece, text))),
        CubicBezierSegment bezier => $"C{text(bezier.B(1))} {text(bezier.B(2))} {text(bezier.B(3))}",
        LineSegment line => $"L{text(line.End)}",
        _ => string.Concat(Enumerable.Range(1, 8).Select(i => $"L{text(curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * i / 8)])}")),
    };
}
