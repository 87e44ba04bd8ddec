using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Tables;

/// <summary>A cell's text, or a part of it, that knows its place for messages.</summary>
internal sealed record Cell(Row Row, Heading? Heading, string Text, bool IsStoredNumber)
{
    public bool IsEmpty => Text.Length == 0;

    public bool IsNothing => MeansNothing(Text);

    public string Place => Heading is null ? Row.Place : Row.Table.Place(Row.Source.Number, Heading.Column);

    public string Quoted => Excerpt.Of(Text);

    /// <summary>Empty, or one of the things that people write for "nothing".</summary>
    public static bool MeansNothing(string text) =>
        text.Length < 10 && text.ToLowerInvariant() is "" or "-" or "--" or "–" or "—" or "none" or "n/a" or "ninguno" or "ninguna";

    public Cell Part(string text) => this with { Text = text.Trim() };

    public ProblemFormatException Error(string cause) => new($"{Place}: {cause}");

    public int WholeNumber()
    {
        var (number, unit) = NumberText.Read(this);
        return unit.Length == 0 && decimal.IsInteger(number) && number is >= 0 and <= int.MaxValue
            ? (int)number
            : throw Error($"{Quoted} is not a whole number from 0 to {int.MaxValue}.");
    }

    public bool YesOrNo() => !IsNothing && Words.Key(Text) switch
    {
        "yes" or "y" or "true" or "x" or "1" or "si" or "s" or "verdadero" => true,
        "no" or "n" or "false" or "0" or "falso" => false,
        _ => throw Error($"{Quoted} is neither yes nor no."),
    };
}
