using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using EdaGrpc.Engine.Search;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Strategies.Plugins;

namespace EdaGrpc.Strategies.Tests.Plugins;

public sealed class StrategyPluginsTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("eda-plugins-").FullName;

    public void Dispose()
    {
        // Windows keeps a loaded assembly's file locked.
        if (!OperatingSystem.IsWindows())
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [Fact]
    public async Task The_example_in_the_docs_builds_loads_solves_and_refuses_what_it_does_not_declare()
    {
        var source = File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "docs", "strategies.md")).Split("```csharp\n")[1].Split("```")[0];
        Assert.Equal(File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "examples", "plugin", "RandomSearch.cs")), source);
        await Build("random", source);

        // A plain build leaves copies of the host's assemblies beside the plug-in. They must not be used.
        foreach (var assembly in new[] { typeof(IStrategy), typeof(Problem), typeof(BuiltInStrategies) }.Select(type => type.Assembly.Location))
        {
            File.Copy(assembly, Path.Combine(folder, "random", Path.GetFileName(assembly)));
        }

        var solver = new Solver([Assert.Single(StrategyPlugins.Load(folder))]);
        var request = new SolveRequest { Problem = RandomProblems.Plain(seed: 3, activities: 10), Options = OptionsOf("random", schedules: 500, threads: 2) };
        Assert.NotEmpty(solver.Solve(request, TestContext.Current.CancellationToken).Front);
        request.Problem.Activities[1].Deadline = 99;
        Assert.Equal(
            "problem.activities[1].deadline: The strategy 'random' does not support deadlines.",
            Assert.Throws<InvalidRequestException>(() => solver.Prepare(request)).Message);
    }

    [Fact]
    public void A_plug_in_keeps_its_libraries_to_itself()
    {
        var strategy = StrategyPlugins.Load(CpSatFolder)[0];

        Assert.NotSame(AssemblyLoadContext.Default, AssemblyLoadContext.GetLoadContext(strategy.GetType().Assembly));
        Assert.False(File.Exists(Path.Combine(AppContext.BaseDirectory, "Google.OrTools.dll")));
    }

    [Fact]
    public void A_plug_in_that_the_host_includes_is_passed_over()
    {
        var included = StrategyPlugins.Load(CpSatFolder);

        Assert.Empty(StrategyPlugins.Load(CpSatFolder, [.. BuiltInStrategies.All, .. included]));
    }

    [Theory]
    [InlineData("public Faulty(int size) { }", "x", "Faulty needs a public constructor without parameters.")]
    [InlineData("""public Faulty() => throw new System.Exception("No licence.");""", "x", "No licence.")]
    [InlineData("", "ga", "the name 'ga' is already taken by a built-in strategy.")]
    public async Task A_faulty_strategy_is_named_with_its_file_and_cause(string constructor, string name, string cause)
    {
        var path = await Build("faulty", $$"""
            public class Faulty : EdaGrpc.Engine.Search.IStrategy
            {
                {{constructor}}
                public EdaGrpc.V1.StrategyInfo Info => new() { Name = "{{name}}" };
                public void Search(EdaGrpc.Engine.Search.SearchContext context) { }
            }
            """);

        Assert.Equal($"The plug-in '{path}' cannot be loaded: {cause}", Refusal(folder));
    }

    [Fact]
    public void Two_plug_ins_of_one_name_are_both_named()
    {
        string[] copies = [.. "ab".Select(name => Path.Combine(Directory.CreateDirectory(Path.Combine(folder, $"{name}")).FullName, "EdaGrpc.Strategies.CpSat.dll"))];
        foreach (var copy in copies)
        {
            File.Copy(Path.Combine(CpSatFolder, Path.GetFileName(copy)), copy);
            File.Copy(Path.Combine(CpSatFolder, "Google.OrTools.dll"), Path.Combine(Path.GetDirectoryName(copy)!, "Google.OrTools.dll"));
        }

        Assert.Equal($"The plug-in '{copies[1]}' cannot be loaded: the name 'auto' is already taken by '{copies[0]}'.", Refusal(folder));
    }

    [Fact]
    public void A_wrong_folder_or_file_is_explained()
    {
        var broken = Path.Combine(folder, "broken.dll");

        Assert.EndsWith("does not exist.", Refusal(Path.Combine(folder, "missing")));
        Assert.Contains("holds no strategy", Refusal(folder));
        File.WriteAllText(broken, "A download that went wrong.");
        Assert.Contains("is a file", Refusal(broken));
        Assert.StartsWith($"The plug-in '{broken}' cannot be loaded: it is not a .NET assembly", Refusal(folder));
    }

    private static string Refusal(string path) => Assert.Throws<PluginLoadException>(() => StrategyPlugins.Load(path)).Message;

    /// <summary>Calls the SDK's compiler itself, which is several times quicker than a build of a project.</summary>
    private async Task<string> Build(string name, string source)
    {
        var compiler = typeof(StrategyPluginsTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Compiler").Value!;
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, name)).FullName, $"{name}.dll");
        File.WriteAllText($"{path}.cs", $"global using System.Linq;\n{source}");
        File.WriteAllLines($"{path}.rsp", ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(reference => $"-reference:\"{reference}\""));
        var start = new ProcessStartInfo(TestEnvironment.Tool("dotnet"), [compiler, "-target:library", $"-out:{path}", $"@{path}.rsp", $"{path}.cs"]) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(2));
        Assert.True(File.Exists(path), output);
        return path;
    }
}
