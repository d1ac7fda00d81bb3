using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Fdtd.Core.Solver;

namespace Fdtd.Scenes.Responses;

/// <summary>Shares independent pieces of work between a back end and its spare devices.</summary>
internal static class DeviceTeam
{
    /// <summary>Returns when all are done. The first failure stops the others, and is thrown.</summary>
    public static void Share<T>(
        Backend backend, T[] pieces, Action<T, Backend, CancellationToken> work, CancellationToken token)
    {
        var waiting = new ConcurrentQueue<T>(pieces);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(token);
        ExceptionDispatchInfo? failure = null;

        void Work(bool isSpare)
        {
            try
            {
                using Backend? spare = isSpare ? backend.OpenSpareDevice() : null;
                Backend? device = isSpare ? spare : backend;
                while (device is not null && failure is null && waiting.TryDequeue(out T? piece))
                {
                    work(piece, device, stop.Token);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }

        int spares = Math.Clamp(pieces.Length - 1, 0, backend.SpareDevices);
        Thread[] threads = [.. Enumerable.Range(0, spares).Select(_ => new Thread(() => Work(isSpare: true)))];
        Array.ForEach(threads, thread => thread.Start());
        Work(isSpare: false);
        Array.ForEach(threads, thread => thread.Join());
        if (failure?.SourceException is OperationCanceledException)
        {
            // The caller knows only its own token.
            token.ThrowIfCancellationRequested();
        }

        failure?.Throw();
    }
}
