using System.CommandLine;
using EdaGrpc.Benchmarks.Fidelity;
using EdaGrpc.Benchmarks.Paper;
using EdaGrpc.Benchmarks.Planning;
using EdaGrpc.Benchmarks.Speed;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats;
using EdaGrpc.Strategies.Plugins;

namespace EdaGrpc.Benchmarks;

internal static class Program
{
    /// <returns>0; 1 if a result was wrong or the command line was not understood; 2 for bad input.</returns>
    internal static int Main(string[] arguments)
    {
        var root = new RootCommand("Measures EdaGrpc's strategies and decoder. Each command prints Markdown, and saves it in its output folder.")
        {
            CompareCommand.Create(),
            ProveFrontsCommand.Create(),
            FirstExperiment.Create(),
            SecondExperiment.Create(),
            FidelityCommand.Create(),
            ExtraWorkCommand.Create(),
            ReplanCommand.Create(),
            DecoderCommand.Create(),
            ScalingCommand.Create(),
            AnswersCommand.Create(),
            ScalingCommand.CreateSingle(),
            SizeCommand.Create(),
            SizeCommand.CreateSingle(),
            StartupCommand.Create(),
            ImportCommand.Create(),
            ImportCommand.CreateSingle(),
        };
        try
        {
            return root.Parse(arguments).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception exception) when (exception is FormatException or IOException or InvalidRequestException or ProblemFormatException or PluginLoadException)
        {
            Console.Error.WriteLine(exception.Message);
            return 2;
        }
    }
}
