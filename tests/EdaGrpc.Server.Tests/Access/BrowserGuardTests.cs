namespace EdaGrpc.Server.Tests.Access;

public sealed class BrowserGuardTests
{
    [Theory]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "own", 200)]
    [InlineData("Origin", "https://planner.example", 200)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 200)]
    [InlineData("Host", "rebound.example", 403)]
    [InlineData("Host", "localhost.rebound.example", 403)]
    [InlineData("Host", "localhost:8080", 200)]
    [InlineData("Host", "[::1]:8080", 200)]
    public async Task Only_our_own_page_and_listed_sites_may_call(string header, string value, int status)
    {
        await using var server = await LocalServer.StartAsync("EDA_ALLOWED_ORIGINS=https://planner.example/");
        server.Http.DefaultRequestHeaders.Add(header, value == "own" ? server.Addresses.Http.GetLeftPart(UriPartial.Authority) : value);

        using var response = await server.Http.GetAsync("v1/strategies", Soon);

        Assert.Equal(status, (int)response.StatusCode);
    }

    [Theory]
    [InlineData("https://planner.example", true)]
    [InlineData("https://other.example", false)]
    public async Task A_preflight_needs_no_key_and_passes_for_listed_sites(string origin, bool passes)
    {
        await using var server = await LocalServer.StartAsync("EDA_ALLOWED_ORIGINS=https://planner.example", "EDA_API_KEYS=ana:0123456789abcdef");
        using var preflight = new HttpRequestMessage(HttpMethod.Options, "v1/solve")
        {
            Headers = { { "Origin", origin }, { "Access-Control-Request-Method", "POST" }, { "Access-Control-Request-Headers", "authorization" } },
        };

        using var response = await server.Http.SendAsync(preflight, Soon);

        Assert.Equal(passes, response.IsSuccessStatusCode && response.Headers.Contains("Access-Control-Allow-Origin"));
    }

    [Fact]
    public async Task A_listed_host_name_is_served()
    {
        await using var server = await LocalServer.StartAsync("EDA_ALLOWED_HOSTS=Plans.example");
        server.Http.DefaultRequestHeaders.Host = "plans.example:443";

        Assert.Contains("paced", await server.Http.GetStringAsync("v1/strategies", Soon));
    }
}
