using Grpc.Core;

namespace EdaGrpc.Server.Access;

/// <summary>Who is calling. The id is stored with each job, so its form must never change.</summary>
internal sealed record Caller(string Id)
{
    /// <summary>Everyone, on a server without authentication. Limits for one caller do not apply to it.</summary>
    public static Caller Anonymous { get; } = new("");

    public bool IsAnonymous => Id.Length == 0;

    public static Caller WithKey(string name) => new($"key:{name}");

    public static Caller WithToken(string subject) => new($"jwt:{subject}");

    public static Caller Of(ServerCallContext call) => Of(call.GetHttpContext());

    public static Caller Of(HttpContext call) =>
        call.Features.Get<Caller>() ?? throw new InvalidOperationException("The call has not passed the gate.");
}
