namespace Fdtd.Core.Analysis.Modulation;

/// <summary>How alike two channels are, from −1 to 1. A value is null where a channel does not vary.</summary>
/// <param name="Correlation">Of the waveforms: 1 for mono, and −1 for a pair that cancels in mono.</param>
/// <param name="EnvelopeCorrelation">Of one partial's levels: negative if one swells as the other fades.</param>
internal sealed record StereoImage(double? Correlation, double? EnvelopeCorrelation)
{
    /// <summary>The envelopes of a partial with less depth than this are rounding.</summary>
    private const double MinDepthDb = 0.1;

    public static StereoImage Of(float[] left, float[] right, int sampleRateHz, PartialModulation? partial)
    {
        IEnumerable<double> Swing(float[] channel) => Series.Detrend(new Hilbert(channel, sampleRateHz)
            .Track(partial!.Band).Between(partial.Track.StartSeconds, partial.Track.EndSeconds).LevelsDb());

        double? waveforms = Correlate(left.Select(sample => (double)sample), right.Select(sample => (double)sample));
        bool swings = waveforms is not null && partial?.AmDepthDb > MinDepthDb;
        return new StereoImage(waveforms, swings ? Correlate(Swing(left), Swing(right)) : null);
    }

    private static double? Correlate(IEnumerable<double> a, IEnumerable<double> b) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(a, b) is var value && double.IsFinite(value) ? value : null;
}
