using System.CommandLine;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Formats;
using EdaGrpc.Strategies;

namespace EdaGrpc.Benchmarks.Planning;

/// <summary>Plans a portfolio, lets a fifth of it pass, and counts what replanning changes: with no news, and after overruns.</summary>
internal static class ReplanCommand
{
    private const int Overrun = 3;

    public static Command Create()
    {
        var files = new Argument<string[]>("files") { Description = "Problems in which people, and no other resource, do the work, with finish-start and start-start links." };
        var run = new Option<string>("--run") { Description = "As for compare.", DefaultValueFactory = _ => "eda time=3s" };
        var overruns = CommonOptions.Count("--overruns", $"How many activities, in turn, take {Overrun} periods longer.", 3);
        var output = CommonOptions.Output("replan");
        var command = new Command("replan", "Measures how little a replan changes.") { files, run, overruns, output };
        command.SetAction(parsed =>
        {
            var options = RunSettings.Parse(parsed.GetRequiredValue(run)).Options;
            var rows = parsed.GetRequiredValue(files).SelectMany(file => Measure(ProblemReader.ReadFile(file).Problem, options, parsed.GetValue(overruns))).ToArray();
            var report = new Markdown(parsed);
            report.Table(2, ["Activities", "News", "Fewest changes", "Pushing right", "Its makespan", "Pushing right's", "Plans", "Time"], rows.Select(row => new[]
            {
                $"{row.Activities:N0}", row.News, $"{row.Steadiest.Changes}", $"{row.Pushed.Changes}", $"{row.Steadiest.Makespan}", $"{row.Pushed.Makespan}",
                $"{row.Result.Front.Count}", $"{row.Result.Summary.Elapsed.ToTimeSpan().TotalSeconds:0.00} s",
            }));
            var worse = rows.Where(row => row.Steadiest.Changes > row.Pushed.Changes);
            return report.Publish(parsed.GetRequiredValue(output), [.. worse.Select(row => $"{row.Activities} activities, {row.News}: pushing right changes less.")]);
        });
        return command;
    }

    private static IEnumerable<Row> Measure(Problem problem, SolveOptions options, int overruns)
    {
        var solver = new Solver(BuiltInStrategies.All);
        var agreed = Solve(problem, Objective.Cost).Front[0];
        var running = Advance(problem, agreed, agreed.Makespan / 5);
        yield return Replan(running, "none");

        foreach (var index in Enumerable.Range(0, problem.Activities.Count).Where(index => running.Activities[index].Progress is { RemainingDuration: > 0 }).Take(overruns))
        {
            var late = running.Clone();
            late.Activities[index].Progress.RemainingDuration += Overrun;
            yield return Replan(late, $"{late.Activities[index].Id} overruns");
        }

        SolveResult Solve(Problem asked, Objective second) =>
            solver.Solve(new SolveRequest { Problem = asked, Options = new(options) { Seed = 1, Objectives = { Objective.Makespan, second } } });

        Row Replan(Problem news, string name)
        {
            var verdict = solver.Check(new CheckPlanRequest { Problem = news, Plan = PushedRight(news) });
            return verdict.Feasible
                ? new(problem.Activities.Count, name, Solve(news, Objective.Changes), verdict.Plan)
                : throw new FormatException($"This problem is not of the kind that can be pushed right here. {verdict.Violations[0].Message}");
        }
    }

    /// <summary>The problem at a time until which the plan was followed.</summary>
    private static Problem Advance(Problem problem, Plan plan, int now)
    {
        var running = new Problem(problem) { Baseline = plan, Now = now };
        foreach (var (activity, planned) in running.Activities.Zip(plan.Activities).Where(pair => pair.Second.Start < now))
        {
            var pausedLater = planned.Pauses.Sum(pause => Math.Max(0, pause.End - Math.Max(now, pause.Start)));
            activity.Pin = new Pin { Mode = planned.Mode, Assignees = { planned.Assignees } };
            activity.Progress = planned.Finish <= now
                ? new Progress { ActualStart = planned.Start, ActualFinish = planned.Finish }
                : new Progress { ActualStart = planned.Start, RemainingDuration = planned.Finish - now - pausedLater };
        }

        return running;
    }

    /// <summary>Everyone keeps their activities and their order, and none starts before it did. It uses nothing of the engine.</summary>
    private static Plan PushedRight(Problem problem)
    {
        var plan = problem.Baseline.Clone();
        var byId = plan.Activities.ToDictionary(planned => planned.Id);
        var links = problem.Links.ToLookup(link => link.Successor);
        var leave = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Windows);
        Dictionary<string, int> free = [];
        var pending = problem.Activities.Where(activity => activity.Progress is not { HasActualFinish: true }).OrderBy(activity => byId[activity.Id].Start).ToList();

        // A start-start link can join two activities that start together, so the pass is repeated until nothing moves.
        for (var moved = true; moved; free.Clear())
        {
            moved = false;
            foreach (var activity in pending)
            {
                var planned = byId[activity.Id];
                var period = links[activity.Id].Select(link => link.Lag + (link.Type == LinkType.StartStart ? byId[link.Predecessor].Start : byId[link.Predecessor].Finish))
                    .Concat(planned.Assignees.Select(person => free.GetValueOrDefault(person))).Append(Math.Max(problem.Now, planned.Start)).Max();
                var worked = Enumerable.Range(period, int.MaxValue - period)
                    .Where(time => !planned.Assignees.Any(person => leave[person].Any(window => window.Start <= time && time < window.End)))
                    .Take(activity.Progress?.RemainingDuration ?? activity.Modes[0].Duration).ToArray();
                moved |= planned.Finish != worked[^1] + 1;
                planned.Finish = worked[^1] + 1;
                planned.Start = activity.Progress is null ? worked[0] : planned.Start;
                planned.Resume = worked[0];
                planned.Assignees.ToList().ForEach(person => free[person] = planned.Finish);
            }
        }

        return plan;
    }

    private sealed record Row(int Activities, string News, SolveResult Result, Plan Pushed)
    {
        public Plan Steadiest => Result.Front[^1];
    }
}
