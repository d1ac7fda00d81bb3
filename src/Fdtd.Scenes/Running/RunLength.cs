using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;

namespace Fdtd.Scenes.Running;

/// <summary>
/// The length of a run's output. One that rings until it is quiet ends at the first step after
/// <see cref="MinFrames"/> at which it has been quiet for <see cref="QuietSteps"/> steps.
/// </summary>
/// <param name="MinFrames">The least length.</param>
/// <param name="MaxFrames">The greatest. For a run of fixed length the two are the same.</param>
/// <param name="StepFrames">The stretch over which the level of the tail is measured.</param>
/// <param name="QuietSteps">Enough for an echo from the far corner of the domain to come back.</param>
internal sealed record RunLength(long MinFrames, long MaxFrames, int StepFrames, int QuietSteps)
{
    /// <summary>A whole cycle of the lowest audible tone.</summary>
    private const double StepSeconds = 0.05;

    /// <summary>Two close modes can cancel for the length of one step.</summary>
    private const int MinQuietSteps = 2;

    /// <summary>The scene's duration, or else the input's length and the ring-out.</summary>
    public static RunLength Of(Scene scene)
    {
        int rate = scene.Output.SampleRateHz;
        long FramesIn(double seconds) => (long)Math.Round(seconds * rate);
        int step = (int)FramesIn(StepSeconds);
        RunLength Fixed(long frames) => new(frames, frames, step, QuietSteps: 1);
        if (scene.DurationSeconds is { } duration)
        {
            return Fixed(Math.Max(FramesIn(duration), 1));
        }

        long played = SceneInput.FramesPlayed(scene, rate);
        if (scene.Output.MaxRingOutSeconds is not { } limit)
        {
            return Fixed(played + FramesIn(scene.Output.RingOutSeconds));
        }

        double echoSeconds = Math.Min(
            limit, 2 * scene.Compartments.Max(part => part.SizeMetres.Length) / scene.Air.SpeedMetresPerSecond);
        long max = played + FramesIn(limit);
        long min = scene.Snapshots.TimesSeconds.Select(FramesIn)
            .Where(frame => frame <= max)
            .Append(played + FramesIn(Math.Max(scene.Output.RingOutSeconds, echoSeconds)))
            .Max();
        int quietSteps = Math.Max(MinQuietSteps, (int)Math.Ceiling(echoSeconds / StepSeconds));
        return new RunLength(Math.Min(min, max), max, step, quietSteps);
    }

    /// <summary>
    /// The frames since the last step ended. Steps are laid out so that one ends at the least length.
    /// </summary>
    public int FramesIntoStep(long frames) => (int)((((frames - MinFrames) % StepFrames) + StepFrames) % StepFrames);

    /// <summary>The next length at which to stop or look again, which is that so far if the run is complete.</summary>
    public long NextEnd(long frames, Func<bool> isQuiet) =>
        frames < MinFrames ? MinFrames
        : FramesIntoStep(frames) == 0 && isQuiet() ? frames
        : Math.Min(MaxFrames, frames - FramesIntoStep(frames) + StepFrames);
}
