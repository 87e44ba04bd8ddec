using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>A header cell, such as "Duration (hours)": the key of its name, and the note after it.</summary>
internal sealed partial record Heading(int Column, string Text, string Key, string Note)
{
    private const int MaxLength = 80;

    /// <summary>The words of the name and the note.</summary>
    public string[] AllWords { get; private init; } = [];

    /// <summary>The key of the name and the note.</summary>
    public string WholeKey { get; private init; } = "";

    public static Heading Of(SheetCell cell) => Of(cell.Column, cell.Text);

    public static Heading Of(int column, string text)
    {
        if (text.Length > MaxLength)
        {
            return new(column, text, "", "");
        }

        var note = NoteStart().Match(text);
        var split = note.Success ? note.Index : text.Length;
        return new(column, text, Words.Key(text[..split]), text[split..])
        {
            AllWords = Words.Split(text),
            WholeKey = Words.Key(text),
        };
    }

    /// <summary>With a unit that the file gives elsewhere.</summary>
    public Heading WithUnit(string unit) =>
        this with { Note = Note + unit, AllWords = [.. AllWords, .. Words.Split(unit)] };

    [GeneratedRegex(
        @"[(\[/]|[\s_](in|en|per|por)[\s_](?!us[eo]|unit|unidad)"
        + @"|[\s_](d[aií]+y?s|hours|horas|weeks|semanas|minutes|minutos)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoteStart();
}
