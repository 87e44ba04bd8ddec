using System.CommandLine;
using EdaGrpc.Cli.Display;
using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The problem as the command line has it: the file, the extra work that is allowed, and the news.</summary>
internal sealed class ScenarioArguments(Command command)
{
    private readonly ExtraWorkArguments _extraWork = new(command);
    private readonly ReplanArguments _replan = new(command);
    private readonly ProblemArguments _problem = new(command);

    public IReadOnlyList<string> Companions(ParseResult parsed) => _problem.Companions(parsed);

    public bool BuysTime(ParseResult parsed) => _extraWork.AreGiven(parsed);

    /// <summary>
    /// A request without options, which mentions how columns were read unless it <paramref name="isForScript"/>.
    /// </summary>
    public SolveRequest Read(ParseResult parsed, string file, bool isForScript) =>
        Read(parsed, file, report => Terminal.Note(isForScript ? [] : ColumnsView.Briefly(report)));

    public SolveRequest Read(ParseResult parsed, string file, Action<ImportReport> showColumns)
    {
        var imported = _problem.Read(parsed, file);
        showColumns(imported.Report ?? new ImportReport());
        var request = new SolveRequest { Problem = imported.Problem };
        if (_extraWork.AreGiven(parsed) || _replan.AreGiven(parsed))
        {
            RequireValid(request.Problem);
            _extraWork.Apply(parsed, request.Problem);
            _replan.Apply(parsed, request);
        }

        return request;
    }

    public static void RequireValid(Problem problem)
    {
        if (ProblemValidator.Validate(problem, new SolverLimits()) is { Count: > 0 } faults)
        {
            throw new InvalidRequestException(faults);
        }
    }
}
