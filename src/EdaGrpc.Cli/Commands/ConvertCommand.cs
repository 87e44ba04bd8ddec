using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;
using EdaGrpc.Cli.Planning;
using EdaGrpc.Formats;

namespace EdaGrpc.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    private const string Extensions = ".json, .csv, .xlsx, .xml (Microsoft Project) or .p6.xml (Primavera)";

    private readonly Argument<string> _file;
    private readonly Option<string> _output;
    private readonly ScenarioArguments _scenario;

    public ConvertCommand()
        : base(
            "convert", "Write a problem in another format, with the flags applied, and show how its columns were read.")
    {
        _file = Flag.Positional<string>(this, "FILE", ProblemArguments.FileDescription);
        _output = Flag.Add<string>(this, "--output", "FILE", $"The file to write: {Extensions}.");
        _output.Required = true;
        _scenario = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        var output = new OutputFile(parsed.GetRequiredValue(_output), [file, .. _scenario.Companions(parsed)]);
        var format = PlanWriter.FormatOf(output.Name)
            ?? throw new CommandException($"--output {output.Name}: The name must end in {Extensions}.");
        var problem = _scenario.Read(parsed, file, ColumnsView.Print).Problem;
        var export = ProblemWriter.Write(problem, format);
        output.Write(export.Content.Span);
        Terminal.Warn(export.Warnings);
        Terminal.Note(
            $"Wrote {output.Name}. Activities: {problem.Activities.Count}, links: {problem.Links.Count}, resources: "
            + $"{problem.Resources.Count}.");
    }
}
