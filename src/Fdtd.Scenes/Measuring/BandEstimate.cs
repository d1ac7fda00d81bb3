using Fdtd.Core.Analysis;

namespace Fdtd.Scenes.Measuring;

/// <summary>
/// Richardson's extrapolation in one octave. With u₀ and u₁ the two finest rungs, r their ratio and p the order:
/// <code>truth ≈ u₀ + (u₀ − u₁) / (rᵖ − 1)</code>
/// </summary>
/// <remarks>
/// Every figure is an energy, summed over the rotors' angles, as a share of the energy on the finest rung. The order
/// comes from a third rung, and from all mics together, since one mic's differences can cancel by chance.
/// </remarks>
internal sealed class BandEstimate
{
    /// <summary>Single precision, the PML and the filters leave errors of this size, which no rung shows.</summary>
    public const double Floor = 1e-8;

    // The fitted scheme is of fourth order in open air, and of about second at corners and surfaces.
    private const double MinOrder = 2;
    private const double MaxOrder = 4;

    /// <summary>
    /// Two results that differ by more than this are out of phase, and their difference no longer grows.
    /// </summary>
    private const double Saturated = 0.25;

    /// <summary>A rung with fewer points per wavelength at the top of the band says nothing of the order.</summary>
    private const double MinPoints = 5;

    /// <summary>An error is reported as no more than this, for a mic that should hear nothing and does.</summary>
    private const double Ceiling = 100;

    private readonly FrequencyBand band;
    private readonly double[] energies;
    private readonly int[] heard;

    public BandEstimate(GridLadder ladder, FrequencyBand band)
    {
        this.band = band;
        (Rung own, Rung finest, Rung next) = (ladder.AsItIs, ladder.Rungs[0], ladder.Rungs[1]);
        double Energy(int mic, FrequencyBand of) =>
            Math.Max(Power(mic, of, (1, finest)), Power(mic, of, (1, own)) / Ceiling);
        int[] mics = [.. Enumerable.Range(0, ladder.Moving.Mics.Length)];
        energies = [.. mics.Select(mic => Energy(mic, band))];
        heard =
            [.. mics.Where(mic => DecayWatch.IsAudible(energies[mic], ladder.Bands.Max(other => Energy(mic, other))))];

        double step = Mean((1, finest), (-1, next));
        double? observed = null;
        double trend = 1;
        if (step > 0 && ladder.Rungs is [_, _, var third, ..] && PointsPerWavelength(third) >= MinPoints
            && Mean((1, next), (-1, third)) is var second and > 0 and < Saturated)
        {
            observed = Math.Log(second / step) / (2 * Math.Log(GridLadder.Ratio));

            // Where a wall falls among the cells adds an error that is new on every grid, and cannot be extrapolated.
            // The cosine between the two steps tells how much of them is a trend.
            trend = Math.Max(0, Mean((1, finest), (-1, third)) - step - second) / Math.Sqrt(4 * step * second);
        }

        // A band that is too high for a third rung is one whose error is mostly dispersion.
        Order = Math.Clamp(observed ?? MaxOrder, MinOrder, MaxOrder);
        double beyond = 1 / (Math.Pow(GridLadder.Ratio, Order) - 1);
        FinestErrors = [.. mics.Select(mic => Share(mic, (beyond, finest), (-beyond, next)))];
        double? ErrorAt(int mic) => Share(mic, (1, own), (-1 - (trend * beyond), finest), (trend * beyond, next));
        Errors = [.. mics.Select(mic => new[] { ErrorAt(mic), FinestErrors[mic] }.Max())];

        // Either the rungs converge as they should, or the finest is so good that its own error does not matter.
        bool converges = observed is >= MinOrder and <= MaxOrder + 1.5
            && ladder.Rungs.Take(3).All(r => r.ResolvesWalls);
        double gap = Mean((1, own), (-1, finest));
        bool isFinestBetter = own == next
            ? step < Saturated && (observed is not < 1 || trend < 0.5)
            : gap > 2 * Saturated || (step < Saturated && gap > 2 * step);
        IsSettled = finest.ResolvesWalls && (converges || isFinestBetter || step < 10 * Floor);
    }

    /// <summary>The order with which the fitted scheme's error falls.</summary>
    public double Order { get; }

    /// <summary>By mic, the error of the scene as it is; null where nothing is heard.</summary>
    public double?[] Errors { get; }

    /// <summary>The same for the finest rung.</summary>
    public double?[] FinestErrors { get; }

    /// <summary>Whether the rungs so far are enough to trust the errors.</summary>
    public bool IsSettled { get; }

    private static double Power(int mic, FrequencyBand band, params (double Weight, Rung Rung)[] terms) =>
        Enumerable.Range(0, terms[0].Rung.Spectra.Length).Sum(
            pose => PulseSpectrum.Power(band, [.. terms.Select(term => (term.Weight, term.Rung.Spectra[pose][mic]))]));

    private double PointsPerWavelength(Rung rung) => rung.Grid.PointsPerWavelength(rung.Scene, 0)
        * Math.Max(1, rung.Scene.Compartments[0].MaxFrequencyHz / band.UpperHz);

    private double? Share(int mic, params (double Weight, Rung Rung)[] terms) =>
        Array.BinarySearch(heard, mic) >= 0 ? Power(mic, band, terms) / energies[mic] : null;

    private double Mean(params (double Weight, Rung Rung)[] terms) => heard.Average(mic => Share(mic, terms)) ?? 0;
}
