namespace EdaGrpc.Cli.Display;

/// <summary>Draws a front in characters: the first objective across, the second upwards.</summary>
internal static class FrontPlot
{
    private const int Height = 10;
    private const int Width = 56;

    /// <returns>No lines for a front that has no two dimensions.</returns>
    public static List<string> Draw(
        IReadOnlyList<Point> front, IReadOnlyList<Objective> objectives, Figures figures, int marked = -1)
    {
        if (front.Count < 2 || objectives is not [var across, var up, ..])
        {
            return [];
        }

        var (left, right) =
            (front.Min(point => figures.Shown(point, across)), front.Max(point => figures.Shown(point, across)));
        var (bottom, top) =
            (front.Min(point => figures.Shown(point, up)), front.Max(point => figures.Shown(point, up)));
        var canvas = Enumerable.Range(0, Height).Select(_ => new string(' ', Width).ToCharArray()).ToArray();
        foreach (var (index, point) in front.Index().OrderBy(entry => entry.Index == marked))
        {
            var row = Height - 1 - Cell(figures.Shown(point, up), bottom, top, Height);
            var column = Cell(figures.Shown(point, across), left, right, Width);
            canvas[row][column] = index == marked ? '◆' : '•';
        }

        var labels = new string?[Height];
        (labels[0], labels[^1]) = (Figures.Short(top), Figures.Short(bottom));
        var margin = labels.Max(label => label?.Length ?? 0);
        var (first, last, name) = (Figures.Short(left), Figures.Short(right), figures.Heading(across));
        var middle = Math.Max(Width - first.Length - last.Length, name.Length + 2);
        return
        [
            figures.Heading(up),
            .. canvas.Zip(labels, (line, label) =>
                $"{(label ?? "").PadLeft(margin)} {(label is null ? '│' : '┤')} {new string(line)}".TrimEnd()),
            $"{new string(' ', margin)} └{new string('─', Width + 1)}",
            $"{new string(' ', margin)}   {first}{name.PadLeft((middle + name.Length) / 2).PadRight(middle)}{last}",
        ];
    }

    private static int Cell(double value, double least, double most, int cells) =>
        most > least ? (int)Math.Round((value - least) / (most - least) * (cells - 1)) : 0;
}
