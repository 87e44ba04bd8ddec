using Google.Protobuf;

namespace EdaGrpc.Server.Calls;

/// <summary>Splits a plan so that no message nears the 4 MB that gRPC clients take by default.</summary>
internal static class PlanParts
{
    public const int MostBytes = 3_000_000;

    public static IEnumerable<PlanPart> Of(Plan plan, int index, bool interim)
    {
        var current = plan;
        if (plan.CalculateSize() > MostBytes)
        {
            current = plan.Clone();
            current.Activities.Clear();
            var size = current.CalculateSize();
            foreach (var activity in plan.Activities)
            {
                var added = 1 + CodedOutputStream.ComputeMessageSize(activity);
                if (size > 0 && size + added > MostBytes)
                {
                    yield return new PlanPart { Index = index, Plan = current, Interim = interim, Continues = true };
                    (current, size) = (new Plan(), 0);
                }

                current.Activities.Add(activity);
                size += added;
            }
        }

        yield return new PlanPart { Index = index, Plan = current, Interim = interim };
    }
}
