using EdaGrpc.Engine.Model;

namespace EdaGrpc.Cli.Planning;

/// <summary>Finds the activity that a flag means: by its id or, since Project hides its ids, by its name.</summary>
internal static class ActivityNames
{
    public static Activity Find(Problem problem, string flag, string text)
    {
        if (problem.Activities.FirstOrDefault(activity => activity.Id == text) is { } byId)
        {
            return byId;
        }

        var named = problem.Activities
            .Where(activity => text.Length > 0 && activity.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
            .ToList();
        return named switch
        {
            [var only] => only,
            [var first, var second, ..] =>
                throw new CommandException(
                    $"{flag}: '{text}' could be {first.Label()} or {second.Label()}. Give the id."),
            _ when problem.Summaries
                .FirstOrDefault(summary => summary.Id == text || summary.Name == text) is { } summary =>
                throw new CommandException($"{flag}: {summary.Label()} is a summary. Give one of its activities."),
            _ => throw new CommandException($"{flag}: There is no activity with the id '{text}', or of that name."),
        };
    }
}
