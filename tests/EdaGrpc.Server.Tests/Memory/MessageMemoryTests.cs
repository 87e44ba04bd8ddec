using CsCheck;
using EdaGrpc.Server.Memory;
using Google.Protobuf;

namespace EdaGrpc.Server.Tests.Memory;

public sealed class MessageMemoryTests
{
    public static TheoryData<string> Shapes => ["usual", "long ids", "empty modes", "unknown fields", "annotations"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_estimate_is_near_what_parsing_allocates(string shape)
    {
        var bytes = shape switch
        {
            "usual" => SampleProblems.TradeOff(2_000).ToByteArray(),
            "long ids" => SampleProblems.TradeOff(2_000, idLength: 500).ToByteArray(),
            "empty modes" =>
                new Problem
                {
                    Activities = { new Activity { Modes = { Enumerable.Repeat(new Mode(), 9_000) } } },
                }.ToByteArray(),
            "annotations" =>
                new Problem
                {
                    Links = { Enumerable.Repeat(new Link { Annotations = { ["a"] = "b" } }, 9_000) },
                }.ToByteArray(),
            _ =>
                new Problem
                {
                    Links = { Enumerable.Repeat(Link.Parser.ParseFrom([0xF8, 0x07, 1]), 9_000) },
                }.ToByteArray(),
        };
        Problem.Parser.ParseFrom(bytes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Problem.Parser.ParseFrom(bytes);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.InRange((double)MessageMemory.OfBinary(bytes, Problem.Descriptor) / allocated, 0.9, 2);
    }

    [Fact]
    public void Any_bytes_get_an_estimate() => Gen.Byte.Array[0, 200].Sample(
        bytes => Assert.InRange(MessageMemory.OfBinary(bytes, SolveRequest.Descriptor), 1, 1 << 20),
        seed: "0000000000001",
        iter: 5_000,
        threads: 1);
}
