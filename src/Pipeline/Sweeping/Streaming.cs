using System.Collections.Concurrent;
using McCub.Kernels;

namespace McCub.Sweeping;

/// <summary>A parallel loop whose results can be read while it runs.</summary>
internal static class Streaming
{
    /// <summary>
    /// The results in order, each as soon as those before it are known. Items that have not begun by a cancellation
    /// are left out. An exception cancels the rest and reaches the reader as it was thrown.
    /// No work outlives the enumeration.
    /// </summary>
    public static IEnumerable<T> Stream<T>(
        this Workers workers,
        int count,
        Func<int, CancellationToken, T> body,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var finished = new BlockingCollection<(int Index, T Result)>();
        var loop = Task.Factory.StartNew(
            Produce,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            var waiting = new SortedDictionary<int, T>();
            var next = 0;
            foreach (var (index, result) in finished.GetConsumingEnumerable(CancellationToken.None))
            {
                waiting[index] = result;
                while (waiting.Remove(next, out var due))
                {
                    yield return due;
                    next++;
                }
            }

            // This throws what the loop threw. Results that still wait lie behind a gap that a cancellation left.
            loop.GetAwaiter().GetResult();
            foreach (var result in waiting.Values)
            {
                yield return result;
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([loop], CancellationToken.None);
        }

        void Produce()
        {
            try
            {
                workers.For(count, Run);
            }
            finally
            {
                finished.CompleteAdding();
            }
        }

        void Run(int index)
        {
            try
            {
                if (!stop.IsCancellationRequested)
                {
                    finished.Add((index, body(index, stop.Token)), CancellationToken.None);
                }
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        }
    }
}
