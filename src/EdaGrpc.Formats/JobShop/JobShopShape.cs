using System.Globalization;
using EdaGrpc.Formats.Patterson;
using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.JobShop;

/// <summary>Tells a job shop from a Patterson file. Both hold only numbers, and may begin with two counts.</summary>
internal static class JobShopShape
{
    public static bool Matches(SourceFile file)
    {
        var words = new WordScanner(file);
        if (!words.TryCount(out var jobs) || words.AtEndOfLine || !words.TryCount(out var machines))
        {
            return false;
        }

        var hasMean = !words.AtEndOfLine;
        if ((hasMean && !IsMean(words.Word("the mean"))) || !words.AtEndOfLine)
        {
            return false;
        }

        var (lines, jobLines) = (0, 0);
        for (; !words.AtEnd; lines++)
        {
            jobLines += PassJob(words, machines) ? 1 : 0;
        }

        // A damaged file is still ours if most of it is, so that its error speaks of machines.
        var isWhole = jobs > 0 && jobLines == jobs && lines == jobs;
        var isLikely = hasMean || (jobLines > 0 && 2 * jobLines >= lines);
        return isWhole || (isLikely && !PattersonFormat.CountsAddUp(file));
    }

    // A spreadsheet in some languages writes it with a decimal comma.
    private static bool IsMean(ReadOnlySpan<char> word) =>
        double.TryParse(word, NumberStyles.Number, CultureInfo.InvariantCulture, out _);

    /// <summary>Passes a line, and says whether it is exactly one job.</summary>
    private static bool PassJob(WordScanner words, int machines)
    {
        var first = words.Word("a job");
        var isJob = int.TryParse(first, CultureInfo.InvariantCulture, out var operations) && operations > 0;
        for (; isJob && operations > 0; operations--)
        {
            isJob = TryCountInRow(words, out var choices) && choices > 0;
            for (; isJob && choices > 0; choices--)
            {
                isJob = TryCountInRow(words, out var machine) && machine <= machines && TryCountInRow(words, out _);
            }
        }

        if (words.AtEndOfLine)
        {
            return isJob;
        }

        words.RestOfLine();
        return false;
    }

    private static bool TryCountInRow(WordScanner words, out int count)
    {
        count = 0;
        return !words.AtEndOfLine && words.TryCount(out count);
    }
}
