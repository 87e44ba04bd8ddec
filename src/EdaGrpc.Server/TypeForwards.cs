using System.Runtime.CompilerServices;

// Programs that were compiled when the report was in this assembly look for it here.
[assembly: TypeForwardedTo(typeof(EdaGrpc.Server.Web.PlanReport))]
