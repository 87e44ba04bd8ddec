using System.Xml.Linq;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Running;

namespace EdaGrpc.Benchmarks.Reports;

/// <summary>The mean gap to the best known makespan against time, as SVG: a panel for each set and a line for each timed run.</summary>
internal static class GapChart
{
    private const int PanelWidth = 440, PlotLeft = 56, PlotWidth = 360, PlotTop = 64, PlotHeight = 260, LegendTop = PlotTop + PlotHeight + 62, LegendLine = 22;
    private const int SamplesPerLine = 120;
    private const double FirstSecond = 0.01;

    // The chart brings its own background, so it is legible on a page of either colour. The line colours are Okabe and Ito's.
    private const string Style = """
        svg { --paper: #ffffff; --ink: #1f2328; --grid: #d8dee4; --line0: #0072b2; --line1: #d55e00; --line2: #009e73; --line3: #cc79a7; --line4: #e69f00; }
        @media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #e6edf3; --grid: #30363d; --line0: #56b4e9; --line1: #f08a3c; } }
        rect { fill: var(--paper, #ffffff); }
        text { fill: var(--ink, #1f2328); font: 13px system-ui, sans-serif; }
        .title { font-size: 15px; font-weight: 600; }
        .grid { stroke: var(--grid, #d8dee4); }
        .run { fill: none; stroke-width: 2.5; stroke-linejoin: round; }
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Dashes = ["none", "7 4", "2 3", "10 3 2 3"];
    private static readonly double[] GapSteps = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];

    /// <returns>Null when no run is timed, or no set has best known makespans to aim for.</returns>
    public static string? Draw(Results results)
    {
        var runs = results.Trial.Runs.Where(run => run.Options.TimeLimit is not null && results.Trial.Objectives.Contains(Objective.Makespan)).ToArray();
        var sets = results.Trial.Instances.Where(instance => instance.BestMakespan > 0).GroupBy(instance => instance.Set).ToArray();
        if (runs.Length == 0 || sets.Length == 0)
        {
            return null;
        }

        const string Title = "Mean gap to the best known makespan";
        var (width, height) = (PanelWidth * sets.Length, LegendTop + (LegendLine * runs.Length));
        return new XElement(
            Svg + "svg",
            Attributes(("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img")),
            new XElement(Svg + "title", Title),
            new XElement(Svg + "style", Style),
            new XElement(Svg + "rect", Attributes(("width", width), ("height", height), ("rx", 6))),
            Text(Title, 16, 26, "start", "title"),
            sets.Select((set, index) => new XElement(Svg + "g", Attributes(("transform", $"translate({index * PanelWidth} 0)")), Panel(results, [.. set], runs)))) + "\n";
    }

    /// <summary>From the time at which every search has a plan to the run's limit, where it is the table's gap.</summary>
    private static (double Seconds, double Gap)[] Curve(Results results, Instance[] instances, RunSettings run)
    {
        var searches = results.Of(instances, run).Where(search => search.Outcome.Progress.Count > 0).ToArray();
        var last = run.Options.TimeLimit.ToTimeSpan().TotalSeconds;
        var first = Math.Min(last, searches.Select(search => search.Outcome.Progress[0].Seconds).Append(FirstSecond).Max());
        return searches.Length == 0 ? [] :
        [
            .. Enumerable.Range(0, first < last ? SamplesPerLine : 0).Select(sample => first * Math.Pow(last / first, (double)sample / SamplesPerLine))
                .Select(seconds => (seconds, GapOf(outcome => outcome.Progress.Last(step => step.Seconds <= seconds).Makespan))),
            (last, GapOf(outcome => outcome.Makespan)),
        ];

        double GapOf(Func<Outcome, double?> makespan) => searches.Average(search => ComparisonReport.Above(makespan(search.Outcome), search.Instance.BestMakespan)!.Value);
    }

    private static IEnumerable<XElement> Panel(Results results, Instance[] instances, RunSettings[] runs)
    {
        var curves = Array.ConvertAll(runs, run => Curve(results, instances, run));
        var ends = curves.Where(curve => curve.Length > 0).Select(curve => curve[^1]).DefaultIfEmpty((Seconds: 1, Gap: 1)).ToArray();
        var decades = Math.Max(1, Math.Log10(ends.Max(end => end.Seconds) / FirstSecond));

        // The axis is set by where the lines end; their first plans may lie above it.
        var gapStep = GapSteps.FirstOrDefault(step => 5 * step >= 2 * ends.Max(end => end.Gap), GapSteps[^1]);
        var lowestStep = Math.Min(0, (int)Math.Floor(ends.Min(end => end.Gap) / gapStep));
        yield return Text($"{instances[0].Set}, {instances.Length} files", PlotLeft, PlotTop - 12, "start");
        yield return Text("Search time", PlotLeft + (PlotWidth / 2), PlotTop + PlotHeight + 38, "middle");
        for (var step = lowestStep; step <= 5; step++)
        {
            yield return Line("grid", (PlotLeft, Y(step * gapStep)), (PlotLeft + PlotWidth, Y(step * gapStep)));
            yield return Text($"{step * gapStep:0.#}%", PlotLeft - 8, Y(step * gapStep) + 4, "end");
        }

        for (var decade = 0; decade <= decades + 1e-9; decade++)
        {
            var seconds = FirstSecond * Math.Pow(10, decade);
            yield return Line("grid", (X(seconds), PlotTop), (X(seconds), PlotTop + PlotHeight));
            yield return Text($"{seconds:0.##} s", X(seconds), PlotTop + PlotHeight + 18, "middle");
        }

        foreach (var (index, curve) in curves.Index().Where(entry => entry.Item.Length > 0))
        {
            var colour = $"var(--line{index % 5}, #0072b2)";
            var legendY = LegendTop + (index * LegendLine);
            var clip = Attributes(("x", PlotLeft), ("y", PlotTop), ("width", PlotWidth), ("height", PlotHeight + 2), ("viewBox", $"{PlotLeft} {PlotTop} {PlotWidth} {PlotHeight + 2}"));
            yield return new XElement(
                Svg + "g",
                Attributes(("style", $"stroke: {colour}; stroke-dasharray: {Dashes[index % Dashes.Length]}")),
                new XElement(Svg + "svg", clip, Line("run", [.. curve.Select(point => (X(point.Seconds), Y(point.Gap)))])),
                Line("run", (PlotLeft, legendY - 4), (PlotLeft + 32, legendY - 4)));
            yield return new XElement(Svg + "circle", Attributes(("cx", $"{X(curve[^1].Seconds):0.#}"), ("cy", $"{Y(curve[^1].Gap):0.#}"), ("r", 4), ("style", $"fill: {colour}")));
            yield return Text($"{runs[index].Label}: {curve[^1].Gap:0.00}%", PlotLeft + 40, legendY, "start");
        }

        double X(double seconds) => PlotLeft + (PlotWidth * Math.Log10(seconds / FirstSecond) / decades);

        double Y(double gap) => PlotTop + (PlotHeight * (5 - (gap / gapStep)) / (5 - lowestStep));
    }

    private static XElement Line(string style, params (double X, double Y)[] points) =>
        new(Svg + "polyline", Attributes(("class", style), ("points", string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}")))));

    private static XElement Text(string text, double x, double y, string anchor, string? style = null) =>
        new(Svg + "text", Attributes(("x", $"{x:0.#}"), ("y", $"{y:0.#}"), ("text-anchor", anchor), ("class", style)), text);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object? Value)[] attributes) =>
        attributes.Where(attribute => attribute.Value is not null).Select(attribute => new XAttribute(attribute.Name, attribute.Value!));
}
