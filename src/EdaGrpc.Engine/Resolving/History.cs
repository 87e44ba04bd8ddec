namespace EdaGrpc.Engine.Resolving;

/// <summary>An activity's progress, with every default filled in.</summary>
/// <param name="Mode">The index of the mode in which it is done.</param>
/// <param name="Start">Its actual start.</param>
/// <param name="Stop">When the work so far ended: its actual finish, if it is finished.</param>
/// <param name="Worked">Periods worked so far.</param>
/// <param name="Remaining">Periods still to be worked; 0 if it is finished.</param>
/// <param name="Resume">The remainder starts no earlier.</param>
/// <param name="StartIsAssumed">Neither end was given, so the links decided.</param>
internal sealed record History(
    int Mode, int Start, int Stop, int Worked, int Remaining, int Resume, bool StartIsAssumed)
{
    public bool IsFinished => Remaining == 0;
}
