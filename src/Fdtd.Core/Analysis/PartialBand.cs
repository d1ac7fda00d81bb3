namespace Fdtd.Core.Analysis;

/// <summary>The filter that takes out one partial: flat to ±PassHz about its centre, and closed from ±StopHz.</summary>
internal readonly record struct PartialBand(double CenterHz, double PassHz, double StopHz)
{
    /// <summary>A raised-cosine slope rings for about this many times the inverse of its width.</summary>
    private const double RingCycles = 1.5;

    /// <summary>
    /// The two ends of the slope, as shares of the distance to the nearest partial that must be shut out.
    /// </summary>
    private const double PassShare = 0.35, StopShare = 0.65;

    /// <summary>
    /// With no neighbour, that distance is at most this share of the centre, which keeps the filter clear of 0 Hz.
    /// </summary>
    private const double MaxRoomShare = 1.2;

    /// <summary>
    /// Nor is it more than this share of the centre and this margin, which hold the sidebands of any rotor.
    /// </summary>
    private const double SidebandShare = 0.4, SidebandMarginHz = 200;

    /// <summary>How long the filter rings before and after a sudden change.</summary>
    public double RingSeconds => RingCycles / (StopHz - PassHz);

    /// <summary>Wide enough for any rotor's sidebands, as far as the nearest other partial leaves room.</summary>
    public static PartialBand Around(double centerHz, double nearestOtherHz, double sampleRateHz)
    {
        double mirrorHz = Math.Max(1, sampleRateHz - (2 * centerHz));
        double widestHz = Math.Min(MaxRoomShare * centerHz, (SidebandShare * centerHz) + SidebandMarginHz);
        double roomHz = Math.Min(Math.Min(nearestOtherHz, mirrorHz), widestHz);
        return new PartialBand(centerHz, PassShare * roomHz, StopShare * roomHz);
    }

    public double GainAt(double offsetHz) =>
        0.5 + (0.5 * Math.Cos(Math.PI * Math.Clamp((Math.Abs(offsetHz) - PassHz) / (StopHz - PassHz), 0, 1)));
}
