using System.Globalization;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>The values that the contract gives to fields that were left unset.</summary>
public static class ProblemDefaults
{
    /// <summary>The id of the mode at <paramref name="index"/>: its own, or its position from 1.</summary>
    public static string ModeId(this Activity activity, int index) =>
        activity.Modes[index].Id is { Length: > 0 } id ? id : (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether the resource is limited in each period rather than in total.</summary>
    public static bool IsRenewable(this Resource resource) => resource.Kind != ResourceKind.NonRenewable;

    /// <summary>The capacity outside all windows, or the stock.</summary>
    public static int BaseCapacity(this Resource resource) => resource.HasCapacity ? resource.Capacity : 1;

    /// <summary>How many people the need calls for.</summary>
    public static int Headcount(this SkillNeed need) => need.HasCount ? need.Count : 1;

    /// <summary>What the project's delay is multiplied by.</summary>
    public static int DelayWeight(this Project project) => project.HasWeight ? project.Weight : 1;

    /// <summary>The digits of the minor unit of money.</summary>
    public static int Decimals(this Problem problem) => problem.Currency is { HasDecimals: true } currency ? currency.Decimals : 2;

    /// <summary>How messages name an activity: <c>'7' (Pour slab)</c>.</summary>
    public static string Label(this Activity activity) => Label(activity.Id, activity.Name);

    /// <summary>How messages name a resource.</summary>
    public static string Label(this Resource resource) => Label(resource.Id, resource.Name);

    /// <summary>How messages name a project.</summary>
    public static string Label(this Project project) => Label(project.Id, project.Name);

    private static string Label(string id, string name) => name.Length == 0 || name == id ? $"'{id}'" : $"'{id}' ({name})";
}
