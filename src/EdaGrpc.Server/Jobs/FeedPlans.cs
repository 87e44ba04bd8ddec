namespace EdaGrpc.Server.Jobs;

/// <summary>Which of a job's saved plans a feed reads.</summary>
internal enum FeedPlans
{
    None,
    Final,
    All,
}
