using System.Diagnostics;

namespace EdaGrpc.Formats.Tests;

public class BenchmarkDataTests
{
    [Theory]
    [InlineData("psplib-mm", "*.mm", "psplib")]
    [InlineData("psplib-sm", "*.sm", "psplib")]
    [InlineData("mmlib50", "*.mm", "psplib")]
    [InlineData("mmlib100", "*.mm", "psplib")]
    [InlineData("mmlib-plus", "*.mm", "psplib")]
    [InlineData("rg300", "*.rcp", "patterson")]
    [InlineData("mplib", "*.rcmp", "mplib")]
    [InlineData("mista", "?-*.txt", "mista")]
    [InlineData("imopse", "*.def", "imopse")]
    [InlineData("teams", "*.dzn", "mspsp")]
    [InlineData("job-shop", "*.fjs", "job-shop")]
    [InlineData("rcpsp-max", "*.sch", "progen-max")]
    public void Every_public_file_loads(string folder, string pattern, string format)
    {
        var paths = Directory.GetFiles(TestEnvironment.PublicData($"{folder}"), pattern, SearchOption.AllDirectories);

        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            var imported = ProblemReader.ReadFile(path);
            Assert.Equal(format, imported.Format);
            Assert.All(imported.Warnings, warning => Assert.Contains("j2049_1.mm", warning));
            // Its rows are misnumbered.
        });
    }

    [Theory]
    [InlineData("psplib-mm/j10", "j1010_1.mm")]
    [InlineData("psplib-sm/j30", "*.sm")]
    [InlineData("mmlib50", "*.mm")]
    [InlineData("rg300", "*.rcp")]
    [InlineData("mplib", "*.rcmp")]
    [InlineData("mista", "A-2.txt")]
    [InlineData("imopse", "*.def")]
    [InlineData("job-shop", "Mk*.fjs")]
    [InlineData("rcpsp-max/j30", "psp9.sch", 5000)]
    public async Task Ids_modes_people_and_prices_agree_with_the_outside_checker(
        string folder, string pattern, int schedules = 30)
    {
        var path = Directory.GetFiles(TestEnvironment.PublicData($"{folder}"), pattern).Order(StringComparer.Ordinal)
            .First();
        var result = Solve(ProblemReader.ReadFile(path).Problem, schedules);
        var start =
            new ProcessStartInfo(TestEnvironment.Tool("python3"), [TestEnvironment.Script("check_plans.py"), path])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            };

        using var checker = Process.Start(start)!;
        await checker.StandardInput.WriteAsync(result.ToString());
        checker.StandardInput.Close();

        var cancellation = TestContext.Current.CancellationToken;
        Assert.NotEmpty(result.Front);
        Assert.Equal($"{result.Front.Count} plans, no fault", (await checker.StandardOutput.ReadToEndAsync(cancellation)
            .WaitAsync(TimeSpan.FromMinutes(2), cancellation)).Trim());
    }
}
