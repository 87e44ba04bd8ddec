using System.Globalization;

namespace EdaGrpc.Formats.Reading;

/// <summary>Walks a benchmark file word by word. Each read says what it expects, for the error message.</summary>
internal sealed class WordScanner(SourceFile file)
{
    private readonly string _text = file.Text;
    private int _position;

    public int Line { get; private set; } = 1;

    public bool AtEnd => _text.AsSpan(_position).IsWhiteSpace();

    public bool AtEndOfLine => !HasWordOnLine();

    /// <summary>The next word, on any line; empty at the end.</summary>
    public ReadOnlySpan<char> Peek()
    {
        var rest = _text.AsSpan(_position).TrimStart();
        var length = 0;
        while (length < rest.Length && !char.IsWhiteSpace(rest[length]))
        {
            length++;
        }

        return rest[..length];
    }

    public bool NextIsNumber() => Peek() is { Length: > 0 } word && !word.ContainsAnyExceptInRange('0', '9');

    public ReadOnlySpan<char> Word(string what)
    {
        var word = Peek();
        if (word.IsEmpty)
        {
            throw Error($"The file ends where {what} should be. Was it cut short?");
        }

        SkipWhiteSpace();
        _position += word.Length;
        return word;
    }

    public int Number(string what, int minimum = 0, int maximum = int.MaxValue) =>
        Parse(Word(what), what, minimum, maximum);

    /// <summary>A word that must be on the current line.</summary>
    public ReadOnlySpan<char> WordInRow(string what) =>
        AtEndOfLine && !AtEnd ? throw Error($"The line ends where {what} should be.") : Word(what);

    /// <summary>A number that must be on the current line.</summary>
    public int NumberInRow(string what, int minimum = 0, int maximum = int.MaxValue) =>
        Parse(WordInRow(what), what, minimum, maximum);

    /// <summary>Passes the next word if it is a whole number without a sign.</summary>
    public bool TryCount(out int count)
    {
        var isCount = int.TryParse(Peek(), NumberStyles.None, CultureInfo.InvariantCulture, out count);
        if (isCount)
        {
            Word("a count");
        }

        return isCount;
    }

    /// <summary>
    /// A number of things to come. Nothing is allocated on its word, and it cannot pass the import's limit.
    /// </summary>
    public int Count(string what, int minimum = 0) => Number(what, minimum, Import.MaxParts);

    public int Parse(ReadOnlySpan<char> word, string what, int minimum = 0, int maximum = int.MaxValue)
    {
        if (int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) && value >= minimum && value <= maximum)
        {
            return value;
        }

        var range = minimum == maximum ? $"{minimum}" : $"a whole number from {minimum} to {maximum}";
        throw Error($"Expected {what} ({range}), but found {Excerpt.Of(word)}.");
    }

    /// <summary>What is left of the current line, or the next line that is not blank.</summary>
    public ReadOnlySpan<char> RestOfLine()
    {
        SkipWhiteSpace();
        var end = _text.IndexOf('\n', _position) is >= 0 and var found ? found : _text.Length;
        var line = _text.AsSpan(_position, end - _position);
        _position = end;
        return line.TrimEnd();
    }

    /// <summary>Passes the next line that holds the words, and returns it.</summary>
    public ReadOnlySpan<char> SkipPast(string words)
    {
        while (!AtEnd)
        {
            var line = RestOfLine();
            if (line.Contains(words, StringComparison.OrdinalIgnoreCase))
            {
                return line;
            }
        }

        throw Error($"The file ends before its '{words}' section. Was it cut short?");
    }

    /// <summary>Passes column headings and rules.</summary>
    public void SkipHeadings()
    {
        while (Peek() is [var first, ..] && !char.IsAsciiDigit(first))
        {
            RestOfLine();
        }
    }

    public void EndRow(string row)
    {
        if (HasWordOnLine())
        {
            throw Error($"{Excerpt.Of(Peek())} is one value too many for {row}.");
        }
    }

    public void EndFile()
    {
        if (!AtEnd)
        {
            var word = Excerpt.Of(Word("more"));
            throw Error($"{word} follows the last thing that the file declares. Is a count too low?");
        }
    }

    public ProblemFormatException Error(string cause) => file.Error(Line, cause);

    private bool HasWordOnLine()
    {
        var position = _position;
        while (position < _text.Length && _text[position] != '\n' && char.IsWhiteSpace(_text[position]))
        {
            position++;
        }

        return position < _text.Length && _text[position] != '\n';
    }

    private void SkipWhiteSpace()
    {
        for (; _position < _text.Length && char.IsWhiteSpace(_text[_position]); _position++)
        {
            Line += _text[_position] == '\n' ? 1 : 0;
        }
    }
}
