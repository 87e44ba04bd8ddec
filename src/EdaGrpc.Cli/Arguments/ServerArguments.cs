using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdaGrpc.Cli.Display;
using EdaGrpc.Client;

namespace EdaGrpc.Cli.Arguments;

/// <summary>Which server to call, and how to get in.</summary>
internal sealed class ServerArguments(Command command, bool isOptional)
{
    private const string DefaultAddress = "http://localhost:5080";
    private const string Expected = $"a URL such as {DefaultAddress}";

    private readonly Option<Uri?> _server = Flag.Add(
        command, "--server", "URL",
        isOptional
            ? "Run on this server's gRPC port instead of here."
            : $"The server's gRPC port. Default: EDA_SERVER, or {DefaultAddress}.",
        ParseAddress, Expected);

    private readonly Option<string?> _apiKey = Flag.Add<string?>(
        command, "--api-key", "KEY", "Default: EDA_API_KEY, which stays out of the process list.");

    private readonly Option<string?> _token =
        Flag.Add<string?>(command, "--token", "JWT", "A bearer token. Default: EDA_TOKEN.");

    private readonly Option<string?> _authority = Flag.Add<string?>(
        command, "--ca-certificate", "FILE", "Trust the authorities in this PEM file. Default: EDA_CA_CERTIFICATE.");

    public bool NamesServer(ParseResult parsed) => parsed.GetValue(_server) is not null;

    public EdaClient Connect(ParseResult parsed)
    {
        var address = parsed.GetValue(_server)
            ?? ParseAddress(Variable("EDA_SERVER") ?? DefaultAddress)
            ?? throw new CommandException($"EDA_SERVER must be {Expected}.");
        var credential = (parsed.GetValue(_apiKey) ?? parsed.GetValue(_token) ?? Variable("EDA_API_KEY") ?? Variable("EDA_TOKEN"))?.Trim();
        if (credential is not null && credential.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new CommandException("The API key or token may hold printable ASCII characters only.");
        }

        if (credential is not null && address is { Scheme: "http", IsLoopback: false })
        {
            Terminal.Warn($"The key or token goes to {address.Host} unencrypted. Use https://.");
        }

        var authorities = parsed.GetValue(_authority) ?? Variable("EDA_CA_CERTIFICATE");
        return new EdaClient(address, new EdaClientOptions
        {
            Credential = credential,
            CertificateAuthorities = authorities is null ? null : ReadCertificates(authorities),
        });
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static Uri? ParseAddress(string text) =>
        Uri.TryCreate(
            text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", AbsolutePath: "/" } ? address : null;

    private static X509Certificate2Collection ReadCertificates(string path)
    {
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPemFile(path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new CommandException($"--ca-certificate: {error.Message}");
        }

        return certificates.Count > 0 ? certificates : throw new CommandException(
            $"--ca-certificate: {path} holds no PEM certificate.");
    }
}
