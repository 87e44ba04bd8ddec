namespace EdaGrpc.Engine.Model;

/// <summary>A project with its defaults filled in.</summary>
/// <param name="Release">None of its activities starts earlier.</param>
/// <param name="Due">Finishing later counts as delay.</param>
/// <param name="Weight">Multiplies its delay.</param>
public readonly record struct CompiledProject(int Release, int Due, int Weight);
