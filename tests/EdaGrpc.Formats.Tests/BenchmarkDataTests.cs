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
    public void Every_public_file_loads(string folder, string pattern, string format)
    {
        var paths = Directory.GetFiles(TestEnvironment.Shared($"data/{folder}"), pattern, SearchOption.AllDirectories);

        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            var imported = ProblemReader.ReadFile(path);
            Assert.Equal(format, imported.Format);
            Assert.All(imported.Warnings, warning => Assert.Contains("j2049_1.mm", warning)); // Its rows are misnumbered.
        });
    }
}
