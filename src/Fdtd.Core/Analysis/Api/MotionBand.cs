using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Core.Analysis;

/// <summary>What one turn does to the partials in a band. Each figure is their mean.</summary>
public sealed class MotionBand
{
    private readonly TurnShape mean;

    internal MotionBand(double lowHz, double highHz, int partials, TurnShape mean) =>
        (LowHz, HighHz, Partials, this.mean) = (lowHz, highHz, partials, mean);

    /// <summary>The band's lower edge.</summary>
    public double LowHz { get; }

    /// <summary>Its upper edge, which may be infinite.</summary>
    public double HighHz { get; }

    /// <summary>How many partials it holds.</summary>
    public int Partials { get; }

    /// <summary>The 95th minus the 5th percentile of the level.</summary>
    public double AmDepthDb => mean.AmDepthDb;

    /// <summary>A lobe is a rise of the level by 3 dB after such a fall.</summary>
    public double LobesPerTurn => mean.Lobes;

    /// <summary>Four shares of the envelope's varying power: at 1, 2, 3 to 5, and more times the rate.</summary>
    public IReadOnlyList<double> SharesPercent => [.. mean.Shares.Select(share => 100 * share)];

    /// <summary>The radius of a point source in free air that has the same rms Doppler shift.</summary>
    public double DopplerRadiusMetres => mean.DopplerRadiusMetres;
}
