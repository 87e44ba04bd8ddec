using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Validation;

/// <summary>The rules for links, cycles among them.</summary>
internal static class LinkRules
{
    private const int None = -1;

    // A longer cycle is shown by its beginning and its end.
    private const int MaxNamedInCycle = 20;

    public static void Check(Problem problem, ProblemIds ids, FaultList faults)
    {
        // Each activity's outgoing links as a chain through two arrays, since there may be a million.
        var firstLink = new int[problem.Activities.Count];
        var lastLink = new int[problem.Activities.Count];
        var nextLink = new int[problem.Links.Count];
        var successors = new int[problem.Links.Count];
        Array.Fill(firstLink, None);
        Array.Fill(nextLink, None);
        for (var index = 0; index < problem.Links.Count; index++)
        {
            var (predecessor, successor) = CheckLink(problem, index, ids, faults);
            if (predecessor != None && successor != None && predecessor != successor)
            {
                (firstLink[predecessor] == None ? ref firstLink[predecessor] : ref nextLink[lastLink[predecessor]]) = index;
                lastLink[predecessor] = index;
                successors[index] = successor;
            }
        }

        FindCycles(problem, firstLink, nextLink, successors, faults);
    }

    private static (int Predecessor, int Successor) CheckLink(Problem problem, int index, ProblemIds ids, FaultList faults)
    {
        var link = problem.Links[index];
        var predecessor = ids.Activities.GetValueOrDefault(link.Predecessor, None);
        var successor = ids.Activities.GetValueOrDefault(link.Successor, None);
        if (predecessor == None)
        {
            Report("predecessor", $"there is no activity '{link.Predecessor}'.");
        }

        if (successor == None)
        {
            Report("successor", $"there is no activity '{link.Successor}'.");
        }
        else if (successor == predecessor)
        {
            Report("successor", "an activity cannot be linked to itself.");
        }

        if (!Enum.IsDefined(link.Type))
        {
            Report("type", $"its type, {(int)link.Type}, is unknown.");
        }

        if (Math.Abs((long)link.Lag) > SolverLimits.MaxHorizon)
        {
            Report("lag", $"its lag is {link.Lag:N0}; a lag or lead may be at most {SolverLimits.MaxHorizon:N0}.");
        }

        return (predecessor, successor);

        void Report(string field, string cause) =>
            faults.Add($"problem.links[{index}].{field}", $"The link from '{link.Predecessor}' to '{link.Successor}': {cause}");
    }

    /// <summary>Depth-first, on a path of its own as chains can be deeper than the stack. Reports cycles that share no activity.</summary>
    private static void FindCycles(Problem problem, int[] untriedLink, int[] nextLink, int[] successors, FaultList faults)
    {
        const int unvisited = 0, finished = -1;
        var depths = new int[untriedLink.Length];
        var path = new List<int>();
        var reportedDepth = 0;
        for (var root = 0; root < depths.Length; root++)
        {
            Enter(root);
            while (path.Count > 0)
            {
                var activity = path[^1];
                var link = untriedLink[activity];
                if (link == None)
                {
                    depths[activity] = finished;
                    path.RemoveAt(path.Count - 1);
                    reportedDepth = Math.Min(reportedDepth, path.Count);
                    continue;
                }

                untriedLink[activity] = nextLink[link];
                if (depths[successors[link]] is var depth && depth > reportedDepth)
                {
                    faults.Add($"problem.links[{link}]", DescribeCycle(problem, path[(depth - 1)..]));
                    reportedDepth = path.Count;
                }

                Enter(successors[link]);
            }
        }

        void Enter(int activity)
        {
            if (depths[activity] == unvisited)
            {
                path.Add(activity);
                depths[activity] = path.Count;
            }
        }
    }

    private static string DescribeCycle(Problem problem, List<int> cycle)
    {
        const int half = MaxNamedInCycle / 2;
        IEnumerable<string> names = cycle.Count <= MaxNamedInCycle
            ? cycle.Select(Name)
            : [.. cycle[..half].Select(Name), $"{cycle.Count - MaxNamedInCycle:N0} more", .. cycle[^half..].Select(Name)];
        return $"The links form a cycle: {string.Join(" → ", names)} → {Name(cycle[0])}.";

        string Name(int activity) => problem.Activities[activity].Label();
    }
}
