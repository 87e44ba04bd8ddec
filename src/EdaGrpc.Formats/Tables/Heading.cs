using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>A header cell, such as "Duration (hours)": the key of its name, and the note after it.</summary>
internal sealed partial record Heading(int Column, string Text, string Key, string Note)
{
    private const int MaxLength = 80;

    public static Heading Of(SheetCell cell)
    {
        if (cell.Text.Length > MaxLength)
        {
            return new(cell.Column, cell.Text, "", "");
        }

        var note = NoteStart().Match(cell.Text);
        var split = note.Success ? note.Index : cell.Text.Length;
        return new(cell.Column, cell.Text, Words.Key(cell.Text[..split]), cell.Text[split..]);
    }

    [GeneratedRegex(@"[(\[/]|[\s_](in|en|per|por)[\s_](?!us[eo]|unit|unidad)|[\s_](d[aií]+y?s|hours|horas|weeks|semanas|minutes|minutos)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoteStart();
}
