using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis;

/// <summary>How a signal's power lies over frequency. In every level, a sine of amplitude 1 is 0 dB.</summary>
public sealed class PowerSpectrum
{
    private readonly Spectrum spectrum;

    internal PowerSpectrum(Spectrum spectrum) => (this.spectrum, LevelsDb) = (spectrum, spectrum.LevelsDb());

    /// <summary>The step from one bin to the next.</summary>
    public double BinHz => spectrum.BinHz;

    /// <summary>For each bin, from 0 Hz to half the sample rate. Silence is −300 dB.</summary>
    public IReadOnlyList<double> LevelsDb { get; }

    /// <summary>The level of all that lies in a band; negative infinity if nothing does.</summary>
    public double BandLevelDb(double lowHz, double highHz) =>
        Decibels.FromPower(2 * spectrum.PowerBetween(lowHz, highHz));
}
