using nietras.SeparatedValues;

namespace EdaGrpc.Benchmarks.Data;

internal static class CsvTable
{
    /// <summary>Each row's cells by column name.</summary>
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        List<Dictionary<string, string>> rows = [];
        foreach (var row in reader)
        {
            rows.Add([]);
            foreach (var name in reader.Header.ColNames)
            {
                rows[^1][name] = row[name].ToString();
            }
        }

        return rows;
    }

    /// <summary>One row as a line, after a header line if asked.</summary>
    public static string Format(IEnumerable<(string Name, string Value)> cells, bool withHeader)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = withHeader }).ToText();
        using (var row = writer.NewRow())
        {
            foreach (var (name, value) in cells)
            {
                row[name].Set(value);
            }
        }

        return writer.ToString();
    }
}
