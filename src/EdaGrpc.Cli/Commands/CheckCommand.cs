using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _file;
    private readonly Argument<string> _plan;
    private readonly Option<bool> _json;
    private readonly ProblemArguments _problem;
    private readonly EndpointArguments _endpoint;

    public CheckCommand()
        : base("check", "List every rule that a plan breaks, and work out its makespan and cost.")
    {
        _file = Flag.Positional<string>(this, "FILE", ProblemArguments.FileDescription);
        _plan = Flag.Positional<string>(this, "PLAN", "A plan written by --output, perhaps edited, or a front saved with --json.");
        _json = Flag.Json(this, "Print one line of JSON for each plan.");
        (_problem, _endpoint) = (new(this), new(this));
        SetAction(async (parsed, _) => (int)await RunAsync(parsed));
    }

    private async Task<ExitCode> RunAsync(ParseResult parsed)
    {
        var problem = _problem.Read(parsed, parsed.GetRequiredValue(_file));
        var plans = ProblemArguments.ReadPlans(parsed.GetRequiredValue(_plan), problem);
        using var solver = _endpoint.Open(parsed);
        var code = ExitCode.Success;
        foreach (var (index, plan) in plans.Index())
        {
            var verdict = await solver.CheckAsync(new CheckPlanRequest { Problem = problem, Plan = plan });
            code = verdict.Feasible ? code : ExitCode.NoPlan;
            if (parsed.GetValue(_json))
            {
                JsonLine.Print(verdict);
                continue;
            }

            var outcome = verdict.Feasible ? "is feasible" : $"breaks {Figures.Count(verdict.Violations.Count, "rule")}";
            Terminal.Print($"{(plans.Count > 1 ? $"Plan {index + 1}" : "The plan")} {outcome}: {new Figures(problem).Describe(verdict.Plan)}.");
            Terminal.Print(verdict.Violations.Select(violation => $"  {violation.Message}"));
        }

        return code;
    }
}
