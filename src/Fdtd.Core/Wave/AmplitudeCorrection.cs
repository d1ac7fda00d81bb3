namespace Fdtd.Core.Wave;

/// <summary>
/// y[n] = (x[n − 2] + 4 x[n − 1] + x[n]) / 6, for each of some interleaved channels at the step rate.
/// </summary>
/// <remarks>
/// The fitted scheme's waves have the right speed but are too large, by 1 / (1 − (ωΔt)² / 6). This filter undoes that,
/// and delays by one step.
/// </remarks>
internal sealed class AmplitudeCorrection(int channels)
{
    private readonly float[] older = new float[channels];
    private readonly float[] newer = new float[channels];

    public static double Of(double before, double now, double after) => (before + (4 * now) + after) * (1.0 / 6);

    public void Apply(Span<float> frames)
    {
        for (; !frames.IsEmpty; frames = frames[channels..])
        {
            for (int i = 0; i < channels; i++)
            {
                (frames[i], older[i], newer[i]) = ((float)Of(older[i], newer[i], frames[i]), newer[i], frames[i]);
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Values<float>(older);
        archive.Values<float>(newer);
    }
}
