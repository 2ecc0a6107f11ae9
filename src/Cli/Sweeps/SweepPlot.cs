using System.Numerics;
using System.Xml.Linq;

namespace ExplicitCheck.Cli;

/// <summary>An SVG picture with two log-scale plots for each spec: states and time against the constant.</summary>
internal static class SweepPlot
{
    private const int PanelWidth = 480;
    private const int PanelHeight = 330;
    private const int Left = 64;
    private const int Right = PanelWidth - 20;
    private const int Top = 60;
    private const int Bottom = PanelHeight - 46;
    private const int MostTicks = 8;
    private const double ShortestTime = 1e-4;
    private const double Spacing = 3.5;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.</summary>
    private static readonly string[] Colours = ["#000000", "#0072b2", "#009e73", "#cc79a7", "#d55e00", "#e69f00", "#56b4e9"];

    public static string Of(Sweep sweep)
    {
        List<XElement> panels = [];
        foreach ((int row, string spec) in sweep.SpecNames.Index())
        {
            List<Series> series = sweep.SeriesOf(spec);
            panels.Add(Element("g", [("transform", $"translate(0 {row * PanelHeight})")],
                Panel(sweep, $"{spec}: states", series, run => BigInteger.Log10(BigInteger.Max(run.States, 1)))));
            panels.Add(Element(
                "g", [("transform", $"translate({PanelWidth} {row * PanelHeight})")],
                    Panel(sweep, $"{spec}: seconds", series, run => Math.Log10(Math.Max(run.Elapsed.TotalSeconds, ShortestTime)))));
        }

        int width = 2 * PanelWidth, height = panels.Count / 2 * PanelHeight;
        return Element(
            "svg",
            [("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("font-family", "sans-serif"), ("font-size", 12)],
            Element("rect", [("width", width), ("height", height), ("fill", "white")]),
            panels) + "\n";
    }

    private static IEnumerable<XElement> Panel(Sweep sweep, string title, List<Series> all, Func<RunResult, double> logarithm)
    {
        List<(long Value, double Power)[]> curves =
            [.. all.Select(series => series.Runs.Where(run => run.Value.Verdict != Verdict.Unknown).Select(run => (run.Key, logarithm(run.Value))).ToArray())];
        double[] powers = [.. curves.SelectMany(curve => curve).Select(point => point.Power).DefaultIfEmpty()];
        int lowest = (int)Math.Floor(powers.Min()), highest = Math.Max(lowest + 1, (int)Math.Ceiling(powers.Max()));
        long first = sweep.Points[0].Value, last = Math.Max(first + 1, sweep.Points[^1].Value);
        double X(long value) => Math.Round(Left + ((double)(value - first) / (last - first) * (Right - Left)), 1);
        double Y(double power) => Math.Round(Bottom - ((power - lowest) / (highest - lowest) * (Bottom - Top)), 1);

        yield return Text(Left, 22, "start", title, ("font-weight", "bold"));
        yield return Text((Left + Right) / 2, Bottom + 36, "middle", sweep.Constant);
        for (int power = lowest; power <= highest; power += ((highest - lowest) / MostTicks) + 1)
        {
            yield return Element("path", [("d", $"M{Left} {Y(power)}H{Right}"), ("stroke", "#ddd")]);
            yield return Text(Left - 8, Y(power) + 4, "end", power is >= -3 and <= 3 ? $"{Math.Pow(10, power)}" : $"1e{power}");
        }

        foreach (SweepPoint[] points in sweep.Points.Chunk((sweep.Points.Count / (2 * MostTicks)) + 1))
        {
            yield return Text(X(points[0].Value), Bottom + 18, "middle", $"{points[0].Value}");
        }

        // Curves often coincide. Those that meet at a point are drawn side by side there, like the lines of a metro map.
        List<(double X, double Y)[]> places = curves.ConvertAll(curve => Array.ConvertAll(curve, point => (X(point.Value), Y(point.Power))));
        double legend = Left;
        foreach ((int index, Series series) in all.Index())
        {
            (double X, double Y)[] points = Array.ConvertAll(places[index], point => (point.X, Spread(places, index, point)));
            string colour = Colours[index % Colours.Length], dashes = series.Name.StartsWith('b') ? "6 5" : "none";
            string line = string.Join(' ', points.Select(point => $"{point.X},{point.Y}"));
            yield return Element(
                "g",
                [("fill", colour)],
                Element("polyline", [("points", line), ("fill", "none"), ("stroke", colour), ("stroke-width", 2), ("stroke-dasharray", dashes)]),
                points.Select(point => Element("circle", [("cx", point.X), ("cy", point.Y), ("r", 2.5)])),
                Text(legend, 42, "start", $"● {series.Name}"));
            legend += 26 + (6.5 * series.Name.Length);
        }
    }

    /// <summary>The height at which a curve's point is drawn: the points that would cover each other share out the room around them.</summary>
    private static double Spread(List<(double X, double Y)[]> curves, int index, (double X, double Y) point)
    {
        List<(double Y, int Curve)> column =
            [.. curves.SelectMany((curve, other) => curve.Where(near => near.X == point.X).Select(near => (near.Y, other))).Order()];
        int own = column.IndexOf((point.Y, index)), first = own, last = own;
        while (first > 0 && column[first].Y - column[first - 1].Y < Spacing)
        {
            first--;
        }

        while (last + 1 < column.Count && column[last + 1].Y - column[last].Y < Spacing)
        {
            last++;
        }

        return Math.Round(((column[first].Y + column[last].Y) / 2) + ((own - ((first + last) / 2.0)) * Spacing), 1);
    }

    private static XElement Text(double x, double y, string anchor, string text, params (string, object)[] more) =>
        Element("text", [("x", x), ("y", y), ("text-anchor", anchor), .. more], XmlText.Legal(text));

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}
