using System.Security.Cryptography;
using System.Text;
using EdaGrpc.Server.Tests.Hosting;
using Grpc.Health.V1;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EdaGrpc.Server.Tests.Access;

public sealed class AuthenticationTests
{
    private const string Ana = "ana-0123456789abcdef";
    private const string AnaRenewed = "ana-fedcba9876543210";
    private const string Ben = "ben-0123456789abcdef";
    private const string Secret = "a shared secret of more than thirty-two bytes";

    private static readonly string[] Guarded =
        [$"EDA_API_KEYS=ana:{Ana},ben:{Ben},ana:{AnaRenewed}", $"EDA_JWT_KEY={Secret}", "EDA_JWT_ISSUER=issuer", "EDA_JWT_AUDIENCE=eda"];

    [Theory]
    [InlineData("none")]
    [InlineData("wrong key")]
    [InlineData("expired")]
    [InlineData("other audience")]
    [InlineData("other issuer")]
    [InlineData("other secret")]
    [InlineData("unsigned")]
    [InlineData("no subject")]
    public async Task Bad_credentials_are_refused_on_both_ports(string kind)
    {
        await using var server = await LocalServer.StartAsync(Guarded);
        var credential = kind switch
        {
            "none" => null,
            "wrong key" => Ana + "0",
            "expired" => Token(Signer(Secret), minutes: -1),
            "other audience" => Token(Signer(Secret), audience: "another"),
            "other issuer" => Token(Signer(Secret), issuer: "another"),
            "other secret" => Token(Signer(Secret + "!")),
            "unsigned" => Token(null),
            _ => Token(Signer(Secret), subject: ""),
        };
        var client = server.As(credential);
        server.Http.DefaultRequestHeaders.Authorization = credential is null ? null : new("Bearer", credential);

        await RefusedAsync(StatusCode.Unauthenticated, () => client.SolveAsync(Brief(), Soon).ResultAsync(Soon));
        await RefusedAsync(StatusCode.Unauthenticated, () => client.SubmitJobAsync(Brief(), cancellation: Soon));
        using var solve = await server.Http.PostAsync("v1/solve", Json(Brief()), Soon);
        using var jobs = await server.Http.GetAsync("v1/jobs", Soon);
        using var frame = new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc-web") } };
        using var web = await server.Http.PostAsync("eda.v1.JobService/ListJobs", frame, Soon);

        Assert.Equal((401, 401, 16), ((int)solve.StatusCode, (int)jobs.StatusCode, (int)(await jobs.BodyAsync())["code"]!));
        Assert.Equal(["16"], web.Headers.GetValues("grpc-status"));
    }

    [Fact]
    public async Task Health_and_the_page_need_no_credentials()
    {
        await using var server = await LocalServer.StartAsync(Guarded);

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, await HealthTests.CheckAsync(server.Channel, "readiness"));
        Assert.Equal("Healthy", await server.Http.GetStringAsync("healthz", Soon));
        Assert.Contains("<html", await server.Http.GetStringAsync("", Soon));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Another_callers_job_does_not_exist_on_either_port(bool byTokenOfTheSameName)
    {
        await using var server = await LocalServer.StartAsync(Guarded);
        var credential = byTokenOfTheSameName ? Token(Signer(Secret)) : Ben;
        var (id, other) = ((await server.As(Ana).SubmitJobAsync(Endless(), idempotencyKey: "k", cancellation: Soon)).Id, server.As(credential));
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", credential);

        await RefusedAsync(StatusCode.NotFound, () => other.GetJobAsync(id, Soon));
        await RefusedAsync(StatusCode.NotFound, () => other.GetJobInputAsync(id, Soon));
        await RefusedAsync(StatusCode.NotFound, () => other.ResultOfAsync(id));
        await RefusedAsync(StatusCode.NotFound, () => other.CancelJobAsync(id, Soon));
        await RefusedAsync(StatusCode.NotFound, () => other.DeleteJobAsync(id, Soon));
        foreach (var (method, path) in new[] { ("GET", ""), ("GET", "/input"), ("GET", "/watch"), ("POST", "/cancel"), ("DELETE", "") })
        {
            using var response = await server.Http.SendAsync(new(new HttpMethod(method), $"v1/jobs/{id}{path}"), Soon);
            Assert.Equal((404, 5), ((int)response.StatusCode, (int)(await response.BodyAsync())["code"]!));
        }

        Assert.Empty(await other.ListJobsAsync(cancellation: Soon).ToListAsync(Soon));
        Assert.NotEqual(id, (await other.SubmitJobAsync(Endless(), idempotencyKey: "k", cancellation: Soon)).Id);
        Assert.Null((await server.As(AnaRenewed).GetJobAsync(id, Soon)).EndTime);
    }

    [Fact]
    public async Task One_callers_limits_leave_room_for_another()
    {
        await using var server = await LocalServer.StartAsync([.. Guarded, "EDA_MAX_SEARCHES=2", "EDA_MAX_JOBS_PER_CALLER=1"]);
        var (ana, ben) = (server.As(Ana), server.As(Ben));
        await using var running = ana.SolveAsync(Endless(), Soon).GetAsyncEnumerator(Soon);
        await running.MoveNextAsync();
        await ana.SubmitJobAsync(Endless(), cancellation: Soon);

        await RefusedAsync(StatusCode.ResourceExhausted, () => ana.SolveAsync(Brief(), Soon).ResultAsync(Soon));
        await RefusedAsync(StatusCode.ResourceExhausted, () => ana.SubmitJobAsync(Brief(), cancellation: Soon));
        Assert.NotEmpty((await ben.SolveAsync(Brief(), Soon).ResultAsync(Soon)).Front);
        Assert.NotEmpty((await ben.SubmitJobAsync(Brief(), cancellation: Soon)).Id);
    }

    [Fact]
    public async Task A_public_key_verifies_tokens_and_is_no_shared_secret()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var pem = key.ExportSubjectPublicKeyInfoPem();
        await using var server = await LocalServer.StartAsync([.. Guarded, $"EDA_JWT_KEY={pem}"]);

        Assert.NotEmpty(await server.As(Token(new(new ECDsaSecurityKey(key), SecurityAlgorithms.EcdsaSha256))).ListStrategiesAsync(Soon));
        await RefusedAsync(StatusCode.Unauthenticated, () => server.As(Token(Signer(pem))).ListStrategiesAsync(Soon));
    }

    private static SigningCredentials Signer(string secret) => new(new SymmetricSecurityKey(Encoding.UTF8.GetBytes(secret)), SecurityAlgorithms.HmacSha256);

    internal static string Token(
        SigningCredentials? signer,
        int minutes = 10,
        string audience = "eda",
        string issuer = "issuer",
        string subject = "ana") =>
        new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = issuer,
            Audience = audience,
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddMinutes(minutes),
            Claims = new Dictionary<string, object> { ["sub"] = subject },
            SigningCredentials = signer,
        });
}
