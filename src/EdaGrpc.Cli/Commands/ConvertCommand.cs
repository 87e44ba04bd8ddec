using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;
using EdaGrpc.Cli.Planning;
using EdaGrpc.Formats;

namespace EdaGrpc.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    private const string Extensions = ".json, .csv, .xlsx or .xml (Microsoft Project)";

    private readonly Argument<string> _file;
    private readonly Option<string> _output;
    private readonly ProblemArguments _problem;
    private readonly ReplanArguments _replan;

    public ConvertCommand()
        : base("convert", "Write a problem in another format, with any replanning flags applied.")
    {
        _file = Flag.Positional<string>(this, "FILE", ProblemArguments.FileDescription);
        _output = Flag.Add<string>(this, "--output", "FILE", $"The file to write: {Extensions}.");
        _output.Required = true;
        (_problem, _replan) = (new(this), new(this));
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        var output = new OutputFile(parsed.GetRequiredValue(_output), [file, .. _problem.Companions(parsed)]);
        var format = PlanWriter.FormatOf(output.Name) ?? throw new CommandException($"--output {output.Name}: The name must end in {Extensions}.");
        var problem = _replan.Apply(parsed, _problem.Read(parsed, file)).Problem;
        var export = ProblemWriter.Write(problem, format);
        output.Write(export.Content.Span);
        Terminal.Warn(export.Warnings);
        Terminal.Note($"Wrote {output.Name}. Activities: {problem.Activities.Count}, links: {problem.Links.Count}, resources: {problem.Resources.Count}.");
    }
}
