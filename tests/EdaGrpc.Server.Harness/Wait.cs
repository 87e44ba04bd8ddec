using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace EdaGrpc.Server.Harness;

public static class Wait
{
    /// <summary>Far more than anything should take, even on a busy machine.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromSeconds(120);

    /// <summary>Asks until the answer is the wanted one, for states that announce themselves in no other way.</summary>
    public static async Task<T> UntilAsync<T>(
        Func<Task<T>> ask, Func<T, bool> isWanted, [CallerArgumentExpression(nameof(isWanted))] string wanted = "")
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            var answer = await ask().WaitAsync(Longest);
            if (isWanted(answer))
            {
                return answer;
            }

            if (clock.Elapsed > Longest)
            {
                throw new TimeoutException($"Waited in vain for {wanted}. Last seen: {answer}");
            }
        }
    }
}
