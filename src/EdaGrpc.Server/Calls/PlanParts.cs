using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Server.Calls;

/// <summary>
/// Splits a plan so that no message nears the 4 MB that gRPC clients take by default. The first part has every single
/// value, and the lists go on in further parts. It follows the contract by reflection, so a new list needs no change
/// here.
/// </summary>
internal static class PlanParts
{
    public const int MostBytes = 3_000_000;

    // An item's tag, and its share of the tags and lengths of the messages that its list is in.
    private const int ItemOverhead = 4;

    public static IEnumerable<PlanPart> Of(Plan plan, int index, bool interim)
    {
        var current = plan;
        if (plan.CalculateSize() > MostBytes)
        {
            List<(FieldDescriptor[] Path, IList Items)> lists = [];
            current = (Plan)WithoutLists(plan, [], lists);
            var size = current.CalculateSize();

            // The first clients join only the activities, and look for the projects and costs in the first part.
            foreach (var (path, items) in lists.OrderBy(list => list.Path[0].FieldNumber == Plan.ActivitiesFieldNumber))
            {
                var target = ListIn(current, path);
                foreach (IMessage item in items)
                {
                    var added = ItemOverhead + CodedOutputStream.ComputeMessageSize(item);
                    if (size > 0 && size + added > MostBytes)
                    {
                        yield return new PlanPart
                        {
                            Index = index,
                            Plan = current,
                            Interim = interim,
                            Continues = true,
                        };
                        current = new Plan();
                        target = ListIn(current, path);
                        size = 0;
                    }

                    target.Add(item);
                    size += added;
                }
            }
        }

        yield return new PlanPart { Index = index, Plan = current, Interim = interim };
    }

    /// <summary>Copies a message but for its lists of messages, at any depth, which it notes instead.</summary>
    private static IMessage WithoutLists(
        IMessage message, FieldDescriptor[] path, List<(FieldDescriptor[], IList)> lists)
    {
        var copy = Empty(message.Descriptor);
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            switch (field.Accessor.GetValue(message))
            {
                case IDictionary map:
                    var entries = (IDictionary)field.Accessor.GetValue(copy);
                    map.Keys.Cast<object>().ToList().ForEach(key => entries[key] = map[key]);
                    break;
                case IList { Count: > 0 } items when field.FieldType == FieldType.Message:
                    lists.Add(([.. path, field], items));
                    break;
                case IList values:
                    var copied = (IList)field.Accessor.GetValue(copy);
                    values.Cast<object>().ToList().ForEach(value => copied.Add(value));
                    break;
                case IMessage inner:
                    field.Accessor.SetValue(copy, WithoutLists(inner, [.. path, field], lists));
                    break;
                case var value when !field.HasPresence || field.Accessor.HasValue(message):
                    field.Accessor.SetValue(copy, value);
                    break;
            }
        }

        return copy;
    }

    private static IList ListIn(IMessage message, ReadOnlySpan<FieldDescriptor> path)
    {
        var field = path[0];
        if (field.Accessor.GetValue(message) is null)
        {
            field.Accessor.SetValue(message, Empty(field.MessageType));
        }

        var value = field.Accessor.GetValue(message);
        return path.Length == 1 ? (IList)value : ListIn((IMessage)value, path[1..]);
    }

    private static IMessage Empty(MessageDescriptor type) => type.Parser.ParseFrom(ByteString.Empty);
}
