namespace McCub.Driving;

/// <summary>
/// A cancellation that comes after a time, or with the user's own. It has a thread to itself, for a timer would wait
/// for one from the pool, which the host may keep busy.
/// </summary>
internal sealed class Alarm : IDisposable
{
    private const int SmallStack = 1 << 18;

    private readonly CancellationTokenSource source;
    private readonly ManualResetEventSlim dismissed = new(false, spinCount: 0);
    private readonly Thread? watch;

    public Alarm(TimeSpan delay, CancellationToken users)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(users);
        if (delay <= TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (delay.TotalMilliseconds < int.MaxValue)
        {
            watch = new Thread(() => RingAfter(delay), SmallStack) { IsBackground = true };
            watch.Start();
        }
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        dismissed.Set();
        watch?.Join();
        dismissed.Dispose();
        source.Dispose();
    }

    private void RingAfter(TimeSpan delay)
    {
        if (!dismissed.Wait(delay))
        {
            source.Cancel();
        }
    }
}
