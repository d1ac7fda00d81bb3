using Fdtd.Core;
using Fdtd.Core.Solver;

namespace Fdtd.Scenes.Checkpoints;

/// <summary>
/// Follows a run and writes files of its own beside the audio, as snapshots do. Making one is cheap and touches no
/// file, since a run is also planned without being started.
/// </summary>
internal interface IRunObserver : IDisposable
{
    /// <summary>The relative path, with forward slashes, of every file that it may write, even temporarily.</summary>
    IReadOnlyList<string> Files { get; }

    /// <summary>The maximum disk space that those files take.</summary>
    long DiskBytes { get; }

    /// <summary>
    /// Called first. On a resume the files are as the last process left them, and a restoring <see cref="Persist"/>
    /// follows. Otherwise none of them exists.
    /// </summary>
    /// <param name="model">The model, at rest.</param>
    /// <param name="backend">The run's back end; null for an empirical model.</param>
    void Start(string folder, RotaryModel model, Backend? backend, CancellationToken cancellation);

    /// <summary>Receives each block of input after the model, including the silence that flushes its latency.</summary>
    void Observe(ReadOnlySpan<float> input);

    /// <summary>
    /// Saving makes all that was written durable and records how far it goes. Restoring drops what came later, or
    /// throws <see cref="InvalidDataException"/> if the files fall short, and the run goes back further.
    /// </summary>
    void Persist(StateArchive archive);

    /// <summary>
    /// Writes the final files. After a kill it may be called again from any checkpoint, so it must keep its working
    /// files.
    /// </summary>
    /// <returns>Those of <see cref="Files"/> that are results. The rest are deleted once the run is finished.</returns>
    IReadOnlyList<string> Finish(IProgress<double> progress);
}
